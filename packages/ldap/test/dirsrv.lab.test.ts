// 389 Directory Server, laid out as FreeIPA does it. The entries under cn=compat are stored, not computed.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { DIRSRV, startDirsrv } from '../../../lab/dirsrv.js';
import { CA_PATH } from '../../../lab/ldap.js';
import { failure } from '../../core/test/failure.js';
import { collect, logOn, open, serviceAccount } from './lab-provider.js';
import { makeCertificates } from './made-certificates.js';

const password = 'Passw0rd-389';
const dn = (rdns) => `${rdns},${DIRSRV.dn}`;
const userDn = (uid, tree = 'accounts') => dn(`uid=${uid},cn=users,cn=${tree}`);
const groupDn = (cn, tree = 'accounts') => dn(`cn=${cn},cn=groups,cn=${tree}`);
const record = (name, classes, ...lines) =>
  [`dn: ${name}`, ...classes.map((each) => `objectClass: ${each}`), ...lines].join('\n');
const posix = ['cn: x', 'uidNumber: 1000', 'gidNumber: 1000', 'homeDirectory: /home/x'];
const person = (name, ...lines) =>
  record(name, ['inetOrgPerson', 'posixAccount'], ...posix, 'sn: x', `userPassword: ${password}`, ...lines);
const user = (uid, ...lines) => [
  person(userDn(uid), `mail: ${uid}@mail.example`, ...lines),
  record(userDn(uid, 'compat'), ['posixAccount'], ...posix),
];
const group = (cn, gid, members, uids) => [
  record(
    groupDn(cn),
    ['groupOfNames', 'posixGroup'],
    `gidNumber: ${gid}`,
    ...members.map((each) => `member: ${each}`),
  ),
  record(
    groupDn(cn, 'compat'),
    ['posixGroup'],
    `gidNumber: ${gid}`,
    ...uids.map((each) => `memberUid: ${each}`),
  ),
];
const aci = (attributes, rights, who) =>
  `aci: (targetattr${attributes})(version 3.0; acl "${rights}"; ${rights} userdn="ldap:///${who}";)`;
const configure = (name, attribute, value) =>
  server.modify(`dn: ${name}\nchangetype: modify\nreplace: ${attribute}\n${attribute}: ${value}\n`);

let server;
beforeAll(async () => {
  server = await startDirsrv();
  const trees = ['accounts', 'compat'].flatMap((tree) => [
    `cn=${tree}`,
    `cn=users,cn=${tree}`,
    `cn=groups,cn=${tree}`,
  ]);
  // The default takes a third of a second for each password.
  await configure('cn=config', 'passwordStorageScheme', 'SSHA256');
  const records = [
    record(
      DIRSRV.dn,
      ['domain'],
      aci('!="userPassword"', 'allow (read,search,compare)', 'all'),
      aci('="userPassword"', 'allow (write)', 'self'),
      aci('="member || memberUid"', 'deny (read,search,compare)', dn('uid=blind')),
    ),
    ...[...trees, 'cn=guests'].map((rdns) => record(dn(rdns), ['nsContainer'])),
    ...['uid=service', 'uid=blind', 'uid=twice,cn=guests'].map((rdns) => person(dn(rdns))),
    ...['ida', 'outsider', 'twice', 'changer', 'clumsy', 'stale'].flatMap((uid) => user(uid)),
    ...user('left', 'employeeType: former'),
    ...user('inactive', 'nsAccountLock: true'),
    ...group('editors', 2001, [userDn('ida')], ['ida']),
    ...group('staff', 2002, [groupDn('editors')], ['ida']),
    record(groupDn('legacy', 'compat'), ['posixGroup'], 'gidNumber: 2003', 'memberUid: ida'),
  ];
  await server.modify(records.join('\n\n'));
}, 60_000);
afterAll(() => server?.stop());

const ipa = (properties) =>
  open(
    {
      bindstr: `ldaps://${DIRSRV.host}/${DIRSRV.dn}`,
      'ldap.disposition': 'RFC',
      'ldap.tls.ca.path': CA_PATH,
      ...serviceAccount(dn('uid=service'), password),
      ...properties,
    },
    { dns: { resolveSrv: async () => [], resolveAddresses: async () => [server.address] } },
  );
const as = (provider, name, typed = password) => logOn(provider, { name, password: typed });

