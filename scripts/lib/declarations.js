// Reads the declaration files that the compiler emits. Their layout is regular: a statement starts
// in the first column, and imports and re-exports take one line.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { ScriptError } from './progress.js';
import { manifestOf, ROOT } from './workspace.js';

const LINK = /^(import|export) (?:type )?(?:\{(.*)\}|(\*))(?: from ['"](.+)['"])?;$/;
const DECLARATION =
  /^(export )?(?:declare )?(?:abstract )?(?:class|interface|type|function|const|namespace) ([\w$]+)/;

/** @typedef {{ file: string, name: string }} Reference A name as one file sees it. */

/**
 * @param {string} file
 * @param {string} specifier
 */
const sibling = (file, specifier) => posix.join(file, '..', specifier).replace(/\.js$/, '.d.ts');

/** @param {string} file */
function parse(file) {
  /** @type {Record<'imports' | 'exports', Map<string, Reference>>} */
  const links = { imports: new Map(), exports: new Map() };
  /** @type {Map<string, string>} Augmentations are under the empty name. */
  const declared = new Map();
  const stars = [];
  const text = readFileSync(join(ROOT, file), 'utf8')
    .replace(/^ *\/\*[\s\S]*?\*\/\n/gm, '')
    .replace(/^ +(?:#private;|private (?!constructor).*)\n/gm, '');
  for (const statement of text.trim().split(/\n(?=[a-z])/)) {
    const [, kind, list = '', star, from] = LINK.exec(statement) ?? [];
    if (!kind) {
      if (statement.startsWith('import ')) continue;
      const [, exported, name = ''] = DECLARATION.exec(statement) ?? [];
      if (!name && !/^declare (?:global|module)/.test(statement))
        throw new ScriptError(`${file}: cannot read ${statement}`);
      declared.set(name, `${declared.get(name) ?? ''}${statement.replace(/^(export )?(declare )?/, '')}\n`);
      if (exported) links.exports.set(name, { file, name });
    } else if (!from || from.startsWith('.')) {
      const source = from ? sibling(file, from) : file;
      if (star) stars.push(source);
      for (const [, name = '', alias = name] of list.matchAll(/(?:type )?([\w$]+)(?: as ([\w$]+))?/g))
        links[kind === 'import' ? 'imports' : 'exports'].set(alias, { file: source, name });
    }
  }
  return { ...links, declared, stars };
}

/**
 * A package's entry points, as they lie in the root's dist, where all imports are relative.
 * @param {string} project
 */
export function entriesOf(project) {
  const { name, exports } = manifestOf(project);
  const folder = posix.join('dist', project, 'src/');
  return Object.entries(exports)
    .filter(([, target]) => target.types)
    .map(([path, { types }]) => ({
      specifier: posix.join(name, path),
      file: (types.default ?? types).replace(/^\.\/dist\/(?:src\/)?/, folder),
    }));
}

export class Declarations {
  /** @type {Map<string, ReturnType<typeof parse>>} */
  #modules = new Map();

  /** @param {string} file */
  #module(file) {
    const module = this.#modules.get(file) ?? parse(file);
    this.#modules.set(file, module);
    return module;
  }

  /**
   * @param {string} file
   * @returns {Map<string, Reference>}
   */
  exportsOf(file) {
    const { stars, exports } = this.#module(file);
    return new Map([...stars.flatMap((source) => [...this.exportsOf(source)]), ...exports]);
  }

  /**
   * @param {Reference} reference
   * @returns {(Reference & { text: string }) | undefined}
   */
  find({ file, name }) {
    const { declared, imports } = this.#module(file);
    const text = declared.get(name);
    if (text) return { file, name, text };
    const next = imports.get(name) ?? this.exportsOf(file).get(name);
    return next && this.find(next);
  }

  /**
   * What the entry points export, and every declaration that those mention, such as a base class.
   * @param {string[]} entries
   */
  reachableFrom(entries) {
    /** @type {Map<string, Reference & { text: string }>} */
    const found = new Map();
    const queue = entries.flatMap((file) => [...this.exportsOf(file).values()]);
    for (const reference of queue) {
      const declaration = this.find(reference);
      if (!declaration || found.has(`${declaration.name} ${declaration.file}`)) continue;
      const { file, name, text } = declaration;
      found.set(`${name} ${file}`, declaration);
      queue.push({ file, name: '' });
      for (const [, from = '', used = ''] of text.matchAll(/import\(['"](\.[^'"]+)['"]\)\.([\w$]+)/g))
        queue.push({ file: sibling(file, from), name: used });
      // Not strings, nor the names of members and parameters.
      const types = text.replace(/'.*?'|".*?"|(?<!\? |typeof )\b[a-z][\w$]*\??[:(<]/g, ' ');
      for (const [used] of types.matchAll(/[\w$]+/g)) queue.push({ file, name: used });
    }
    return [...found].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, declaration]) => declaration);
  }
}
