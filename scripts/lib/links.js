// Follows the relative links of Markdown pages, and their anchors as GitHub makes them.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const FENCED_OR_COMMENT = /^[ \t]*(`{3,}|~{3,})[\s\S]*?^[ \t]*\1[ \t]*$|<!--[\s\S]*?-->/gm;
const CODE_SPAN = /(`+)[^\n]*?\1/g;
const LINK = /\]\(<?([^\s)>]+)|^\[[^\]^]+\]:[ \t]+(\S+)|<(?:a|img)\b[^>]*\b(?:href|src)="([^"]+)"/gm;

/**
 * A page without its code blocks and comments. Its lines keep their numbers.
 * @param {string} path
 */
const proseOf = (path) =>
  readFileSync(path, 'utf8')
    .replaceAll('\r\n', '\n')
    .replace(FENCED_OR_COMMENT, (block) => block.replace(/.+/g, ''));

/** @param {string} prose */
function anchorsOf(prose) {
  const anchors = new Set([...prose.matchAll(/<a (?:id|name)="([^"]+)"/g)].map(([, id]) => id));
  for (const [, heading = ''] of prose.matchAll(/^#{1,6} +(.*)/gm)) {
    const slug = heading
      .trim()
      .toLowerCase()
      .replace(/\]\([^)]*\)|[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-');
    let anchor = slug;
    for (let count = 1; anchors.has(anchor); count++) anchor = `${slug}-${count}`;
    anchors.add(anchor);
  }
  return anchors;
}

/**
 * A line for each link of `page` that leads to no file or to no heading.
 * @param {string} root
 * @param {string} page Relative to `root`.
 */
export function brokenLinks(root, page) {
  const prose = proseOf(join(root, page)).replace(CODE_SPAN, '');
  return [...prose.matchAll(LINK)].flatMap((match) => {
    const link = match[1] ?? match[2] ?? match[3] ?? '';
    if (/^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(link)) return [];
    const [path = '', anchor] = link.split('#').map(decodeURIComponent);
    const target = join(root, path ? dirname(page) : page, path);
    const place = `${page}:${prose.slice(0, match.index).split('\n').length}: ${link}`;
    if (!existsSync(target)) return [`${place} leads to no file`];
    if (anchor && target.endsWith('.md') && !anchorsOf(proseOf(target)).has(anchor))
      return [`${place} leads to no heading`];
    return [];
  });
}
