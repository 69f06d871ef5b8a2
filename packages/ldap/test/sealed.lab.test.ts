import { describe, expect, test } from 'vitest';
import {
  COMPUTERS,
  createUser,
  DC1,
  DOMAIN,
  MANY_GROUPS,
  readEntry,
  readUser,
  USERS,
} from '../../../lab/index.js';
import { CA_PATH, PARTNER } from '../../../lab/ldap.js';
import { failure } from '../../core/test/failure.js';
import { ldapFilter } from '../src/index.js';
import { collect, logOn, sealed, serviceAccount } from './lab-provider.js';
import { relayDns, startRelay } from './relay.js';

const { alice } = USERS;
const NTLM_ANSWER = 'NTLMSSP\0\x03';
const badPwdCount = async ({ dn }) => Number((await readEntry(dn, ['badPwdCount'])).badPwdCount[0]);
/** RFC 4511 4.2.2, as the answer to a connection's second request. */
const bindResult = (status) => Buffer.from([0x30, 12, 2, 1, 2, 0x61, 7, 10, 1, status, 4, 0, 4, 0]);

async function relayed(properties) {
  const relay = await startRelay(DC1.address);
  const provider = sealed({ bindstr: `${DC1.host}:${relay.port}`, ...properties }, { dns: relayDns });
  return { relay, provider };
}

describe('with only bindstr and the service account', () => {
  test.each([alice.name, alice.upn, alice.dn])('%s logs on', async (name) => {
    const account = await logOn(sealed(), alice, name);
    expect(account.sid).toBe((await readUser(alice)).sid);
    expect(account.isMemberOf('Staff')).toBe(true);
  });

  test('non-ASCII names, large replies, and more logons at once than connections', async () => {
    const provider = sealed({ 'ldap.maxConnections': 2 });
    const users = [USERS.manyGroups, USERS.nonAscii, alice, alice, alice];
    const accounts = await Promise.all(users.map((user) => logOn(provider, user)));
    expect(accounts.map(({ name }) => name)).toEqual(users.map(({ name }) => name));
    expect(MANY_GROUPS.filter(({ name }) => !accounts[0].isMemberOf(name))).toEqual([]);
  });

  test.each([
    ['disabled', 'ACCOUNT_DISABLED'],
    ['locked', 'ACCOUNT_LOCKED'],
    ['expired', 'ACCOUNT_EXPIRED'],
    ['passwordExpired', 'PASSWORD_EXPIRED'],
    ['mustChange', 'PASSWORD_EXPIRED'],
  ])('the user "%s" gets %s', async (user, code) => {
    await expect(logOn(sealed(), USERS[user])).rejects.toThrow(failure(code));
  });

  test('it searches, sets and changes a password, and no password or entry is on the wire', async () => {
    const user = await createUser();
    const admin = await relayed(serviceAccount('CORP\\Administrator', USERS.administrator.password));
    const { relay, provider } = await relayed();
    await admin.provider.setPassword(user.name, 'Second-Passw0rd');
    await logOn(provider, { ...user, password: 'Second-Passw0rd' });
    // Lifts the minimum age of a password.
    await admin.provider.updateEntry(user.dn, { replace: { pwdLastSet: 0 } });
    await provider.changePassword(user.name, 'Second-Passw0rd', 'Third-Passw0rd');
    await logOn(provider, { ...user, password: 'Third-Passw0rd' });
    const found = await collect(provider.search({ filter: ldapFilter`(sAMAccountName=${user.name})` }));
    expect(found.map(({ dn }) => dn)).toEqual([user.dn]);
    for (const { sent, received } of [...relay.links, ...admin.relay.links]) {
      expect(sent).toContain('GSS-SPNEGO');
      // Without its zero bytes, UTF-16 reads as ASCII.
      const text = (sent + received).replaceAll('\0', '');
      for (const secret of ['Passw0rd', COMPUTERS.WEB1.password, DOMAIN.dn, 'unicodePwd', 'tokenGroups'])
        expect(text).not.toContain(secret);
    }
  });

  test('a typo counts once, and its NTLM answer stays under the seal', async () => {
    const user = await createUser();
    const relays = [await startRelay(DC1.address), await startRelay(DC1.address)];
    const bindstr = relays.map(({ port }) => `${DC1.host}:${port}`).join();
    await expect(
      logOn(sealed({ bindstr }, { dns: relayDns }), { ...user, password: 'Typo' }),
    ).rejects.toThrow(failure('INVALID_CREDENTIALS'));
    expect(await badPwdCount(user)).toBe(1);
    expect(relays.map(({ links }) => links.length)).toEqual([2, 0]);
    for (const { sent } of relays[0].links) expect(sent.replaceAll('\0', '')).not.toContain(user.name);
  });

  test('a wrong service password counts once', async () => {
    const service = await createUser();
    // Samba does not count a wrong NTLM answer for a name with an @.
    const provider = sealed(serviceAccount(`CORP\\${service.name}`, 'Stale-Secret'));
    const refused = () =>
      expect(logOn(provider, alice)).rejects.toThrow(failure('INVALID_CONFIGURATION', /service\.password/));
    await Promise.all([refused(), refused()]);
    await refused();
    expect(await badPwdCount(service)).toBe(1);
  });

  test('a server without NTLM, or a DN for the service account, says what to change', async () => {
    await expect(logOn(sealed({ bindstr: PARTNER.host }), alice)).rejects.toThrow(
      failure('INVALID_CONFIGURATION', /ldap\.disposition = RFC/),
    );
    expect(() => sealed(serviceAccount(alice.dn, 'x'))).toThrow(
      failure('INVALID_CONFIGURATION', /DN needs TLS/),
    );
  });
});

