import { PasswordCredential } from '@secprov/core';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  addRecord,
  createComputer,
  createGroup,
  createUser,
  DC1,
  DOMAIN,
  GROUPS,
  ldbModify,
  MANY_GROUPS,
  modifyRecord,
  readGroup,
  readUser,
  USERS,
  unicodePwd,
} from '../../../lab/index.js';
import {
  createPartnerUser,
  PARTNER,
  PARTNER_GROUPS,
  PARTNER_USERS,
  partnerModify,
} from '../../../lab/ldap.js';
import { failure } from '../../core/test/failure.js';
import { corp, logOn, open, partner, serviceAccount } from './lab-provider.js';

const unique = () => crypto.randomUUID().slice(0, 8);
const groupRecord = (cn, member, parent = `ou=Groups,${PARTNER.dn}`) =>
  addRecord(`cn=${cn},${parent}`, { objectClass: 'groupOfNames', cn, member });

describe('Active Directory', () => {
  const { alice } = USERS;

  test.each(['ALICE', 'corp\\alice', 'corp.test\\alice', alice.upn, alice.dn])('%s logs on', async (name) => {
    const account = await logOn(corp(), alice, name);
    expect(account).toMatchObject({ name: 'alice', domain: 'CORP', sid: (await readUser(alice)).sid });
    expect(account.attributes).toEqual({
      displayName: 'Alice Example',
      mail: 'alice@corp.test',
      userPrincipalName: alice.upn,
      distinguishedName: alice.dn,
    });
    expect(['Staff', 'Domain Users', 'Domain Admins'].map((group) => account.isMemberOf(group))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test.each([DC1.host, `ldaps://${DOMAIN.dnsName}`, `ldap:///CN=Users,${DOMAIN.dn}`])(
    'bindstr %s',
    async (bindstr) => {
      expect((await logOn(corp({ bindstr }), USERS.nonAscii)).name).toBe(USERS.nonAscii.name);
    },
  );

  test('a UPN may have another suffix; another domain is not found', async () => {
    const provider = corp();
    expect((await logOn(provider, USERS.otherSuffix, USERS.otherSuffix.upn)).name).toBe('carol');
    for (const name of ['OTHER\\alice', 'alice@other.test', 'nobody', 'CORP\\', `CN=nobody,${DOMAIN.dn}`]) {
      await expect(logOn(provider, alice, name)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
    }
  });

  test("a UPN that is set comes before another user's account name", async () => {
    const name = `upn${unique()}`;
    const upn = `${name}@${DOMAIN.dnsName}`;
    const holder = await createUser({ attributes: { userPrincipalName: upn } });
    const other = await createUser({ attributes: { userPrincipalName: `x${upn}` } });
    // Samba refuses such a clash of account names, so the filter matches the name elsewhere.
    await ldbModify(modifyRecord(other.dn, 'replace', { description: name }));
    const provider = corp({ 'ldap.user.filter': '(|(sAMAccountName={name})(description={name}))' });
    expect((await logOn(provider, holder, upn)).name).toBe(holder.name);
    expect((await logOn(provider, other, name)).name).toBe(other.name);
    await expect(logOn(provider, other, upn)).rejects.toThrow(failure('INVALID_CREDENTIALS'));
  });

  test.each([
    ['disabled', 'ACCOUNT_DISABLED'],
    ['locked', 'ACCOUNT_LOCKED'],
    ['expired', 'ACCOUNT_EXPIRED'],
    ['passwordExpired', 'PASSWORD_EXPIRED'],
    ['mustChange', 'PASSWORD_EXPIRED'],
  ])('the user "%s" gets %s', async (user, code) => {
    await expect(logOn(corp(), USERS[user])).rejects.toThrow(failure(code));
  });

  test('a DN with commas, brackets, a backslash and non-ASCII logs on with its groups', async () => {
    const name = `odd${unique()}`;
    const user = {
      name,
      password: 'Odd-Passw0rd',
      dn: `CN=Weiß\\, J (a\\\\b) ${name},CN=Users,${DOMAIN.dn}`,
    };
    const attributes = {
      sAMAccountName: name,
      userAccountControl: '512',
      unicodePwd: unicodePwd(user.password),
    };
    await ldbModify(addRecord(user.dn, { objectClass: 'user', ...attributes }));
    const group = await createGroup([user]);
    for (const as of [name, user.dn])
      expect((await logOn(corp(), user, as)).isMemberOf(group.name)).toBe(true);
  });

  test('nested groups, a cycle and the primary group come once each, as from NETLOGON', async () => {
    const user = await createUser();
    const inner = await createGroup([user]);
    const outer = await createGroup([inner]);
    await ldbModify(modifyRecord(inner.dn, 'add', { member: outer.dn }));
    const { principal, password } = await createComputer();
    const ntlm = new NtlmSecurityProvider({
      bindstr: DOMAIN.dnsName,
      ...serviceAccount(principal, password),
    });
    onTestFinished(() => ntlm.close());
    const [ours, theirs] = [await logOn(corp(), user), await logOn(ntlm, user)];
    expect(ours.groups).toHaveLength(3);
    expect(ours.groups.toSorted()).toEqual(theirs.groups.toSorted());
    expect(ours.groupNames).toEqual(theirs.groupNames);
  });

  test('a user in a thousand groups has them all, with their names', async () => {
    const account = await logOn(corp(), USERS.manyGroups);
    expect(MANY_GROUPS.filter(({ name }) => !account.isMemberOf(name))).toEqual([]);
  });

  test('a group resolves by name, DN or SID, and a user is no group', async () => {
    const provider = corp();
    const { sid } = await readGroup(GROUPS.staff);
    for (const name of ['staff', 'CORP\\Staff', 'Staff@corp.test', GROUPS.staff.dn, sid]) {
      expect(await provider.resolveGroup(name)).toBe(sid);
    }
    for (const name of ['alice', 'OTHER\\Staff', 'Sta*', 'Administrators', (await readUser(alice)).sid]) {
      await expect(provider.resolveGroup(name)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
    }
  });

  test('the user filter holds for every form of a name', async () => {
    const provider = corp({
      'ldap.user.filter': `(&(sAMAccountName={name})(memberOf=${GROUPS.testers.dn}))`,
    });
    for (const form of ['name', 'upn', 'dn']) {
      expect((await logOn(provider, alice, alice[form])).name).toBe('alice');
      await expect(logOn(provider, USERS.bob, USERS.bob[form])).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
    }
  });

  test('a refused bind without TLS says what to change', async () => {
    await expect(logOn(corp({ 'ldap.tls': 'off' }), alice)).rejects.toThrow(
      failure('INVALID_CONFIGURATION', /ldap\.tls = required/),
    );
  });
});

describe('OpenLDAP', () => {
  const { alice, dave } = PARTNER_USERS;

  test.each(['Alice', 'PARTNER\\alice', 'alice@partner.test', alice.dn])('%s logs on', async (name) => {
    const account = await logOn(partner(), alice, name);
    expect(account).toMatchObject({
      name: 'alice',
      domain: 'PARTNER',
      dnsDomain: 'partner.test',
      sid: undefined,
    });
    expect(account.groups).toEqual(
      [PARTNER_GROUPS.testers, PARTNER_GROUPS.staff].map(({ dn }) => dn.toLowerCase()),
    );
    expect(
      ['Staff', PARTNER_GROUPS.staff.dn, 'CORP\\Staff'].map((group) => account.isMemberOf(group)),
    ).toEqual([true, true, false]);
  });

  test('a host alone will do: StartTLS, anonymous search, the base from the root DSE', async () => {
    const account = await logOn(partner({ bindstr: PARTNER.host, ...serviceAccount('', '') }), dave);
    expect(Object.values(account.groupNames).sort()).toEqual([
      'PARTNER\\Primary',
      'PARTNER\\Shell',
      'PARTNER\\Suppliers',
    ]);
  });

  test('groups are found beside a base DN that holds only people', async () => {
    const provider = partner({
      bindstr: `ldap://${PARTNER.host}/ou=People,${PARTNER.dn}`,
      'domain.netbios.name': 'EXT',
    });
    expect((await logOn(provider, alice)).isMemberOf('EXT\\Staff')).toBe(true);
  });

  test('an unknown user, a wrong password and a locked account differ', async () => {
    const provider = partner();
    const locked = await createPartnerUser({ attributes: { pwdAccountLockedTime: '000001010000Z' } });
    await expect(logOn(provider, alice, 'CORP\\alice')).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
    await expect(logOn(provider, USERS.bob)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
    await expect(logOn(provider, USERS.alice)).rejects.toThrow(failure('INVALID_CREDENTIALS'));
    await expect(logOn(provider, locked)).rejects.toThrow(failure('ACCOUNT_LOCKED'));
  });

  test('an odd DN logs on with its groups', async () => {
    const id = unique();
    const dn = `cn=Weiß\\, J (a\\\\b*) ${id},ou=People,${PARTNER.dn}`;
    const user = await createPartnerUser({ dn, attributes: { cn: `Weiß, J (a\\b*) ${id}` } });
    await partnerModify(groupRecord(`odd${id}`, dn));
    for (const as of [user.name, dn])
      expect((await logOn(partner(), user, as)).isMemberOf(`odd${id}`)).toBe(true);
  });

  test('two entries with one name are refused, by DN too', async () => {
    const first = await createPartnerUser();
    await createPartnerUser({ name: first.name, dn: `cn=${first.name},ou=People,${PARTNER.dn}` });
    for (const as of [first.name, first.dn]) {
      await expect(logOn(partner(), first, as)).rejects.toThrow(failure('INVALID_CREDENTIALS', /Several/));
    }
  });

  test('a cycle ends, and groups past the size limit are all there', async () => {
    const user = await createPartnerUser();
    const dn = (cn) => `cn=${cn},ou=Groups,${PARTNER.dn}`;
    const [a, b, ...many] = Array.from({ length: 522 }, (_, index) => `${user.name}-${index}`);
    const cycle = groupRecord(a, [user.dn, dn(b)]) + groupRecord(b, dn(a));
    await partnerModify(cycle + many.map((cn) => groupRecord(cn, user.dn)).join(''));
    expect((await logOn(partner(), user)).groups.toSorted()).toEqual(
      [a, b, ...many].map((cn) => dn(cn).toLowerCase()).sort(),
    );
    await expect(logOn(partner(serviceAccount('', '')), user)).rejects.toThrow(
      failure('INVALID_CONFIGURATION', /limit/),
    );
  });

  test('of two groups with one cn, neither passes for the other', async () => {
    const [user, cn, provider] = [await createPartnerUser(), `twin${unique()}`, partner()];
    await partnerModify(groupRecord(cn, user.dn, PARTNER.dn) + groupRecord(cn, PARTNER.dn));
    const account = await logOn(provider, user);
    expect(account.membership).toBe('unnamed');
    expect(() => account.isMemberOf(cn)).toThrow(failure('AUTHORITY_UNAVAILABLE'));
    expect(account.isMemberOf(await provider.resolveGroup(`CN=${cn}, ${PARTNER.dn}`))).toBe(true);
    expect(account.isMemberOf(await provider.resolveGroup(`cn=${cn},ou=Groups,${PARTNER.dn}`))).toBe(false);
    await expect(provider.resolveGroup(cn)).rejects.toThrow(failure('INVALID_CONFIGURATION', /Several/));
  });

  test('SASL PLAIN logs on, and the exported state gives the account and more attributes', async () => {
    const provider = partner({ 'account.canonicalForm': 3 });
    const client = open({}, { credential: new PasswordCredential(dave.name, dave.password) });
    const [server, later] = [provider.fork(), provider.fork()];
    expect(await server.acceptSecContext(await client.initSecContext())).toBeUndefined();
    later.importState(server.exportState());
    expect(later.getIdentity()).toBe('PARTNER\\dave');
    expect((await later.getAccount()).isMemberOf('Shell')).toBe(true);
    expect((await later.getAccount()).attributes.uidNumber).toBeUndefined();
    expect((await later.getAccount(undefined, ['uidNumber'])).attributes.uidNumber).toBe(2001);
  });
});

describe.each([
  ['Active Directory', corp, USERS.alice, DC1],
  ['OpenLDAP', partner, PARTNER_USERS.alice, PARTNER],
])('%s', (_name, make, alice, { host, address }) => {
  test('filter syntax in a name matches nobody', async () => {
    const provider = make();
    for (const name of [
      '*',
      'ali*',
      'alice)(cn=*',
      '*)(|(uid=*',
      'ali*@corp.test',
      'CORP\\\\61lice',
      'PARTNER\\\\61lice',
    ]) {
      await expect(logOn(provider, alice, name)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
    }
  });

  test('a certificate from an unknown CA, or for another name, is refused', async () => {
    for (const properties of [
      { 'ldap.tls.ca.path': '', bindstr: `ldaps://${host}` },
      { bindstr: address },
      { bindstr: `ldaps://${address}` },
    ]) {
      await expect(logOn(make(properties), alice)).rejects.toThrow(
        failure('INVALID_CONFIGURATION', /certificate/),
      );
    }
  });

  test('more logons at once than connections', async () => {
    const provider = make({ 'ldap.maxConnections': 2 });
    const accounts = await Promise.all(Array.from({ length: 20 }, () => logOn(provider, alice)));
    expect(accounts.map(({ name }) => name)).toEqual(Array(20).fill('alice'));
  });
});