describe("in FreeIPA's layout", () => {
  test.each(['ida', 'EXAMPLE\\ida', 'ida@example.test', userDn('ida'), userDn('ida', 'compat')])(
    '%s logs on as the entry under cn=accounts, with each group once',
    async (name) => {
      const account = await as(ipa(), name);
      expect(account.attributes).toMatchObject({
        distinguishedName: userDn('ida'),
        mail: 'ida@mail.example',
      });
      expect([...account.groups].sort()).toEqual([
        groupDn('editors'),
        groupDn('legacy', 'compat'),
        groupDn('staff'),
      ]);
      expect(['editors', 'staff', 'legacy', 'other'].map((each) => account.isMemberOf(each))).toEqual([
        true,
        true,
        true,
        false,
      ]);
    },
  );

  test.each([
    ['StartTLS and the base from the root DSE', { bindstr: DIRSRV.host }, 'ida'],
    ['a base of cn=accounts', { bindstr: `ldaps://${DIRSRV.host}/${dn('cn=users,cn=accounts')}` }, 'ida'],
    ['a mail address', { 'ldap.user.filter': '(| (uid={name}) (mail={name}) )' }, 'ida@mail.example'],
  ])('%s will do', async (_what, properties, name) => {
    expect((await as(ipa(properties), name)).isMemberOf('staff')).toBe(true);
  });

  test.each(['staff', groupDn('staff'), groupDn('staff', 'compat')])(
    '%s resolves to one group',
    async (name) => {
      expect(await ipa().resolveGroup(name)).toBe(groupDn('staff'));
    },
  );

  test.each(['twice', userDn('twice')])('%s, which two true entries share, is refused', async (name) => {
    await expect(as(ipa(), name)).rejects.toThrow(failure('INVALID_CREDENTIALS', /Several/));
  });

  test.each(['left', userDn('left', 'compat')])(
    'the copy of %s does not pass a filter for the user',
    async (name) => {
      const provider = ipa({ 'ldap.user.filter': '(!(employeeType=former))' });
      await expect(as(provider, name)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
    },
  );
});

test('a wrong password, and an unknown, disabled, locked or expired account differ', async () => {
  const provider = ipa();
  await expect(as(provider, 'ida', 'Typo')).rejects.toThrow(failure('INVALID_CREDENTIALS'));
  await expect(as(provider, 'nobody')).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  await expect(as(provider, 'inactive')).rejects.toThrow(failure('ACCOUNT_DISABLED'));
  await configure('cn=config', 'passwordLockout', 'on');
  for (let tries = 0; tries < 3; tries++) await as(provider, 'clumsy', 'Typo').catch(() => {});
  await expect(as(provider, 'clumsy')).rejects.toThrow(failure('ACCOUNT_LOCKED'));
  await configure('cn=config', 'passwordExp', 'on');
  await configure(userDn('stale'), 'passwordExpirationTime', '20200101000000Z');
  await expect(as(provider, 'stale')).rejects.toThrow(failure('PASSWORD_EXPIRED'));
});

test('a password is changed, and a search is read in pages', async () => {
  const provider = ipa();
  await provider.changePassword('changer', password, 'Second-Passw0rd');
  expect((await as(provider, 'changer', 'Second-Passw0rd')).name).toBe('changer');
  expect(
    await collect(provider.search({ base: dn('cn=users,cn=accounts'), scope: 'one', pageSize: 3 })),
  ).toHaveLength(8);
});

test('members that are hidden from the service account do not pass for none', async () => {
  expect((await as(ipa(), 'outsider')).isMemberOf('staff')).toBe(false);
  const blind = ipa(serviceAccount(dn('uid=blind'), password));
  expect((await as(blind, 'ida')).membership).toBe('unknown');
  await expect(blind.resolveGroup('staff')).rejects.toThrow(failure('INVALID_CONFIGURATION', /members/));
});

test.each([
  ['sealed', { 'ldap.tls.ca.path': '' }],
  ['with TLS', {}],
])('the default mode, %s, says that this is not Active Directory', async (_how, properties) => {
  const ads = { bindstr: DIRSRV.host, 'ldap.disposition': 'ADS', 'service.acctname': 'service@example.test' };
  await expect(as(ipa({ ...ads, ...properties }), 'ida')).rejects.toMatchObject({
    reasonCode: 'NOT_ACTIVE_DIRECTORY',
  });
});

test('a client certificate that the server does not trust is named as the cause', async () => {
  const { client } = makeCertificates();
  await expect(
    as(ipa({ 'ldap.tls.cert.path': client.cert, 'ldap.tls.key.path': client.key }), 'ida'),
  ).rejects.toMatchObject({
    reasonCode: 'CLIENT_CERTIFICATE',
  });
});
