import { expect, test } from 'vitest';
import { findCircles } from '../lib/import-circles.js';

test.each([
  ['two ways to one file are no circle', { a: ['b', 'c'], b: ['d'], c: ['d'] }, []],
  ['a file that imports itself is one', { a: ['a'] }, ['a a']],
  ['a circle is given without the way to it', { a: ['b'], b: ['c'], c: ['d'], d: ['b', 'b'] }, ['b c d b']],
  ['separate circles are all found', { a: ['b'], b: ['a'], c: ['d'], d: ['c'] }, ['a b a', 'c d c']],
])('%s', (_, imports, circles) => {
  expect(findCircles(new Map(Object.entries(imports))).map((files) => files.join(' '))).toEqual(circles);
});
