import { Sid } from '@secprov/core';
import { describe, expect, test } from 'vitest';
import {
  addRecord,
  createGroup,
  createUser,
  DOMAIN,
  MANY_GROUPS,
  readDomain,
  readEntry,
  readUser,
  USERS,
} from '../../../lab/index.js';
import {
  createPartnerUser,
  PARTNER,
  PARTNER_ADMIN,
  PARTNER_USERS,
  partnerModify,
  readPartnerEntry,
} from '../../../lab/ldap.js';
import { failure } from '../../core/test/failure.js';
import { ldapFilter } from '../src/index.js';
import { collect, corp, logOn, partner, serviceAccount } from './lab-provider.js';

const unique = () => `e${crypto.randomUUID().slice(0, 8)}`;
const corpAdmin = () => corp(serviceAccount(USERS.administrator.upn, USERS.administrator.password));
const partnerAdmin = () => partner(serviceAccount(PARTNER_ADMIN.dn, PARTNER_ADMIN.password));

describe('Active Directory', () => {
  test('SIDs and GUIDs are whole in results and in filters', async () => {
    const provider = corp();
    const { sid, guid } = await readUser(USERS.alice);
    const { attributes } = await provider.getAccount('alice', ['*']);
    expect(attributes).toMatchObject({
      objectSid: Sid.parse(sid),
      objectGUID: guid,
      userAccountControl: 512,
      memberOf: [expect.stringContaining('Testers')],
    });
    expect(Math.abs(attributes.pwdLastSet - attributes.whenCreated)).toBeLessThan(60_000);
    expect(attributes).not.toHaveProperty('accountExpires');
    const fields = guid.split('-').map((field) => Buffer.from(field, 'hex'));
    const bytes = Buffer.concat(fields.map((field, index) => (index < 3 ? field.reverse() : field)));
    for (const filter of [ldapFilter`(objectSid=${Sid.parse(sid)})`, ldapFilter`(objectGUID=${bytes})`]) {
      expect(await collect(provider.search({ filter, attributes: [] }))).toEqual([
        { dn: USERS.alice.dn, attributes: {} },
      ]);
    }
  });

  test('references to the other naming contexts are told to a caller who asks', async () => {
    const urls = [];
    const options = { filter: '(sAMAccountName=alice)', onReference: (each) => urls.push(...each) };
    expect(await collect(corp().search(options))).toHaveLength(1);
    expect(urls).toContainEqual(expect.stringContaining('CN=Configuration'));
  });

  test('the domain comes from the directory', async () => {
    const domain = await corp().getDomain('corp', ['lockoutThreshold']);
    expect(domain).toMatchObject({ netbiosName: 'CORP', dnsName: 'corp.test', ...(await readDomain()) });
    expect(domain.attributes).toEqual({ lockoutThreshold: 20 });
    await expect(corp().getDomain('OTHER')).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  });

  test('a search of over a thousand entries is complete', async () => {
    const found = await collect(
      corp().search({ filter: '(objectClass=group)', attributes: [], pageSize: 300 }),
    );
    const dns = new Set(found.map(({ dn }) => dn));
    expect(dns.size).toBeGreaterThan(1000);
    expect(MANY_GROUPS.filter(({ dn }) => !dns.has(dn))).toEqual([]);
  });

  // Windows starts to send ranges at 1,500 values; Samba sends them only when asked.
  test('an attribute of over 1,500 values that comes in ranges is complete', async () => {
    const url = Array.from({ length: 1600 }, (_, index) => `u${index}`);
    const user = await createUser({ attributes: { url } });
    const { attributes } = await corp().getEntry(user.dn, ['url;range=0-1499']);
    expect(attributes.url.toSorted()).toEqual(url.toSorted());
  });

  test('an entry is created, updated and deleted', async () => {
    const [provider, name, group] = [corpAdmin(), unique(), await createGroup()];
    const dn = `CN=${name},CN=Users,${DOMAIN.dn}`;
    const accountExpires = new Date('2100-01-01T00:00:00Z');
    const thumbnailPhoto = Buffer.from('efbbbf41', 'hex');
    await provider.createEntry(dn, {
      objectClass: 'user',
      sAMAccountName: name,
      accountExpires,
      thumbnailPhoto,
    });
    await provider.setPassword(name, 'First-Passw0rd');
    await provider.updateEntry(dn, { replace: { userAccountControl: 512 } });
    await provider.updateEntry(group.dn, { add: { member: dn } });
    expect((await readEntry(dn, ['accountExpires'])).accountExpires).toEqual(['157469184000000000']);
    expect((await provider.getEntry(dn)).attributes).toMatchObject({ accountExpires, thumbnailPhoto });
    expect((await logOn(provider, { name, password: 'First-Passw0rd' })).isMemberOf(group.name)).toBe(true);
    await expect(corp().deleteEntry(dn)).rejects.toThrow(failure('ACCESS_DENIED'));
    await provider.deleteEntry(dn);
    await expect(provider.getEntry(dn)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  });

  test('a password that must be changed is changed by knowing it', async () => {
    const [provider, user] = [corp(), await createUser()];
    await corpAdmin().updateEntry(user.dn, { replace: { pwdLastSet: 0 } });
    await expect(provider.setPassword(user.name, 'New-Passw0rd')).rejects.toThrow(failure('ACCESS_DENIED'));
    await expect(provider.changePassword(user.name, 'Typo', 'New-Passw0rd')).rejects.toThrow(
      failure('INVALID_CREDENTIALS'),
    );
    await expect(provider.changePassword(user.name, user.password, 'a')).rejects.toThrow(
      failure('ACCESS_DENIED'),
    );
    await provider.changePassword(user.name, user.password, 'New-Passw0rd');
    expect((await logOn(provider, { ...user, password: 'New-Passw0rd' })).name).toBe(user.name);
  });
});

describe('OpenLDAP', () => {
  test('1,600 entries and members are complete, or the search fails', async () => {
    const ou = unique();
    const base = `ou=${ou},${PARTNER.dn}`;
    const member = Array.from({ length: 1600 }, (_, index) => `cn=d${index},${base}`);
    await partnerModify(
      addRecord(base, { objectClass: 'organizationalUnit', ou }) +
        member.map((dn) => addRecord(dn, { objectClass: 'device' })).join('') +
        addRecord(`cn=${ou},${base}`, { objectClass: 'groupOfNames', member }),
    );
    const options = { base, filter: '(objectClass=device)' };
    expect((await collect(partner().search(options))).map(({ dn }) => dn).sort()).toEqual(member.toSorted());
    expect((await partner().getEntry(`cn=${ou},${base}`)).attributes.member).toEqual(member);
    await expect(collect(partner(serviceAccount('', '')).search(options))).rejects.toThrow(
      failure('INVALID_CONFIGURATION', /limit/),
    );
  });

  test('a search that is left early frees its connection, and does not hold up logons', async () => {
    const provider = partner({ 'ldap.maxConnections': 1 });
    for (const _round of [1, 2]) {
      for await (const _entry of provider.search({ pageSize: 1 })) {
        expect((await logOn(provider, PARTNER_USERS.dave)).name).toBe('dave');
        break;
      }
    }
  });

  test.each([
    ['(uid=d*v*e)', ['dave']],
    ['(&(uidNumber>=2001)(uidNumber<=2001))', ['dave']],
    ['(&(ou:dn:=People)(|(uid=alice)(uid=dave))(!(uidNumber=*)))', ['alice']],
    ['(uid:caseExactMatch:=DAVE)', []],
    ['uid=\\64ave', ['dave']],
  ])('the filter %s', async (filter, uids) => {
    expect((await collect(partner().search({ filter }))).map(({ attributes }) => attributes.uid)).toEqual(
      uids,
    );
  });

  test('password attributes are not returned even to the administrator', async () => {
    const { dn } = PARTNER_USERS.dave;
    expect(await readPartnerEntry(dn, ['userPassword'])).toHaveProperty('userPassword');
    expect((await partnerAdmin().getEntry(dn, ['uid', 'userPassword', '2.5.4.35'])).attributes).toEqual({
      uid: 'dave',
    });
  });

  test('an entry is created, updated and deleted', async () => {
    const [provider, cn] = [partnerAdmin(), unique()];
    const dn = `cn=${cn},${PARTNER.dn}`;
    await provider.createEntry(dn, { objectClass: 'device', cn, l: 'Köln', description: ['a', 'b'] });
    await provider.updateEntry(dn, { delete: { description: 'a', l: [] }, add: { description: 'é' } });
    expect(await readPartnerEntry(dn, ['l', 'description'])).toEqual({ dn: [dn], description: ['b', 'é'] });
    await expect(provider.createEntry(dn, { objectClass: 'device' })).rejects.toMatchObject({
      authorityStatus: 68,
    });
    await provider.deleteEntry(dn);
    await expect(provider.deleteEntry(dn)).rejects.toThrow(failure('ACCOUNT_NOT_FOUND'));
  });

  test('passwords are set and changed, and stored as hashes', async () => {
    const [provider, user] = [partner(), await createPartnerUser()];
    await expect(provider.setPassword(user.name, 'First')).rejects.toThrow(failure('ACCESS_DENIED'));
    await partnerAdmin().setPassword(user.name, 'First');
    await expect(provider.changePassword(user.name, 'Typo', 'Zweiß')).rejects.toThrow(
      failure('INVALID_CREDENTIALS'),
    );
    await provider.changePassword(user.dn, 'First', 'Zweiß');
    expect((await logOn(provider, { ...user, password: 'Zweiß' })).name).toBe(user.name);
    expect((await readPartnerEntry(user.dn, ['userPassword'])).userPassword[0]).toMatch(/^\{SSHA\}/);
  });
});
