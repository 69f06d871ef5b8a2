// The TSDoc of every export of `secprov`, as an editor shows it from the built declarations.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Declarations, entriesOf } from './declarations.js';
import { ROOT } from './workspace.js';

const COMMENT = String.raw`/\*\*(?:(?!\*/)[\s\S])*\*/`;
const BARE_MEMBER = /(?<!\*\/\n)^ {4}(?:readonly )?([\w$]+)\??[:(]/gm;
/** What `app` is in an example of each entry point, unless the example makes its own. */
const APPS = new Map([
  ['secprov/express', "import('express').Express"],
  ['secprov/passport', "import('express').Express"],
  ['secprov/fastify', "import('fastify').FastifyInstance"],
  ['secprov/hono', "import('hono').Hono<import('secprov/hono').SsoEnv>"],
]);

/**
 * The comment on one declaration, and what it lacks.
 * @param {string} text A declaration file.
 * @param {string} name
 */
export function readComment(text, name) {
  const head = `(?:export )?(?:declare )?(?:abstract )?(class|interface|type|function|const) ${name}\\b`;
  const [, comment = '', body = '', kind] =
    new RegExp(`^(?:(${COMMENT})\n)?(${head}.*\n(?:[ }].*\n)*)`, 'm').exec(text) ?? [];
  const [summary = '', ...tags] = comment
    .slice(3, -2)
    .replace(/^ \* ?/gm, '')
    .split(/^ ?@/m);
  const examples = tags
    .filter((tag) => /^example\s/.test(tag))
    .map((tag) => tag.replace(/^example|^```.*/gm, '').trim())
    .filter(Boolean);
  const lacks = summary.trim() ? [] : ['a description'];
  if ((kind === 'function' || kind === 'class') && examples.length === 0) lacks.push('an @example');
  if (/(?:Options|Init)$/.test(name))
    for (const [, member] of body.matchAll(BARE_MEMBER)) lacks.push(`a description of ${member}`);
  return { examples, lacks };
}

/**
 * What an example takes for granted: `app`, and the exports of its entry point that it does not import itself.
 * @param {string} code
 * @param {string} specifier
 * @param {string[]} exported
 */
function contextOf(code, specifier, exported) {
  const imported = new Set(
    code
      .match(/^import [^;]*/gm)
      ?.join(' ')
      .split(/\W+/),
  );
  const used = exported.filter((name) => !imported.has(name) && new RegExp(`\\b${name}\\b`).test(code));
  const app = APPS.has(specifier) && !/\bconst app\b/.test(code) ? APPS.get(specifier) : undefined;
  return `import { ${used.join(', ')} } from '${specifier}';${app ? ` declare const app: ${app};` : ''}`;
}

/** What the exports lack, and their examples in the form of the manual's blocks. */
export function docComments() {
  const declarations = new Declarations();
  const seen = new Set();
  const problems = [];
  const blocks = [];
  for (const { specifier, file } of entriesOf('.')) {
    const exported = declarations.exportsOf(file);
    for (const [alias, reference] of exported) {
      const found = declarations.find(reference) ?? reference;
      const source = found.file.replace(/^dist\/(.*)\.d\.ts$/, '$1.ts');
      if (seen.has(`${source} ${found.name}`)) continue;
      seen.add(`${source} ${found.name}`);
      const { examples, lacks } = readComment(readFileSync(join(ROOT, found.file), 'utf8'), found.name);
      if (lacks.length > 0) problems.push(`${source}: ${alias} lacks ${lacks.join(', ')}`);
      for (const code of examples) {
        const context = contextOf(code, specifier, [...exported.keys()]);
        blocks.push({
          page: `${source}-${alias}-example-${blocks.length}`,
          line: 1,
          language: 'ts',
          context,
          code,
        });
      }
    }
  }
  return { problems, blocks };
}
