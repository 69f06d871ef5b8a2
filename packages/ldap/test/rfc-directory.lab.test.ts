import { expect, test } from 'vitest';
import { PARTNER } from '../../../lab/ldap.js';
import { failure } from '../../core/test/failure.js';
import { collect, logOn } from './lab-provider.js';
import { BASE, ownSlapd } from './own-slapd.js';
import { startRelay } from './relay.js';

const password = 'Passw0rd';
const as = (provider, name) => logOn(provider, { name, password });
const entry = (rdn, objectClass, ...lines) =>
  [`dn: ${rdn},${BASE}`, `objectClass: ${objectClass}`, ...lines].join('\n');
const person = (cn, ...lines) =>
  entry(`cn=${cn}`, 'inetOrgPerson', `cn: ${cn}`, 'sn: x', `userPassword: ${password}`, ...lines);
const posix = (cn, uid) => entry(`cn=${cn}`, 'posixGroup', `cn: ${cn}`, 'gidNumber: 1', `memberUid: ${uid}`);
const group = (cn, member) => entry(`cn=${cn}`, 'groupOfNames', `cn: ${cn}`, `member: cn=${member},${BASE}`);

test("a second entry with a uid does not inherit the first one's groups", async () => {
  const own = await ownSlapd(person('a', 'uid: boss'), person('b', 'uid: boss'), posix('Admins', 'boss'));
  for (const [properties, name] of [
    [{ 'ldap.user.nameAttribute': 'cn' }, 'b'],
    [{ 'ldap.user.filter': '(cn=b)' }, 'boss'],
  ]) {
    await expect(as(own(properties), name)).rejects.toThrow(failure('INVALID_CREDENTIALS', /uid/));
  }
});

test('every uid counts, and one that no group lists may be shared', async () => {
  const own = await ownSlapd(
    person('a', 'uid: a', 'uid: shared', 'uid: z'),
    person('b', 'uid: shared'),
    posix('Banned', 'z'),
  );
  expect((await as(own(), 'a')).isMemberOf('Banned')).toBe(true);
});

test('groups whose DNs differ by ẞ and ß stay two', async () => {
  const own = await ownSlapd(person('a', 'uid: a'), group('ẞx', 'a'), group('ßx', 'b'));
  const provider = own();
  const account = await as(provider, 'a');
  expect(account.isMemberOf(await provider.resolveGroup(`cn=ẞx,${BASE}`))).toBe(true);
  expect(account.isMemberOf(await provider.resolveGroup(`cn=ßx,${BASE}`))).toBe(false);
});

test('a uniqueMember is matched only without a unique identifier', async () => {
  const unique = (cn, suffix) =>
    entry(`cn=${cn}`, 'groupOfUniqueNames', `cn: ${cn}`, `uniqueMember: cn=a,${BASE}${suffix}`);
  const own = await ownSlapd(person('a', 'uid: a'), unique('plain', ''), unique('marked', "#'01'B"));
  expect((await as(own(), 'a')).groups).toEqual([`cn=plain,${BASE}`]);
});

test('a mail address logs on, unless its two readings name two users', async () => {
  const own = await ownSlapd(
    person('a', 'uid: a', 'mail: a@else.test'),
    person('b', 'uid: b', 'mail: b@own.test'),
    person('c', 'uid: c', 'mail: a@own.test'),
  );
  const byFilter = own({ 'ldap.user.filter': '(|(uid={name})(mail={name}))' });
  const byAttribute = own({ 'ldap.user.nameAttribute': 'mail' });
  for (const mail of ['a@else.test', 'b@own.test']) {
    expect((await as(byFilter, mail)).name).toBe(mail[0]);
    expect((await as(byAttribute, mail)).name).toBe(mail);
  }
  await expect(as(byFilter, 'a@own.test')).rejects.toThrow(failure('INVALID_CREDENTIALS', /Several/));
  await expect(as(byFilter, 'b@else.test')).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
});

test('a referral is neither followed nor passed over in silence', async () => {
  const elsewhere = await startRelay(PARTNER.address);
  const url = `ldap://127.0.0.1:${elsewhere.port}/${PARTNER.dn}`;
  const own = await ownSlapd(
    person('a', 'uid: a'),
    person('b', 'uid: b'),
    posix('Shell', 'b'),
    entry('ou=away', 'referral', 'objectClass: extensibleObject', 'ou: away', `ref: ${url}`),
  );
  const refused = failure('INVALID_CONFIGURATION', /referrals/);
  await expect(as(own(), 'a')).rejects.toThrow(refused);
  const provider = own({ 'ldap.group.base': `cn=Shell,${BASE}` });
  expect((await as(provider, 'a')).name).toBe('a');
  await expect(as(provider, 'b')).rejects.toThrow(failure('INVALID_CONFIGURATION', /memberUid/));
  await expect(as(provider, `uid=alice,ou=away,${BASE}`)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  await expect(collect(provider.search({ base: `ou=away,${BASE}` }))).rejects.toThrow(
    failure('ACCOUNT_NOT_FOUND', /referrals/),
  );
  await expect(collect(provider.search())).rejects.toThrow(refused);
  const urls = [];
  expect(await collect(provider.search({ onReference: (each) => urls.push(...each) }))).toHaveLength(4);
  expect(urls).toEqual([expect.stringContaining(url)]);
  expect(elsewhere.links).toEqual([]);
});

// With the GSSAPI module that 389-ds-base brings, slapd takes part in an NTLM bind, and then refuses it.
test.each(['required', 'off'])(
  'the default mode with ldap.tls = %s does not blame the password',
  async (tls) => {
    const own = await ownSlapd(person('a', 'uid: a'));
    const service = { 'service.acctname': 'a', 'service.password': password };
    await expect(
      as(own({ 'ldap.disposition': 'ADS', 'ldap.tls': tls, ...service }), 'a'),
    ).rejects.toMatchObject({
      reasonCode: 'NOT_ACTIVE_DIRECTORY',
    });
  },
);
