import { posix } from 'node:path';

/** @param {string} file */
export function isSourceMap(file) {
  return file.endsWith('.js.map');
}

/**
 * The compiler names a source by the way from its temporary folder, which is a path of this machine.
 * This names it by the way from `dist`. The map has the source's text, since a package ships no `src`.
 * @param {string} text
 * @param {string} file The map's path in `dist`.
 * @param {string} folder What `dist` mirrors, from the folder that holds `dist`.
 */
export function placeSource(text, file, folder) {
  const path = file.replaceAll('\\', '/');
  const source = posix.join('/', folder, path.replace(/\.js\.map$/, '.ts'));
  const sources = [posix.relative(posix.dirname(`/dist/${path}`), source)];
  return JSON.stringify({ ...JSON.parse(text), sources });
}
