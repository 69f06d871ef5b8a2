import { Account, SecurityProviderError } from '@secprov/core';
import { expect, test } from 'vitest';
import { AccountDomains } from '../src/policy/account-domains.js';
import { FailureCounters } from '../src/policy/failure-counters.js';
import { PasswordThrottle, ThrottledError } from '../src/policy/password-throttle.js';
import { basic, browser } from './browser.js';

const DOMAINS = { CORP: 'CORP', 'CORP.TEST': 'CORP', PARTNER: 'PARTNER' };
const corp = (name) => new Account({ name, domain: 'CORP', dnsDomain: 'corp.test' });
const partner = new Account({ name: 'admin', domain: 'PARTNER' });

function throttled(name = 'chain', getDomain = async (domain) => ({ netbiosName: DOMAINS[domain] ?? '' })) {
  const throttle = new PasswordThrottle(() => 0);
  const domains = new AccountDomains({ name, getDomain }, 1000);
  const wrong = new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'No');
  const attempt = (typed, account) =>
    throttle
      .run(typed, '192.0.2.1', 5, 1000, async () => account ?? Promise.reject(wrong), domains)
      .then(
        () => 'in',
        (error) => (error instanceof ThrottledError ? 'throttled' : 'wrong'),
      );
  async function guesses(names) {
    let count = 0;
    for (const typed of names) if ((await attempt(typed)) === 'wrong') count++;
    return count;
  }
  return { throttle, attempt, guesses };
}

test.each([
  ['CORP\\admin', 'PARTNER\\admin', 'chain'],
  ['admin', 'admin', 'chain'],
  ['admin', 'PARTNER\\admin', 'ntlm'],
  ['admin', 'ad min', 'ntlm'],
])("guesses at %s are not reset by another account's logon as %s (%s)", async (target, own, provider) => {
  const { attempt, guesses } = throttled(provider);
  await guesses(Array(4).fill(target));
  expect(await attempt(own, partner)).toBe('in');
  expect(await guesses(Array(4).fill(target))).toBe(1);
});

test('a namesake in another domain is not shut out, and a logon resets its own count', async () => {
  const { attempt, guesses } = throttled();
  await guesses([...Array(5).fill('CORP\\admin'), ...Array(4).fill('PARTNER\\admin')]);
  expect(await attempt('PARTNER\\admin', partner)).toBe('in');
  expect(await guesses(Array(9).fill('PARTNER\\admin'))).toBe(5);
  expect(await attempt('corp.test\\admin', corp('admin'))).toBe('throttled');
});

test('all spellings of an account share five guesses', async () => {
  const { attempt, guesses } = throttled();
  await attempt('a.smith@corp.test', corp('alice'));
  const names = ['CORP\\alice', 'corp.test\\ALICE', 'alice@corp.test', 'X\\alice', 'alice@y', 'alice'];
  const odd = ['a.smith@corp.test', 'X\\alice@corp.test', 'uid=\\61lice, dc=corp', 'al\u00adice', 'ａlice'];
  expect(await guesses([...names, ...odd, ...names])).toBe(5);
});

test('an authority that knows every domain does not give guesses without end', async () => {
  const { guesses } = throttled('own', async (netbiosName) => ({ netbiosName }));
  expect(await guesses(Array.from({ length: 60 }, (_, index) => `D${index}\\alice`))).toBeLessThanOrEqual(20);
});

test('at a spent address, only who has logged on from there passes, and still has five tries', async () => {
  const { throttle, attempt, guesses } = throttled();
  throttle.noteLogon(corp('carol'), '192.0.2.1');
  throttle.noteLogon(corp('dave'), '192.0.2.2');
  await guesses(Array.from({ length: 100 }, (_, index) => `user${index % 20}`));
  for (const typed of ['carol', 'corp\\Carol', 'carol@corp.test'])
    expect(await attempt(typed, corp('carol'))).toBe('in');
  expect(await guesses(['dave', 'PARTNER\\carol'])).toBe(0);
  expect(await guesses(Array(9).fill('carol'))).toBe(5);
});

test('the service notes who has logged on from where', async () => {
  const { go } = browser();
  await go('/', basic('carol'));
  for (let index = 0; index < 100; index++) await go('/', basic(`user${index % 20}`, 'wrong'));
  expect([(await go('/', basic('dave'))).status, (await go('/', basic('carol'))).status]).toEqual([429, 200]);
});

test('a flood of keys wipes no count, takes bounded room, and leaves the reserved room free', () => {
  const counters = new FailureCounters(() => 0);
  const used = new Set();
  for (let index = 0; index < 150_000; index++) {
    const counter = counters.get(`key ${index}`);
    const tally = counters.tally(counter);
    tally.running = [Promise.resolve()];
    counters.fail(counter, tally, 1000);
    tally.running = [];
    used.add(counter.key);
  }
  expect(used.size).toBeLessThanOrEqual(100_000 + 2 ** 15);
  expect(counters.get('key 0').tallies[0].failures).toBe(1);
  expect(counters.get('key 149999').tallies[0].failures).toBeGreaterThan(0);
  expect(counters.get('known', true)).toMatchObject({ key: 'known', tallies: [] });
}, 30_000);
