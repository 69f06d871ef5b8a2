import { SecurityProviderError } from '@secprov/core';
import { expect, test } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { CORP, OTHER, SALES, scriptedChain } from './scripted-chain.js';

const users = { alice: 'right' };

test('a bare name or an unclaimed suffix tries each element, and a domain only those that serve it', async () => {
  const { logOn, asked } = scriptedChain({
    a: { domain: CORP, trusts: [SALES] },
    b: { domain: OTHER, users },
  });
  for (const name of ['alice', 'alice@example.test']) {
    expect((await logOn(name)).getElementName()).toBe('b');
    expect(asked).toEqual(['a', 'b']);
  }
  await logOn('other\\alice');
  expect(asked).toEqual(['b']);
  for (const [name, expected] of [
    ['SALES\\alice', ['a']],
    ['alice@corp.test', ['a']],
    ['NOWHERE\\alice', []],
  ]) {
    await expect(logOn(name)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
    expect(asked).toEqual(expected);
  }
});

test('a verdict closes the domain, directly and by trust, and leaves unrelated authorities open', async () => {
  const { logOn, asked } = scriptedChain({
    a: { domain: CORP, users },
    again: { domain: CORP, users },
    trusting: { domain: SALES, trusts: [CORP], users },
    unrelated: { domain: OTHER, users: { alice: 'hers' } },
  });
  expect((await logOn('alice', 'hers')).getIdentity()).toBe('OTHER\\alice');
  expect(asked).toEqual(['a', 'unrelated']);
  await expect(logOn('CORP\\alice', 'typo')).rejects.toThrow(failure('INVALID_CREDENTIALS'));
  expect(asked).toEqual(['a']);
});

const outage = (options) => new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', 'No answer', options);
const unanswered = outage({ reasonCode: 'UNANSWERED_PROOF' });
test.each([
  ['itself', unanswered],
  ['as a cause', outage({ reasonCode: 'NTLM_BLOCKED', cause: outage({ cause: unanswered }) })],
])('a proof that got no answer, reported %s, closes the domain too', async (_, throws) => {
  const { logOn, asked } = scriptedChain({
    a: { domain: CORP, throws },
    again: { domain: CORP, users },
    unrelated: { domain: OTHER, users: { alice: 'hers' } },
  });
  await expect(logOn('CORP\\alice', 'typo')).rejects.toThrow(failure('AUTHORITY_UNAVAILABLE'));
  expect(asked).toEqual(['a']);
  expect((await logOn('alice', 'hers')).getIdentity()).toBe('OTHER\\alice');
  expect(asked).toEqual(['a', 'unrelated']);
});

test('a verdict through a trust closes the trusted domain', async () => {
  const { logOn, asked } = scriptedChain({
    a: { domain: SALES, trusts: [CORP], users },
    b: { domain: CORP, users },
  });
  await expect(logOn('alice', 'typo')).rejects.toThrow(failure('INVALID_CREDENTIALS'));
  expect(asked).toEqual(['a']);
});

test.each(['AUTHORITY_UNAVAILABLE', 'INVALID_CONFIGURATION'])(
  '%s moves on, and is the answer if none accepts',
  async (code) => {
    const a = { domain: CORP, users, fails: code as string | undefined };
    const { logOn, asked } = scriptedChain({ a, b: { domain: OTHER, users } });
    expect((await logOn('alice')).getIdentity()).toBe('OTHER\\alice');
    await expect(logOn('alice', 'typo')).rejects.toThrow(failure(code));
    await expect(logOn('OTHER\\alice', 'typo')).rejects.toThrow(failure('INVALID_CREDENTIALS'));
    await expect(logOn('CORP\\alice')).rejects.toThrow(failure(code));
    expect(asked).toEqual([]);
    a.fails = undefined;
    expect((await logOn('CORP\\alice')).getElementName()).toBe('a');
  },
);

test('an element that comes back is not asked about a password that its domain has rejected', async () => {
  const b = { domain: CORP, users, fails: 'AUTHORITY_UNAVAILABLE' as string | undefined };
  const { logOn, asked } = scriptedChain({ a: { domain: CORP, users }, b });
  await logOn('alice');
  b.fails = undefined;
  await expect(logOn('alice', 'typo')).rejects.toThrow(failure('INVALID_CREDENTIALS'));
  expect(asked).toEqual(['a']);
});

test('an element that cannot tell its domain gets only the names that no other claims', async () => {
  const { logOn, asked } = scriptedChain({
    app: { users, account: { domain: 'APP' } },
    b: { domain: CORP, users },
  });
  expect((await logOn('APP\\alice')).getIdentity()).toBe('APP\\alice');
  await logOn('CORP\\alice');
  expect(asked).toEqual(['b']);
});

test('a first token goes by the name that it claims, whatever the hint', async () => {
  const { chain, asked } = scriptedChain({ a: { domain: CORP, users }, b: { domain: OTHER, users } });
  const context = chain.fork({ client: { hint: 'a' } });
  await context.acceptSecContext(Buffer.from('alice@OTHER.TEST:right'));
  expect([context.getIdentity(), asked]).toEqual(['alice@other.test', ['b']]);
});

test('a logon asks each element once, and looks no domain up again', async () => {
  const scripts = Array.from({ length: 40 }, (_, n) => [
    `e${n}`,
    { domain: { netbiosName: `D${n}` }, users: { alice: `p${n}` } },
  ]);
  const { logOn, asked, lookups } = scriptedChain(Object.fromEntries(scripts));
  await logOn('alice', 'p39');
  await logOn('alice', 'p39');
  lookups.length = 0;
  await logOn('alice', 'p39');
  expect([asked.length, lookups.length]).toEqual([40, 0]);
});

test('a context that failed stays failed, and one that succeeded takes no second logon', async () => {
  const { chain, logOn } = scriptedChain({ a: { domain: CORP, users } });
  const failed = chain.fork();
  await expect(failed.authenticate(undefined as never)).rejects.toThrow(failure('INVALID_CREDENTIALS'));
  const done = await logOn('alice');
  for (const context of [failed, done]) {
    await expect(context.acceptSecContext(Buffer.from('alice:right'))).rejects.toThrow(
      failure('INVALID_STATE'),
    );
  }
  expect([failed.getSecurityProvider(), done.getIdentity()]).toEqual([undefined, 'alice']);
});
