/** Segments that mean the same in a URL, a cookie's path and a page, and that cannot lead to another site. */
export const BASE_PATH = '^(?=/.{0,255}$)(/(?!\\.+(/|$))[\\w~.@+=:-]+)*/?$';

const PATTERN = new RegExp(BASE_PATH);

/** Without its last slash, so the root is empty. So is what is no such path. */
export function readBasePath(text: string | undefined): string {
  return text !== undefined && PATTERN.test(text) ? text.replace(/\/$/, '') : '';
}

/** `url` under `basePath`, unless it is there already. */
export function under(basePath: string, url: string): string {
  const isUnder = url.startsWith(basePath) && /^([/?#]|$)/.test(url.slice(basePath.length));
  return isUnder ? url : basePath + url;
}
