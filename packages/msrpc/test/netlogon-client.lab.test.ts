import { randomBytes } from 'node:crypto';
import { connect } from 'node:net';
import { inspect } from 'node:util';
import { Log, Sid } from '@secprov/core';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  createUser,
  GROUPS,
  MANY_GROUPS,
  readDomain,
  readGroup,
  readUser,
  USERS,
} from '../../../lab/index.js';
import { labMember, withHash } from './lab-client.js';

let member;
let alice;
beforeAll(async () => {
  [member, alice] = await Promise.all([labMember(), withHash(USERS.alice)]);
});

const domainGroups = (sids) =>
  sids
    .map(String)
    .filter((sid) => sid.startsWith('S-1-5-21-'))
    .sort();

describe('logon', () => {
  test.each(['corp.test', 'CORP'])(
    'gives what the directory holds, as a member of %s',
    async (domainName) => {
      const request = member.response({ ...alice, name: 'ALICE' });
      const info = await member.client({ domainName }).logon(request);
      const held = await readUser(alice);
      expect(info).toMatchObject({ name: 'alice', domain: 'CORP', upn: alice.upn, guest: false });
      expect(info.dnsDomain.toLowerCase()).toBe('corp.test');
      expect(String(info.sid)).toBe(held.sid);
      expect(domainGroups(info.groups)).toEqual(domainGroups(held.tokenGroups));
      expect(info.sessionKey).toEqual(request.sessionKey);
    },
  );

  test('takes non-ASCII names and UPNs', async () => {
    const client = member.client();
    const [jurgen, carol] = await Promise.all([USERS.nonAscii, USERS.otherSuffix].map(withHash));
    expect((await client.logon(member.response(jurgen))).name).toBe(jurgen.name);
    const byUpn = member.response({ ...carol, name: carol.upn }, { domain: '' });
    expect((await client.logon(byUpn)).name).toBe('carol');
  });

  test('joins the fragments for a user in 1,000 groups', async () => {
    const info = await member.client().logon(member.response(await withHash(USERS.manyGroups)));
    expect(info.groups.length).toBeGreaterThan(1000);
    expect(domainGroups(info.groups)).toEqual(domainGroups((await readUser(USERS.manyGroups)).tokenGroups));
  });

  test('fragments a long request', async () => {
    const info = await member.client().logon(member.response(alice, { padding: 20_000 }));
    expect(info.name).toBe('alice');
  });

  test.each([
    ['disabled', 'STATUS_ACCOUNT_DISABLED', 0xc0000072],
    ['locked', 'STATUS_ACCOUNT_LOCKED', 0xc0000234],
    ['expired', 'STATUS_ACCOUNT_EXPIRED', 0xc0000193],
    ['passwordExpired', 'STATUS_PASSWORD_EXPIRED', 0xc0000071],
    ['mustChange', 'STATUS_PASSWORD_EXPIRED', 0xc0000224],
  ])('refuses the %s user', async (key, code, authorityStatus) => {
    const request = member.response(await withHash(USERS[key]));
    await expect(member.client().logon(request)).rejects.toMatchObject({ code, authorityStatus });
  });

  test('tells a wrong password from an unknown user or domain, and goes on working', async () => {
    const client = member.client();
    const { name } = await createUser();
    await expect(client.logon(member.response({ name, hash: randomBytes(16) }))).rejects.toMatchObject({
      code: 'STATUS_INVALID_CREDENTIALS',
      authorityStatus: 0xc000006a,
    });
    const missing = { code: 'STATUS_ACCOUNT_NOT_FOUND', authorityStatus: 0xc0000064 };
    await expect(client.logon(member.response({ ...alice, name: 'nobody' }))).rejects.toMatchObject(missing);
    await expect(client.logon(member.response(alice, { domain: 'NOWHERE' }))).rejects.toMatchObject(missing);
    expect((await client.logon(member.response(alice))).name).toBe('alice');
  });

  test('refuses another workstation, and a computer account', async () => {
    const client = member.client();
    const bound = await withHash(await createUser({ attributes: { userWorkstations: 'ELSEWHERE' } }));
    const code = 'STATUS_ACCOUNT_RESTRICTED';
    await expect(client.logon(member.response(bound))).rejects.toMatchObject({
      code,
      authorityStatus: 0xc0000070,
    });
    const computer = member.response({ ...member.computer, name: member.computer.sAMAccountName });
    await expect(client.logon(computer)).rejects.toMatchObject({ code, authorityStatus: 0xc0000199 });
  });
});

