// For `npm run check:recipes`, which makes the apps first.
import { defineConfig } from 'vitest/config';
import workspace from '../../vitest.config.js';

export default defineConfig({
  resolve: workspace.resolve,
  test: {
    include: ['e2e/recipes/*.check.ts'],
    // Each file writes its own sso.properties into the same apps.
    fileParallelism: false,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
