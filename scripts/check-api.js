// Compares the public API with the report in api/. With --update, writes the report.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { Declarations, entriesOf } from './lib/declarations.js';
import { runScript, ScriptError, say } from './lib/progress.js';
import { setUp } from './lib/set-up.js';
import { manifestOf, members, ROOT } from './lib/workspace.js';

/** @param {string[]} projects */
function reports(projects) {
  const declarations = new Declarations();
  const all = declarations.reachableFrom(projects.flatMap(entriesOf).map(({ file }) => file));
  return projects.map((project) => {
    const { name } = manifestOf(project);
    const lists = entriesOf(project).map(({ specifier, file }) => {
      const names = [...declarations.exportsOf(file).keys()].sort();
      return `## Exports of \`${specifier}\`\n\n${names.map((each) => `- \`${each}\`\n`).join('')}`;
    });
    const own = all
      .filter(({ file }) => file.startsWith(posix.join('dist', project, 'src/')))
      .map(({ text }) => text.replace(/import\(['"]\.[^'"]+['"]\)\./g, ''))
      // The wording of a property's description is not part of the API.
      .map((text) => text.replace(/^ +readonly description: ".*\n/gm, ''));
    const sections = [
      `# ${name}\n\nWritten by \`npm run check:api -- --update\`.\n`,
      ...lists,
      '## Declarations\n\nThose made in this package: its exports, and the types that they mention.\n',
      `\`\`\`ts\n${own.join('\n')}\`\`\`\n`,
    ];
    return { path: `api/${posix.basename(name)}.md`, text: sections.join('\n') };
  });
}

await runScript(() => {
  const args = process.argv.slice(2);
  if (args.some((arg) => arg !== '--update')) throw new ScriptError('usage: npm run check:api [-- --update]');
  setUp();
  const stale = reports(['.', ...members('packages', 'src').map((name) => `packages/${name}`)]).filter(
    ({ path, text }) => !existsSync(join(ROOT, path)) || readFileSync(join(ROOT, path), 'utf8') !== text,
  );
  if (stale.length > 0 && args.length === 0) {
    throw new ScriptError(
      `the public API differs from ${stale.map(({ path }) => path).join(', ')}: ` +
        'run `npm run check:api -- --update` and read `git diff api`',
    );
  }
  mkdirSync(join(ROOT, 'api'), { recursive: true });
  for (const { path, text } of stale) writeFileSync(join(ROOT, path), text);
  say('the report in api/ matches the public API');
});
