import { expect, test } from 'vitest';
import { conditionsOf } from '../lib/commonjs.js';
import { manifestOf } from '../lib/workspace.js';

const { exports } = manifestOf('.');

test.each(Object.keys(exports).filter((subpath) => subpath !== './package.json'))(
  'the entry point %s gives the CommonJS copy only to what cannot require an ES module',
  (subpath) => {
    // As text, since the first condition that fits wins.
    expect(JSON.stringify(exports[subpath], null, 2)).toBe(JSON.stringify(conditionsOf(subpath), null, 2));
  },
);
