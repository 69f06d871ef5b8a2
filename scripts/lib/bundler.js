// What the two bundles of the root `dist` share.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ROOT } from './workspace.js';

/** Not imported: this file is loaded before anything is installed. @returns {typeof import('esbuild')} */
export const loadEsbuild = () => createRequire(import.meta.url)('esbuild');

/** A bundled dependency's licence, as a comment that bundlers keep. @param {string} name */
export const licenceOf = (name) =>
  `/*! ${name}\n\n${readFileSync(join(ROOT, 'node_modules', name, 'LICENSE'), 'utf8')}*/`;
