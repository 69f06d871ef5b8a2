import { Account, Log, PropertySet, Sid } from '@secprov/core';
import { afterEach, expect, test, vi } from 'vitest';
import { DirectoryAttributes } from '../src/attributes/directory-attributes.js';
import { wantedAttributes } from '../src/attributes/wanted-attributes.js';
import { SealedSearches } from '../src/sealed-searches.js';

afterEach(() => vi.restoreAllMocks());

const SID = 'S-1-5-21-9-9-9-1100';
const HOME = { netbiosName: 'MADE', dnsName: 'made.test' };
const user = (more = {}) =>
  new Account({ name: 'alice', domain: 'MADE', dnsDomain: 'made.test', sid: SID, ...more });

function ber(tag, ...parts) {
  const value = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const header = Buffer.from([tag, 0x84, 0, 0, 0, 0]);
  header.writeUInt32BE(value.length, 2);
  return Buffer.concat([header, value]);
}

function entry(attributes, sid = SID) {
  const list = Object.entries({ objectSid: Sid.parse(sid).toBytes(), ...attributes }).map(([name, values]) =>
    ber(0x30, ber(4, name), ber(0x31, ...[values].flat().map((value) => ber(4, value)))),
  );
  return Buffer.concat([ber(2, [3]), ber(0x64, ber(4, 'CN=alice'), ber(0x30, ...list))]);
}

function open(wanted, entries, timeout = 5000) {
  const search = vi.spyOn(SealedSearches.prototype, 'run').mockResolvedValue(entries);
  const log = new Log(0);
  const warn = vi.spyOn(log, 'warn');
  const locate = async () => [{ host: 'dc.made.test', address: '127.0.0.1' }];
  const directory = new DirectoryAttributes({
    wanted,
    locate,
    logons: () => [() => undefined],
    timeout,
    log,
  });
  return { search, warn, add: (account = user()) => directory.add(account, HOME) };
}

test('many logons of one user share one search, and later ones need none', async () => {
  const { add, search } = open(['mail', 'title'], [entry({ mail: 'a@made.test' })]);
  const accounts = [...(await Promise.all(Array.from({ length: 20 }, () => add()))), await add()];
  for (const { attributes } of accounts) expect(attributes).toEqual({ mail: 'a@made.test' });
  expect(search).toHaveBeenCalledTimes(1);
});

test('what the logon vouched for stays, and what was not asked for stays out', async () => {
  const found = entry({ sAMAccountName: 'admin', name: 'admin', description: 'private' });
  const { add } = open(['sAMAccountName', 'name'], [found]);
  const account = await add(user({ attributes: { sAMAccountName: 'alice' } }));
  expect(account).toMatchObject({ name: 'alice', sid: SID, groups: [] });
  expect(account.attributes).toEqual({ sAMAccountName: 'alice', name: 'admin' });
});

test("another SID's entry is not taken", async () => {
  const { add } = open(['mail'], [entry({ mail: 'b@made.test' }, 'S-1-5-21-9-9-9-1101')]);
  expect((await add()).attributes).toEqual({});
});

test('an attribute that is too large, or comes in parts, is left out with a warning', async () => {
  const found = entry({ info: 'x'.repeat(9000), 'memberOf;range=0-1': ['a', 'b'], mail: 'a@made.test' });
  const { add, warn } = open(['info', 'memberOf', 'mail'], [found]);
  expect((await add()).attributes).toEqual({ mail: 'a@made.test' });
  expect(warn).toHaveBeenCalledTimes(2);
});

test('a user of a trusted domain is not searched for, and the log says so once', async () => {
  const { add, search, warn } = open(['mail'], []);
  const olga = user({ domain: 'PARTNER', dnsDomain: 'partner.test' });
  expect([await add(olga), await add(olga)]).toEqual([olga, olga]);
  expect(search).not.toHaveBeenCalled();
  expect(warn).toHaveBeenCalledTimes(1);
});

test('a failure is remembered, and the attributes are found after it', async () => {
  const { add, search } = open(['mail'], [entry({ mail: 'a@made.test' })]);
  search.mockRejectedValueOnce(new Error('down'));
  expect([(await add()).attributes, (await add()).attributes]).toEqual([{}, {}]);
  expect(search).toHaveBeenCalledTimes(1);
  vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 6000);
  await expect.poll(async () => (await add()).attributes.mail).toBe('a@made.test');
});

test('a hung directory holds up no logon, and gets a bounded number of connections', async () => {
  const { add, search } = open(['mail'], [], 20);
  search.mockReturnValue(new Promise(() => {}));
  await Promise.all(Array.from({ length: 50 }, (_, n) => add(user({ sid: `${SID}${n}` }))));
  expect(search).toHaveBeenCalledTimes(8);
});

const read = (names) => wantedAttributes({ 'account.attributes': names }, PropertySet.from({}));

test.each(['unicodePwd', 'USERPASSWORD', 'ms-Mcs-AdmPwd', 'tokenGroups', 'jpegPhoto', 'constructor'])(
  '%s is refused',
  (name) => expect(() => read(['mail', name])).toThrow(`cannot have ${name}`),
);

test('each name counts once, and mail has one spelling', () => {
  expect(read(['Mail', 'mail', 'employeeID', 'employeeid'])).toEqual(['mail', 'employeeID']);
  expect(() => read(Array.from({ length: 33 }, (_, n) => `a${n}`))).toThrow('at most 32');
});
