import { lookup, Resolver } from 'node:dns/promises';
import { readFile } from 'node:fs/promises';
import { beforeEach, expect, test, vi } from 'vitest';
import { NodeDnsClient } from '../src/location/dns-client.js';

vi.mock('node:dns/promises', async (original) => ({ ...(await original()), lookup: vi.fn() }));
vi.mock('node:fs/promises', () => ({ readFile: vi.fn() }));

const [BY_SYSTEM, BY_DNS] = ['192.0.2.1', '192.0.2.2'];
let resolve4;

beforeEach(() => {
  lookup.mockReset();
  readFile.mockResolvedValue(`${BY_SYSTEM} Pinned.corp.test\n`);
  resolve4 = vi.spyOn(Resolver.prototype, 'resolve4').mockResolvedValue([BY_DNS]);
  vi.spyOn(Resolver.prototype, 'resolve6').mockResolvedValue([]);
});

/** A client with 64 names under way, while the system answers none until `release`. */
function crowded() {
  let release;
  const gate = new Promise((resolve) => {
    release = resolve;
  });
  lookup.mockImplementation(() => gate.then(() => [{ address: BY_SYSTEM, family: 4 }]));
  const dns = new NodeDnsClient([]);
  const answers = Array.from({ length: 64 }, (_, n) => dns.resolveAddresses(`dc${n}.corp.test`));
  return { dns, answers, release, settled: Promise.allSettled(answers) };
}

test('the last of many names does not wait behind slow look-ups of the system', async () => {
  const { answers, release } = crowded();
  expect(await answers.at(-1)).toEqual([BY_DNS]);
  expect(lookup).toHaveBeenCalledTimes(2);
  release();
  expect(await answers[0]).toEqual([BY_SYSTEM]);
});

test.each(['pinned.corp.test', 'short'])('%s is left to the system, however busy', async (host) => {
  const { dns, answers, release } = crowded();
  const answer = dns.resolveAddresses(host);
  await answers.at(-1);
  release();
  expect(await answer).toEqual([BY_SYSTEM]);
});

test('the system is asked for what DNS does not answer', async () => {
  resolve4.mockRejectedValue(new Error('no answer'));
  const { answers, release } = crowded();
  release();
  expect(await answers.at(-1)).toEqual([BY_SYSTEM]);
});

test('close withdraws the look-ups that have not begun', async () => {
  const { dns, answers, release, settled } = crowded();
  await answers.at(-1);
  dns.close();
  release();
  await settled;
  expect(lookup).toHaveBeenCalledTimes(2);
});
