// Type-checks the manual's JavaScript and TypeScript blocks and the TSDoc's examples against the built declarations.
// Also fails if an export lacks its TSDoc, or a link leads nowhere.
// CONTRIBUTING.md says how a fragment declares its context. The recipes need their frameworks: see check-recipes.js.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeBlocks } from './lib/code-blocks.js';
import { docComments } from './lib/doc-comments.js';
import { brokenLinks } from './lib/links.js';
import { runScript, ScriptError, say } from './lib/progress.js';
import { inScratchFolder, TSC, writeFiles } from './lib/scratch.js';
import { setUp } from './lib/set-up.js';
import { filesUnder, manifestOf, members, ROOT } from './lib/workspace.js';
import { RECIPES_PAGE } from './recipes/recipe-files.js';

const LANGUAGE = /^(?:[cm]?[jt]s|javascript|typescript)$/;
const DECLARED = /\bdeclare\s+(?:const|let|function|class)\s+([\w$]+)/g;
const FILE_NAME = /^\/\/ ([\w.-]+\.mjs)\n/;
const IMPORT = /\bimport\s+(?!type\b)[^;'"(]*['"][^'"]+['"];?/g;

/** @param {string} parent */
const folders = (parent) => members(parent, 'package.json').map((name) => `${parent}/${name}`);

/** Every page that people write. */
function allPages() {
  const nested = ['docs', 'examples', 'lab', 'packages'].flatMap((folder) =>
    filesUnder(join(ROOT, folder)).map((file) => `${folder}/${file}`),
  );
  return ['README.md', 'SECURITY.md', 'CONTRIBUTING.md', ...nested.filter((file) => file.endsWith('.md'))];
}

function readBlocks() {
  const docs = filesUnder(join(ROOT, 'docs')).map((file) => `docs/${file}`);
  return ['README.md', ...docs, ...folders('packages').map((folder) => `${folder}/README.md`)]
    .filter((page) => page.endsWith('.md') && page !== RECIPES_PAGE)
    .flatMap((page) => codeBlocks(readFileSync(join(ROOT, page), 'utf8')).map((each) => ({ ...each, page })))
    .filter(({ language }) => LANGUAGE.test(language));
}

/**
 * A block's modules. Its context goes on the line of the fence, so that errors have the page's line numbers.
 * @param {ReturnType<typeof readBlocks>[number]} block
 */
function modulesOf({ page, line, language, context, code }) {
  if (/@ts-(?:nocheck|ignore|expect-error)/.test(context + code))
    throw new ScriptError(`${page}:${line}: a block may not switch the checker off`);
  const name = `${page}@${line}`;
  /** @param {string} head */
  const source = (head) => `${'\n'.repeat(line - 1)}${head.replaceAll('\n', ' ')}\n${code}`;
  if (/^[cm]?t/.test(language)) return { [`ts/${name}.mts`]: source(context.replace(/^\s*\/\/.*/gm, '')) };

  // JavaScript cannot hold declarations, so it imports them.
  const names = [...context.matchAll(DECLARED)].map(([, declared]) => declared).join(', ');
  const from = `'./${name.split('/').at(-1)}.context.mjs'`;
  const commonJs = /\brequire\(/.test(code) && !/^import\b/m.test(code);
  const head = commonJs
    ? `const { ${names} } = require(${from});`
    : `${context.match(IMPORT)?.join('\n') ?? ''} import { ${names} } from ${from};`;
  // Other blocks may import one whose first line names its file.
  const file = FILE_NAME.exec(code)?.[1];
  return {
    ...(file && { [`js/${dirname(page)}/${file}`]: source(head) }),
    [`js/${name}.context.mts`]: `${context}\nexport { ${names} };`,
    [`js/${name}.${commonJs ? 'cjs' : 'mjs'}`]: source(head),
  };
}

/**
 * A block may import whatever some project of the workspace depends on.
 * @param {string} scratch
 */
function linkDependencies(scratch) {
  for (const project of ['.', ...folders('examples'), ...folders('packages'), 'e2e']) {
    const manifest = manifestOf(project);
    for (const name of Object.keys({ ...manifest.dependencies, ...manifest.devDependencies })) {
      const link = join(scratch, 'node_modules', name);
      const target = join(ROOT, project, 'node_modules', name);
      if (existsSync(link) || !existsSync(target)) continue;
      mkdirSync(dirname(link), { recursive: true });
      symlinkSync(realpathSync(target), link, 'junction');
    }
  }
}

/**
 * @param {string} scratch
 * @param {'js' | 'ts'} language
 */
function typeErrors(scratch, language) {
  const compilerOptions = {
    noEmit: true,
    target: 'es2023',
    module: 'nodenext',
    moduleDetection: 'force',
    types: ['node'],
    strict: language === 'ts',
    allowJs: true,
    checkJs: true,
    skipLibCheck: true,
    // The copies inside `secprov`: one program cannot have two declarations of `req.user`.
    paths: {
      '@secprov/http-middleware/*': [join(ROOT, 'dist/packages/http-middleware/src/adapters/*.d.ts')],
      '@secprov/*': [join(ROOT, 'dist/packages/*/src/index.d.ts')],
    },
  };
  writeFiles(join(scratch, language), { 'tsconfig.json': { compilerOptions }, 'empty.mts': '' });
  const { status, stdout, stderr } = spawnSync(process.execPath, [TSC, '--pretty', 'false'], {
    cwd: join(scratch, language),
    encoding: 'utf8',
  });
  if (status === 0) return '';
  return `${stdout}${stderr}\n`
    .replace(/@(\d+)\.context\.mts\(\d+,\d+\)/g, ':$1 (context)')
    .replace(/@\d+\.[cm][jt]s\((\d+),\d+\)/g, ':$1');
}

await runScript(async () => {
  setUp();
  const blocks = readBlocks();
  const comments = docComments();
  const links = allPages().flatMap((page) => brokenLinks(ROOT, page));
  const errors = await inScratchFolder((scratch) => {
    linkDependencies(scratch);
    for (const block of [...blocks, ...comments.blocks]) writeFiles(scratch, modulesOf(block));
    return typeErrors(scratch, 'js') + typeErrors(scratch, 'ts');
  });
  const faults = [
    errors && `code in the manual or in an @example does not compile:\n${errors.trim()}`,
    comments.problems.length > 0 && `TSDoc is missing:\n${comments.problems.join('\n')}`,
    links.length > 0 && `links are broken:\n${links.join('\n')}`,
  ].filter(Boolean);
  if (faults.length > 0) throw new ScriptError(faults.join('\n\n'));
  say(`${blocks.length} code blocks and ${comments.blocks.length} examples compile, and every link resolves`);
});
