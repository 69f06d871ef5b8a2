import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeBlocks } from '../lib/code-blocks.js';
import { ScriptError } from '../lib/progress.js';
import { ROOT } from '../lib/workspace.js';
import { RECIPES } from './recipes.js';

export const RECIPES_PAGE = 'docs/recipes.md';

/**
 * The files of each recipe, by its heading. A block's first line is a comment with the name of its file.
 * `check:docs` leaves this page out, so code that no recipe would run is an error.
 */
export function recipeFiles() {
  const sections = readFileSync(join(ROOT, RECIPES_PAGE), 'utf8').split(/^## /m);
  return new Map(
    sections.map((section) => {
      const [heading = ''] = section.split(/\r?\n/, 1);
      const blocks = codeBlocks(section).filter(({ language }) => !['sh', 'properties'].includes(language));
      const files = blocks.map(({ code }) => {
        const name = /^\/\/ ([\w/.-]+\.ts)\n/.exec(code)?.[1];
        if (!name || !Object.values(RECIPES).some((recipe) => recipe.heading === heading))
          throw new ScriptError(
            `${RECIPES_PAGE}: a block under "${heading}" is not a named file of a recipe`,
          );
        return [name, code];
      });
      return [heading, Object.fromEntries(files)];
    }),
  );
}
