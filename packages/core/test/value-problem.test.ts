import { expect, test } from 'vitest';
import { PropertySchema } from '../src/properties/property-schema.js';
import { valueProblem } from '../src/properties/value-problem.js';

const range = { type: 'integer', minimum: 1, maximum: 5 };
const format = { pattern: '^\\p{Lu}+$', expected: 'capitals' };
const UNIT = ' (a number without a unit is milliseconds)';

test.each([
  [range, [1, 5], [0], 'must be >= 1'],
  [range, [3], [6], 'must be <= 5'],
  [{ type: 'integer' }, [-1, 0], [1.5, Number.NaN, Infinity, '1', 1n, null], 'must be a whole number'],
  [{ type: 'integer', enum: [1, 2] }, [2], [3, '1'], 'must be one of 1, 2'],
  [{ type: 'integer', duration: true, minimum: 2000 }, [2000], [1999], `must be at least 2s${UNIT}`],
  [{ type: 'integer', duration: true, maximum: 2000 }, [0], [2001], `must be at most 2s${UNIT}`],
  [{ type: 'boolean' }, [true, false], ['no', 0, null], 'must be true or false'],
  [{ type: 'string' }, [''], [1, ['a'], null], 'must be string'],
  [{ type: 'path' }, ['/a'], [{}], 'must be string'],
  [{ type: 'string', enum: ['a'] }, ['a'], ['b'], 'must be one of a'],
  [{ type: 'string', format }, ['ÄB'], ['Ab'], 'must be capitals'],
  [{ type: 'list' }, [[]], [1, new Set(['a'])], 'must be array'],
  [{ type: 'list' }, [['a']], [['a', 1], new Array(1)], 'must be string'],
  [{ type: 'list', enum: ['a'] }, [['a', 'a']], [['a', 'b']], 'must be one of a'],
  [{ type: 'list', format }, [['A']], [['A', 'b']], 'must be capitals'],
])('%j takes only what it declares', (rules, good, bad, message) => {
  const spec = { description: '', ...rules };
  for (const value of good) expect(valueProblem(value, spec)).toBeUndefined();
  for (const value of bad) expect(valueProblem(value, spec)).toBe(message);
});

test('a duration is not negative', () => {
  expect(valueProblem(-1, { type: 'integer', duration: true, description: '' })).toMatch(
    /^must be at least 0/,
  );
});

test.each([
  [{ type: 'string', format: { pattern: '(', expected: '' } }, 'format.pattern'],
  [{ type: 'list', format: { pattern: '\\_', expected: '' } }, 'format.pattern'],
  [{ type: 'string', format: { pattern: /^a$/i, expected: '' } }, 'format.pattern'],
  [{ type: 'string', enum: [] }, 'enum'],
  [{ type: 'string', enum: 'ab' }, 'enum'],
  [{ type: 'integer', minimum: '1' }, 'minimum'],
  [{ type: 'integer', maximum: null }, 'maximum'],
])('the declaration %j is refused before any value is set', (rules, word) => {
  expect(() => new PropertySchema({ mine: { description: '', ...rules } })).toThrow(
    new RegExp(`mine.*must be declared with .*${word}`),
  );
});
