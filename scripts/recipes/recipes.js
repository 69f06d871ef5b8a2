// What each recipe of docs/recipes.md needs around its own files, and how it is built and started.
import { TSC } from '../lib/scratch.js';

/**
 * @typedef {object} Recipe
 * @property {string} heading Of its section.
 * @property {string[]} packages
 * @property {Record<string, string | object>} files What the framework's own template would give.
 * @property {string[]} build Also checks the types.
 * @property {string[]} start The app takes its port from `PORT`.
 */

const NEXT = 'node_modules/next/dist/bin/next';
const DENO = 'node_modules/.bin/deno';

/** @param {object} more */
const tsconfig = (more) => ({
  compilerOptions: { strict: true, target: 'es2023', module: 'nodenext', skipLibCheck: true, ...more },
});

/** No telemetry, no look for updates, and no download by a framework itself. */
export const QUIET = {
  DO_NOT_TRACK: '1',
  DENO_NO_UPDATE_CHECK: '1',
  DENO_NO_PROMPT: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
  npm_config_update_notifier: 'false',
};

/** @type {Record<string, Recipe>} */
export const RECIPES = {
  nest: {
    heading: 'NestJS',
    packages: [
      ...[
        '@nestjs/common@11',
        '@nestjs/core@11',
        '@nestjs/platform-express@11',
        'reflect-metadata@0.2',
        'rxjs@7',
      ],
      ...['express-session@1', '@types/express-session@1', '@types/express@5', '@types/node@20'],
    ],
    files: {
      'tsconfig.json': tsconfig({
        types: ['node'],
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
        rootDir: 'src',
        outDir: 'dist',
      }),
    },
    build: [process.execPath, TSC],
    start: [process.execPath, 'dist/main.js'],
  },
  next: {
    heading: 'Next.js',
    packages: ['next@16', 'react@19', 'react-dom@19', 'typescript@5', '@types/react@19', '@types/node@20'],
    files: {},
    build: [process.execPath, NEXT, 'build'],
    start: [process.execPath, NEXT, 'start', '--hostname', '127.0.0.1'],
  },
  bun: {
    heading: 'Bun',
    packages: ['bun@1', '@types/bun@1'],
    files: { 'tsconfig.json': tsconfig({ types: ['bun'], noEmit: true }) },
    build: [process.execPath, TSC],
    start: ['node_modules/.bin/bun', '--no-install', 'server.ts'],
  },
  deno: {
    heading: 'Deno',
    packages: ['deno@2', '@types/node@20'],
    files: {},
    build: [DENO, 'check', 'server.ts'],
    start: [DENO, 'run', '--allow-net', '--allow-read', '--allow-env', '--allow-sys', 'server.ts'],
  },
};
