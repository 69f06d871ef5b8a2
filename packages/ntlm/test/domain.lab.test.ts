import { PasswordCredential } from '@secprov/core';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import {
  createComputer,
  createUser,
  DC1,
  DOMAIN,
  GROUPS,
  MANY_GROUPS,
  readDomain,
  readGroup,
  readUser,
  USERS,
} from '../../../lab/index.js';
import { failure } from '../../core/test/failure.js';
import { handshake, initiator } from './handshake.js';

async function onDomain(properties = {}) {
  const computer = await createComputer();
  return new NtlmSecurityProvider({
    bindstr: DOMAIN.dnsName,
    'dns.servers': DC1.address,
    'service.acctname': computer.principal,
    'service.password': computer.password,
    ...properties,
  });
}

const provider = await onDomain();
afterAll(() => provider.close());
const logOn = ({ name, password }, root = provider) =>
  root.fork().authenticate(new PasswordCredential(name, password));

it('gives the account that the controller holds, and a session key that works', async () => {
  const held = await readUser(USERS.alice);
  const { client, server } = await handshake(
    initiator('corp.test\\ALICE', USERS.alice.password),
    provider.fork(),
  );
  const account = await server.getAccount();
  expect(server.getIdentity()).toBe('CORP\\alice');
  expect(account).toMatchObject({ name: 'alice', domain: 'CORP', dnsDomain: 'corp.test', sid: held.sid });
  expect(account.attributes.objectSid.toString()).toBe(held.sid);
  const inDomain = (groups) => groups.filter((sid) => sid.startsWith('S-1-5-21-')).sort();
  expect(inDomain(account.groups)).toEqual(inDomain(held.tokenGroups));
  expect(['Staff', 'CORP\\Domain Users', 'Domain Admins'].map((group) => account.isMemberOf(group))).toEqual([
    true,
    true,
    false,
  ]);
  expect(server.unwrap(client.wrap(Buffer.from('hello'))).toString()).toBe('hello');
});

it.each([
  [USERS.nonAscii.name, USERS.nonAscii],
  [USERS.nonAscii.upn, USERS.nonAscii],
  [USERS.otherSuffix.upn, USERS.otherSuffix],
])('logs %s on by password', async (name, user) => {
  expect(await logOn({ ...user, name })).toMatchObject({ name: user.name, sid: (await readUser(user)).sid });
});

it('names all of 1,000 groups', async () => {
  const account = await logOn(USERS.manyGroups);
  expect(MANY_GROUPS.filter((group) => !account.isMemberOf(group.name))).toEqual([]);
});

it.each([
  ['INVALID_CREDENTIALS', async () => ({ ...(await createUser()), password: 'wrong' })],
  ['ACCOUNT_NOT_FOUND', () => ({ name: 'nobody', password: 'x' })],
  ['ACCOUNT_DISABLED', () => USERS.disabled],
  ['ACCOUNT_LOCKED', () => USERS.locked],
  ['ACCOUNT_EXPIRED', () => USERS.expired],
  ['PASSWORD_EXPIRED', () => USERS.mustChange],
])('tells %s', async (code, user) => {
  await expect(logOn(await user())).rejects.toMatchObject({
    code: `STATUS_${code}`,
    authorityStatus: expect.any(Number),
  });
});

it('looks up accounts, groups and the domain', async () => {
  const bob = { name: 'bob', domain: 'CORP', dnsDomain: 'corp.test', sid: (await readUser(USERS.bob)).sid };
  for (const name of ['BOB', 'corp\\bob', 'bob@corp.test'])
    expect(await provider.getAccount(name)).toMatchObject(bob);
  const { sid } = await readGroup(GROUPS.staff);
  for (const name of ['staff', 'Staff@corp.test']) expect(await provider.resolveGroup(name)).toBe(sid);
  const domain = { netbiosName: 'CORP', dnsName: 'corp.test', ...(await readDomain()) };
  for (const name of [undefined, 'corp', 'CORP.TEST'])
    expect(await provider.getDomain(name)).toMatchObject(domain);
  for (const search of [
    () => provider.getAccount('nobody'),
    () => provider.resolveGroup('bob'),
    () => provider.getDomain('x'),
  ]) {
    await expect(search()).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  }
});

it.each([
  [{ 'dns.servers': `127.0.0.99, ${DC1.address}:53`, 'dns.site': DOMAIN.site }],
  [{ bindstr: `127.0.0.99, ${DC1.host}`, 'dns.servers': '' }],
])('finds the controller with %j', async (properties) => {
  const other = await onDomain(properties);
  onTestFinished(() => other.close());
  expect((await logOn(USERS.bob, other)).name).toBe('bob');
});

it.each([
  [{ 'service.password': 'wrong' }, 'INVALID_CONFIGURATION', /service\.password/],
  [{ 'dns.servers': '127.0.0.99' }, 'AUTHORITY_UNAVAILABLE', /dns\.servers/],
])('does not blame the user for %j', async (properties, code, message) => {
  const other = await onDomain(properties);
  onTestFinished(() => other.close());
  await expect(logOn(USERS.bob, other)).rejects.toThrow(failure(code, message));
});

it('upper-cases a name as the controller does', async () => {
  const user = await createUser({ name: `Νίκος.ștefan${Date.now() % 1e6}` });
  expect((await logOn(user)).name).toBe(user.name);
});

it('opens the channel with service.password.previous while the controller holds that one', async () => {
  const { principal, password } = await createComputer();
  const other = await onDomain({
    'service.acctname': principal,
    'service.password': 'the next one',
    'service.password.previous': password,
  });
  onTestFinished(() => other.close());
  expect((await logOn(USERS.bob, other)).name).toBe('bob');
});