describe('domains and names', () => {
  test('lists the domain', async () => {
    const { sid, guid } = await readDomain();
    expect(await member.client().getDomains()).toEqual([
      { netbiosName: 'CORP', dnsName: 'corp.test', sid: Sid.parse(sid), guid, primary: true },
    ]);
  });

  test('translates names and SIDs', async () => {
    const client = member.client();
    const [user, group, domain] = await Promise.all([readUser(alice), readGroup(GROUPS.staff), readDomain()]);
    const entry = (name, domain, sid, kind) => ({ name, domain, sid: Sid.parse(sid), kind });
    const known = [
      entry('alice', 'CORP', user.sid, 'user'),
      entry('Staff', 'CORP', group.sid, 'group'),
      entry('CORP', 'CORP', domain.sid, 'domain'),
      entry('Administrators', 'BUILTIN', 'S-1-5-32-544', 'group'),
      entry('Everyone', '', 'S-1-1-0', 'group'),
    ];
    const names = ['ALICE@corp.test', 'corp\\staff', 'CORP', 'BUILTIN\\Administrators', 'Everyone'];
    expect(await client.lookupNames(['nobody', '', ...names])).toEqual([undefined, undefined, ...known]);
    const unknown = Sid.parse(`${domain.sid}-999999`);
    expect(await client.lookupSids([unknown, ...known.map(({ sid }) => sid)])).toEqual([undefined, ...known]);
    expect(await client.lookupNames(['nobody', 'NOWHERE\\x', 'alice\0x'])).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(await client.lookupSids([unknown, Sid.parse('S-1-5-21-1-2-3-4')])).toEqual([undefined, undefined]);
    expect(await client.lookupNames([member.computer.sAMAccountName])).toMatchObject([{ kind: 'user' }]);
  });

  test('a name that can be no account does not spoil the others', async () => {
    const found = await member.client().lookupNames(['x@nowhere.test', 'bob', 'CORP\\', '@', 'alice']);
    expect(found.map((entry) => entry?.name)).toEqual([undefined, 'bob', undefined, undefined, 'alice']);
  });

  test('takes more than one batch', async () => {
    const names = ['alice', ...MANY_GROUPS.map(({ name }) => name), 'bob'];
    const found = await member.client({ timeout: 20_000 }).lookupNames(names);
    expect(found.map((entry) => entry.name)).toEqual(names);
  });
});

describe('configuration', () => {
  test.each([
    ['a wrong password', { passwordHash: randomBytes(16) }, 'service.password'],
    ['a missing account', { computerName: 'NOSUCHPC' }, 'service.acctname'],
    ['a user account', { computerName: 'alice' }, 'service.acctname'],
    ['another domain', { domainName: 'other.test' }, 'service.acctname'],
    ['no sealing', { sealing: false }, 'netlogon.useSealing'],
  ])('%s names the property, and is remembered for a while', async (_, options, property) => {
    let connections = 0;
    let skew = 0;
    const client = member.client({
      ...options,
      now: () => Date.now() + skew,
      connect(port, address) {
        connections++;
        return connect(port, address);
      },
    });
    const refused = () =>
      expect(
        options.sealing === false ? client.getDomains() : client.logon(member.response(alice)),
      ).rejects.toMatchObject({
        code: 'STATUS_INVALID_CONFIGURATION',
        message: expect.stringContaining(property),
      });
    await Promise.all([refused(), refused(), refused()]);
    const spent = connections;
    await refused();
    expect(connections).toBe(spent);
    skew = 6000;
    await refused();
    expect(connections).toBeGreaterThan(spent);
  });
});

test('several clients that start at once on one account all serve, each user as that user', async () => {
  const users = [alice, await withHash(USERS.bob)];
  const clients = Array.from({ length: 4 }, () => member.client({ timeout: 15_000 }));
  const work = clients.flatMap((client) =>
    Array.from({ length: 24 }, async (_, index) => {
      const user = users[index % 2];
      const [info] =
        index % 6 === 5 ? await client.lookupNames([user.name]) : [await client.logon(member.response(user))];
      expect(info.name).toBe(user.name);
    }),
  );
  await Promise.all(work);
});

test('the log at level 4 dumps headers only, and the client shows nothing when inspected', async () => {
  const entries = [];
  const write = (fields, message) => entries.push({ ...fields, message });
  const client = member.client({ log: new Log(4, { error: write, warn: write, info: write, debug: write }) });
  await client.logon(member.response(alice));
  const dumps = entries.filter((entry) => entry.hexdump);
  expect(dumps.length).toBeGreaterThan(10);
  for (const { hexdump } of dumps) expect(hexdump.trim().split('\n')).toHaveLength(1);
  expect(entries.filter((entry) => !entry.hexdump)).toEqual([
    { address: '127.0.0.11', message: 'Secure channel established' },
  ]);
  expect(inspect(client, { depth: null, showHidden: true })).toBe('NetlogonClient {}');
});