describe('when replies are changed on the way', () => {
  test.each([
    ['sealing', 20, 0x20],
    ['extended session security', 22, 0x08],
    ['128-bit keys', 23, 0x20],
  ])('without %s in the challenge, no answer is sent', async (_what, at, flag) => {
    const { relay, provider } = await relayed();
    relay.changeReply = (chunk) => {
      chunk[chunk.indexOf('NTLMSSP') + at] &= ~flag;
      return chunk;
    };
    await expect(logOn(provider, alice)).rejects.toThrow(
      failure('AUTHORITY_UNAVAILABLE', /agree to sealing|cannot be answered/),
    );
    expect(relay.links.map(({ sent }) => sent.includes(NTLM_ANSWER))).toEqual([false]);
  });

  test('a success in the clear does not bind the service account', async () => {
    const { relay, provider } = await relayed(serviceAccount((await createUser()).upn, 'Wrong'));
    relay.changeReply = (chunk, { replies }) => (replies === 2 ? bindResult(0) : chunk);
    relay.onRequest = (_chunk, link) => link.replies === 2 && link.near.write(bindResult(0));
    await expect(logOn(provider, alice)).rejects.toThrow(failure('AUTHORITY_UNAVAILABLE', /sealed frame/));
  });

  test("a refusal in the clear is no verdict on a user's password", async () => {
    const { relay, provider } = await relayed();
    relay.changeReply = (chunk, link) =>
      link === relay.links[2] && link.replies === 2 ? bindResult(49) : chunk;
    await expect(logOn(provider, alice)).rejects.toThrow(failure('AUTHORITY_UNAVAILABLE', /result 49/));
  });

  test.each([
    ['a changed frame', (chunk) => chunk.fill(chunk.at(-1) ^ 1, chunk.length - 1)],
    ['a frame that is too large', () => Buffer.from([1, 0, 0, 0])],
    ['an empty frame', () => Buffer.alloc(4)],
  ])('%s ends the connection, and the next call has a new one', async (_what, change) => {
    const { relay, provider } = await relayed();
    await provider.getEntry(alice.dn);
    relay.changeReply = change;
    await expect(provider.deleteEntry(`CN=absent,${DOMAIN.dn}`)).rejects.toThrow(
      failure('AUTHORITY_UNAVAILABLE'),
    );
    await expect.poll(() => relay.links[0].closed).toBe(true);
    relay.changeReply = (chunk) => chunk;
    expect((await provider.getEntry(alice.dn)).dn).toBe(alice.dn);
  });

  test.each([
    ['ldap.tls.ca.path', (host) => ({ bindstr: host, 'ldap.tls.ca.path': CA_PATH })],
    ['an ldaps:// URL beside it', (host) => ({ bindstr: `${host} ldaps://${DC1.host}:1` })],
  ])('with %s, a refusal of StartTLS does not lead to sealing', async (_what, properties) => {
    const relay = await startRelay(DC1.address);
    relay.changeReply = () => Buffer.from([0x30, 12, 2, 1, 1, 0x78, 7, 10, 1, 2, 4, 0, 4, 0]);
    const provider = sealed(properties(`${DC1.host}:${relay.port}`), { dns: relayDns });
    await expect(logOn(provider, alice)).rejects.toThrow(/refuses StartTLS/);
    expect(relay.links.map(({ sent }) => sent.includes('NTLMSSP'))).toEqual([false]);
  });
});
