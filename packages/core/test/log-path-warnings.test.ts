import { expect, test } from 'vitest';
import { PropertySet, providerSchema } from '../src/index.js';

test.each([
  ['stdout', /a file of that name/],
  ['STDERR', /a file of that name/],
  ['off', /a file of that name/],
  ['sso.log # the log', /a comment needs a line of its own/],
  ['stdout.log', /^$/],
])('log.path = %s is reported if it was not meant as the name of a file', (path, warning) => {
  const warnings = providerSchema.warnings(PropertySet.from({ 'log.path': path }));
  expect(warnings.map(({ message }) => message).join()).toMatch(warning);
});
