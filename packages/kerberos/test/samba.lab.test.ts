import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { hashChannelBindings, MemoryReplayCache } from '@secprov/core';
import { beforeAll, expect, test, vi } from 'vitest';
import { DOMAIN, ldbModify, modifyRecord, readUser, USERS, unicodePwd } from '../../../lab/index.js';
import {
  createKerberosComputer,
  createKerberosUser,
  ENCRYPTION,
  exportKeytab,
  kinit,
} from '../../../lab/kerberos.js';
import { getMic, isKerberosToken, peekTicket, ServiceKeys, unwrap, verifyMic, wrap } from '../src/index.js';
import { accept, mitClient, SKEW } from './accept.js';

const keysOf = (service, more = {}) =>
  new ServiceKeys({
    account: service.sAMAccountName,
    realm: DOMAIN.dnsName,
    password: service.password,
    ...more,
  });
const domainGroups = (sids) =>
  sids
    .map(String)
    .filter((sid) => /^S-1-5-21-(?!0-0-0-)/.test(sid))
    .sort();

let web, other, keys, alice;
beforeAll(async () => {
  web = await createKerberosComputer();
  other = await createKerberosComputer();
  keys = keysOf(web);
  alice = await kinit(USERS.alice);
});

test.each([
  ['a computer', 'aes256', createKerberosComputer],
  ['a computer', 'aes128', createKerberosComputer],
  ['a user', 'aes256', createKerberosUser],
])('%s with %s accepts a ticket, and MIT accepts the reply', async (_, encryption, create) => {
  const service = await create(ENCRYPTION[encryption]);
  const { peer, token } = await mitClient(alice, service.target);
  expect(isKerberosToken(token)).toBe(true);
  expect(peekTicket(token)).toEqual({ realm: 'CORP.TEST', serviceName: service.spn });
  await expect(accept(token, keys)).rejects.toThrow(`${encryption}-cts`);
  const accepted = await accept(token, keysOf(service));
  expect(accepted.client).toEqual({ name: 'alice', realm: 'CORP.TEST' });
  expect(accepted.logon).toMatchObject({
    name: 'alice',
    domain: 'CORP',
    dnsDomain: 'CORP.TEST',
    upn: USERS.alice.upn,
  });
  expect(accepted.expires).toBeGreaterThan(Date.now());
  await peer.call('step', accepted.replyToken);
  expect(peer.complete).toBe(true);
});

test.each(['alice', 'nonAscii', 'otherSuffix', 'manyGroups'])(
  "the PAC of %s has the controller's SID and groups",
  async (name) => {
    const { token } = await mitClient(await kinit(USERS[name]), web.target);
    const { logon } = await accept(token, keys);
    const { sid, tokenGroups } = await readUser(USERS[name]);
    expect([logon?.name, logon?.upn, String(logon?.sid)]).toEqual([USERS[name].name, USERS[name].upn, sid]);
    expect(domainGroups(logon?.groups)).toEqual(domainGroups(tokenGroups));
    expect(logon?.groups.map(String)).toContain('S-1-18-1');
  },
);

test.each([true, false])('messages pass both ways with MIT (sealed: %s)', async (confidentiality) => {
  const { peer, token } = await mitClient(alice, web.target, { confidentiality });
  const { session, replyToken } = await accept(token, keys);
  await peer.call('step', replyToken);
  for (const length of [0, 1, 15, 16, 17, 32, 70_000]) {
    const message = randomBytes(length);
    expect(await peer.call('unwrap', wrap(session, message, confidentiality))).toEqual(message);
    expect(unwrap(session, await peer.call('wrap', message))).toEqual(message);
  }
  const text = Buffer.from('mechanisms');
  const mic = (await peer.call('sign', text)).subarray(0, -text.length);
  expect(() => verifyMic(session, Buffer.from('other'), mic)).toThrow('changed');
  verifyMic(session, text, mic);
  expect(() => verifyMic(session, text, getMic(session, text))).toThrow('our own');

  const [first, second] = [await peer.call('wrap', text), await peer.call('wrap', text)];
  expect(() => unwrap(session, second)).toThrow('out of order');
  for (let index = 0; index < first.length; index++) {
    const changed = Buffer.from(first);
    changed[index] ^= 1;
    expect(() => unwrap(session, changed)).toThrow(expect.objectContaining({ code: 'STATUS_INVALID_TOKEN' }));
    expect(() => unwrap(session, first.subarray(0, index))).toThrow(
      expect.objectContaining({ code: 'STATUS_INVALID_TOKEN' }),
    );
  }
  if (!confidentiality) expect(() => unwrap(session, first, true)).toThrow('not encrypted');
  expect(unwrap(session, first)).toEqual(text);
  expect(() => unwrap(session, first)).toThrow('repeated');
  // A rotation may be longer than the body.
  const rotated = Buffer.concat([
    second.subarray(0, 16),
    second.subarray(16).subarray(-12),
    second.subarray(16, -12),
  ]);
  rotated.writeUInt16BE(12 + second.length - 16, 6);
  expect(unwrap(session, rotated)).toEqual(text);
});

