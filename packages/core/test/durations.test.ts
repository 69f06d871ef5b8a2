import { PropertySchema, PropertySet, providerSchema } from '@secprov/core';
import { expect, it } from 'vitest';

const schema = new PropertySchema({ pause: { type: 'integer', duration: true, description: 'A pause.' } });
const read = (pause) => schema.read(PropertySet.from({ pause })).pause;
const warnings = (properties) => providerSchema.warnings(PropertySet.from(properties));

it.each([
  [1500, [1500, '1500', '0x5dc', '1500ms', '1.5s', '1,5 s', '00:00:01.5', '00:00:01.500', 'PT1.5S']],
  [1_800_000, ['30m', '30 min', '30 Minutes', '30M', '.5h', '1800 sec', '00:30:00', 'PT30M']],
  [5_400_000, ['1h30m', '1h 30m', '1 hour, 30 minutes', '1 hr and 30 mins']],
  [604_800_000, ['7d', '7 days', '1w', '7.00:00:00', 'P7D', 'P6DT24H']],
])('reads %i milliseconds from %j', (ms, forms) => {
  expect(forms.map(read)).toEqual(forms.map(() => ms));
});

it.each([
  '1:30',
  '1h30',
  '1.5',
  '1,500s',
  '1.500s',
  '3 months',
  'P1M',
  '-5s',
  'h',
  '5m 1h',
  '5m # short',
  'P',
])('does not guess at %j', (text) => expect(() => read(text)).toThrow(/^pause: must be a duration, such as/));

it('gives bounds with their unit', () => {
  const timeout = (value) => () => providerSchema.read(PropertySet.from({ 'authority.timeout': value }));
  expect(timeout('5')).toThrow('must be at least 10ms (a number without a unit is milliseconds)');
  expect(timeout('1h')).toThrow('must be at most 10m');
});

it.each([
  ['state.ttl', '3600', '1h'],
  ['state.ttl', 86_400, '1d'],
  ['state.ttl', '2592000', '30d'],
  ['authority.timeout', '30', '30s'],
])('warns that %s = %s may be seconds', (key, value, meant) => {
  expect(warnings({ [key]: value })).toMatchObject([
    { key, message: expect.stringContaining(`write ${meant} `) },
  ]);
});

it.each(['3600ms', '3s', '60000', 3_600_000, '86400000'])('takes state.ttl = %s as meant', (value) => {
  expect(warnings({ 'state.ttl': value })).toEqual([]);
});
