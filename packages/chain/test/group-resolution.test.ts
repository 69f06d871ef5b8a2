import { Log, SecurityProviderError } from '@secprov/core';
import { expect, test } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { resolveGroup } from '../src/group-resolution.js';

const SID = 'S-1-5-21-1-2-3-1100';
const failing = (code) => ({
  provider: { resolveGroup: () => Promise.reject(new SecurityProviderError(`STATUS_${code}`, 'No')) },
});
const resolve = (...elements) => resolveGroup(SID, { elements, authorities: { several: true } }, new Log(0));

test('a SID resolves only if an element confirms it', async () => {
  const [unknown, down] = [failing('ACCOUNT_NOT_FOUND'), failing('AUTHORITY_UNAVAILABLE')];
  expect(await resolve(unknown, { provider: { resolveGroup: async () => SID } })).toBe(SID);
  await expect(resolve(unknown, unknown)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  await expect(resolve(down, unknown)).rejects.toThrow(failure('AUTHORITY_UNAVAILABLE'));
});