test("a keytab serves, and one service's ticket cannot be relabelled as another's", async () => {
  const [mine, theirs] = [
    await readFile(await exportKeytab(web.spn)),
    await readFile(await exportKeytab(other.spn)),
  ];
  const both = new ServiceKeys({ keytab: Buffer.concat([mine, theirs.subarray(2)]) });
  expect((await accept((await mitClient(alice, web.target)).token, both)).client.name).toBe('alice');
  const { token } = await mitClient(alice, other.target);
  await expect(accept(token, new ServiceKeys({ keytab: mine }))).rejects.toThrow(/keytab \(kvno \d/);
  await expect(accept(token, both, { serviceNames: [web.spn] })).rejects.toThrow('another service');
  token.write(web.host, token.indexOf(other.host));
  await expect(accept(token, both, { serviceNames: [web.spn] })).rejects.toThrow('does not decrypt');
});

test('the previous password serves during a rotation', async () => {
  const service = await createKerberosComputer();
  const before = await mitClient(alice, service.target);
  const password = 'Next-Passw0rd';
  await ldbModify(modifyRecord(service.dn, 'replace', { unicodePwd: unicodePwd(password) }));
  const after = await mitClient(await kinit(USERS.bob), service.target);
  const rotating = keysOf(service, { password, previousPassword: service.password });
  expect((await accept(before.token, rotating)).client.name).toBe('alice');
  expect((await accept(after.token, rotating)).client.name).toBe('bob');
  await expect(accept(before.token, keysOf(service, { password }))).rejects.toMatchObject({
    code: 'STATUS_INVALID_CREDENTIALS',
    message: expect.stringMatching(/service\.password.*salt/),
  });
});

test('the salt can be given', async () => {
  const { token } = await mitClient(alice, web.target);
  await expect(accept(token, keysOf(web, { account: 'RENAMED$' }))).rejects.toThrow(
    'CORP.TESThostrenamed.corp.test',
  );
  await accept(token, keysOf(web, { account: 'RENAMED$', salt: `CORP.TESThost${web.host}` }));
});

test('an RC4 ticket is refused with the setting to change', async () => {
  const service = await createKerberosComputer(ENCRYPTION.rc4);
  const { token } = await mitClient(alice, service.target);
  await expect(accept(token, keysOf(service))).rejects.toThrow(/RC4.*msDS-SupportedEncryptionTypes/);
});

test('a replay is refused, even relabelled, and only an accepted authenticator is noted', async () => {
  const { token } = await mitClient(alice, web.target);
  const replayCache = new MemoryReplayCache();
  const remember = vi.spyOn(replayCache, 'remember');
  await expect(accept(token, keysOf(other), { replayCache })).rejects.toThrow('another service');
  expect(remember).not.toHaveBeenCalled();
  await accept(token, keys, { replayCache });
  expect(remember).toHaveBeenCalledWith(expect.any(String), expect.any(Number), 'ALICE@CORP.TEST');
  expect(remember.mock.calls[0][1]).toBeGreaterThan(SKEW);
  token.write('http', token.indexOf('HTTP'));
  await expect(accept(token, keys, { replayCache })).rejects.toThrow('replay');
  await expect(
    accept(token, keys, { replayCache: new MemoryReplayCache({ maxEntries: 0 }) }),
  ).rejects.toThrow('full');
});

test.each([
  [48 * 3600, /expired \d+ seconds ago/],
  [-3600, /not yet valid/],
  [1500, /skew.* 1\d{3} seconds behind.*300 seconds/],
])('a clock that is %i seconds on refuses with %s', async (seconds, message) => {
  const { token } = await mitClient(alice, web.target);
  await expect(accept(token, keys, { now: () => Date.now() + seconds * 1000 })).rejects.toThrow(message);
});

test("the client's channel bindings and target are put to the check", async () => {
  const bindings = Buffer.from('tls-server-end-point:abc');
  const { token } = await mitClient(alice, web.target, { channelBindings: bindings.toString('base64') });
  const checkBindings = vi.fn(() => {
    throw new Error('Refused');
  });
  await expect(accept(token, keys, { checkBindings })).rejects.toThrow('Refused');
  expect(checkBindings).toHaveBeenCalledWith({
    bindingsHash: hashChannelBindings(bindings),
    targetName: web.spn,
  });
});
