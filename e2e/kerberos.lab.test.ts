import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { NetlogonClient } from '@secprov/msrpc';
import express from 'express';
import { PasswordCredential } from 'secprov';
import { sso } from 'secprov/express';
import { SaslServer } from 'secprov/sasl';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { USERS } from '../lab/index.js';
import { createKerberosComputer, createKerberosUser, exportKeytab, kinit } from '../lab/kerberos.js';
import { ownAddress } from '../lab/own-server.js';
import { failure } from '../packages/core/test/failure.js';
import { recordingLogger } from '../packages/core/test/recording-logger.js';
import { readApRequest } from '../packages/kerberos/src/ap-request.js';
import { Usage } from '../packages/kerberos/src/crypto/key-derivation.js';
import { ServiceKeys } from '../packages/kerberos/src/index.js';
import { contexts, exchange, MODES } from '../packages/ntlm/test/peer-exchange.js';
import { Oid } from '../packages/spnego/src/negotiation/mechanisms.js';
import {
  decodeToken,
  encodeInit,
  encodeMechList,
  encodeResponse,
  NegState,
} from '../packages/spnego/src/negotiation/tokens.js';
import { listen } from './client-setup.js';
import { firstToken, logOn, mit, propertiesOf, provider, send } from './kerberos-setup.js';
import { domainGroups } from './support/domain.js';

const [computer, alice] = await Promise.all([createKerberosComputer(), kinit(USERS.alice)]);
const properties = propertiesOf(computer);
const ticket = (options) => firstToken(alice, computer, options);
const BARE = { mechanism: 'kerberos' };
const HOUR = 3_600_000;

/** A token whose ticket was changed by somebody who has the service's key. */
async function forged(change) {
  const token = await ticket(BARE);
  const { ticket: sealed } = readApRequest(token);
  const keys = new ServiceKeys({
    account: computer.sAMAccountName,
    realm: 'corp.test',
    password: computer.password,
  });
  const { key, plain } = await keys.open(sealed);
  change(plain);
  token.set(key.encrypt(Usage.TICKET, randomBytes(16), plain), token.indexOf(sealed.encPart.cipher));
  return token;
}

test("the account is NTLM's, in every canonical form, and later logons ask no controller", async () => {
  const parent = provider(properties);
  const [kerberos, ntlm] = [await logOn(parent, ticket()), parent.fork()];
  await ntlm.authenticate(new PasswordCredential('CORP\\alice', USERS.alice.password));
  const described = async (context) => {
    const { groups, groupNames, ...account } = await context.getAccount();
    const identities = [0, 2, 3, 4].map((form) => {
      context.setProperty('account.canonicalForm', form);
      return context.getIdentity();
    });
    return { ...account, identities, groups: domainGroups(groups).map((sid) => [sid, groupNames[sid]]) };
  };
  expect(await described(kerberos)).toEqual(await described(ntlm));
  const calls = ['logon', 'lookupSids', 'getDomains'].map((name) => vi.spyOn(NetlogonClient.prototype, name));
  onTestFinished(() => vi.restoreAllMocks());
  expect((await (await logOn(parent, ticket())).getAccount()).isMemberOf('Staff')).toBe(true);
  expect(calls.flatMap((call) => call.mock.calls)).toEqual([]);
});

test.each(['down', 'frozen'])('logons go on with the controller %s', async (state) => {
  const bindstr = ownAddress();
  const server = createServer((socket) => socket.on('error', () => {}).resume());
  if (state === 'frozen') await once(server.listen(135, bindstr), 'listening');
  onTestFinished(() => void server.close());
  // A logon that waited for the frozen controller would outlast the test.
  const parent = provider({ ...properties, bindstr, 'authority.timeout': 600_000, 'log.level': 0 });
  for (const token of await Promise.all([ticket(), ticket()])) {
    const account = await (await logOn(parent, token)).getAccount();
    expect(account).toMatchObject({ name: 'alice', domain: 'CORP', membership: 'unnamed' });
    expect(() => account.isMemberOf('Staff')).toThrow(failure('AUTHORITY_UNAVAILABLE'));
  }
});

describe.each(['spnego', 'kerberos'])("MIT's %s", (mechanism) => {
  test.each(MODES)(
    'messages: confidentiality $confidentiality, state moved $moved',
    async ({ confidentiality, moved }) => {
      const peer = mit(alice, computer, { mechanism, confidentiality });
      const ours = contexts(provider({ ...properties, 'flags.confidentiality': confidentiality }), moved);
      await peer.call('step', await ours().acceptSecContext(await peer.call('step')));
      expect([peer.complete, ours().getFlag('confidentiality')]).toEqual([true, confidentiality]);
      await exchange(ours, peer);
    },
  );
});

test("Microsoft's legacy OID is echoed", async () => {
  const token = encodeInit(encodeMechList([Oid.LEGACY_KERBEROS, Oid.KERBEROS, Oid.NTLM]), await ticket(BARE));
  expect(decodeToken(await provider(properties).acceptSecContext(token))).toMatchObject({
    negState: NegState.COMPLETED,
    supportedMech: Oid.LEGACY_KERBEROS,
  });
});

describe('Kerberos as the second choice', () => {
  const list = encodeMechList(['2b06010401823702021e', Oid.KERBEROS]);

  async function finish(signed) {
    const [peer, ours] = [mit(alice, computer, BARE), contexts(provider(properties), true)];
    expect(decodeToken(await ours().acceptSecContext(encodeInit(list))).negState).toBe(NegState.REQUEST_MIC);
    const reply = decodeToken(
      await ours().acceptSecContext(encodeResponse({ mechToken: await peer.call('step') })),
    );
    expect([reply.negState, reply.mechListMic.length, ours().getIdentity()]).toEqual([
      NegState.INCOMPLETE,
      28,
      undefined,
    ]);
    await peer.call('step', reply.mechToken);
    const mechListMic = signed && (await peer.call('sign', signed)).subarray(0, -signed.length);
    await ours().acceptSecContext(encodeResponse({ mechListMic }));
    return [ours().getIdentity(), String(ours().unwrap(await peer.call('wrap', Buffer.from('hello'))))];
  }

  test("completes with the client's mechListMIC", async () => {
    expect(await finish(list)).toEqual(['CORP\\alice', 'hello']);
  });

  test('is refused without it, or if the list was changed', async () => {
    await expect(finish(undefined)).rejects.toThrow(failure('INVALID_TOKEN', /mechListMIC is missing/));
    await expect(finish(encodeMechList([Oid.KERBEROS]))).rejects.toThrow(
      failure('INVALID_TOKEN', /mechListMIC is wrong/),
    );
  });
});

describe('refusals', () => {
  const refusal = (parent, token, code, reason) =>
    expect(logOn(parent, token)).rejects.toThrow(failure(code, reason));

  test('a replay, and a cache that cannot promise', async () => {
    const [parent, token] = [provider(properties), await ticket()];
    await logOn(parent, token);
    await refusal(parent, token, 'INVALID_TOKEN', /replay/);
    const replayCache = { remember: () => Promise.reject(new Error('full')) };
    await refusal(provider(properties, { replayCache }), token, 'AUTHORITY_UNAVAILABLE');
  });

  test('an expired ticket, and state that has outlived its ticket', async () => {
    const short = await kinit(USERS.alice, ['-l', '1h']);
    const later = provider(properties, { now: () => Date.now() + 2 * HOUR });
    await refusal(later, firstToken(short, computer), 'INVALID_TOKEN', /expired/);
    const state = (await logOn(provider(properties), firstToken(short, computer))).exportState({
      keys: false,
    });
    expect(() => later.importState(state)).toThrow(failure('INVALID_STATE', /ticket/));
  });

  test('a name that is not in bindings.targetSpns, and the bindings of another channel', async () => {
    const named = (spn) =>
      provider({ ...properties, 'bindings.targetSpns': spn }, { channelBindings: Buffer.from('ours') });
    const bound = (text) => ticket({ channelBindings: Buffer.from(text).toString('base64') });
    expect((await logOn(named(computer.spn), bound('ours'))).isComplete()).toBe(true);
    await refusal(named('HTTP/else.corp.test'), bound('ours'), 'INVALID_TOKEN', /another service/);
    await refusal(named(computer.spn), bound('theirs'), 'BAD_BINDINGS');
  });

  test('a changed PAC', async () => {
    const token = forged((plain) => plain.write('b', plain.indexOf(Buffer.from('alice', 'utf16le'))));
    await refusal(provider(properties), token, 'INVALID_TOKEN', /PAC/);
  });

  test('no PAC, unless that is allowed', async () => {
    // The PAC's type, 128, becomes one that means nothing.
    const token = await forged((plain) =>
      plain.writeUInt8(0x7f, plain.indexOf('a00402020080', 0, 'hex') + 4),
    );
    await refusal(provider(properties), token, 'INVALID_CREDENTIALS', /no PAC/);
    const context = await logOn(provider({ ...properties, 'kerberos.requirePac': false }), token);
    expect(await context.getAccount()).toMatchObject({
      name: 'alice',
      domain: 'CORP',
      sid: undefined,
      membership: 'unknown',
    });
  });
});

test('over HTTP, the log says why a changed PAC, a changed list and an expired ticket were refused', async () => {
  let ahead = 0;
  const logger = recordingLogger();
  const auth = sso({ provider: provider(properties, { now: () => Date.now() + ahead }), logger });
  onTestFinished(() => auth.close());
  const { url } = await listen(express().use(auth));
  async function expectRefusal(token, reason) {
    expect((await send(url, await token)).status).toBe(401);
    expect(logger.entries.at(-1)).toMatchObject({
      message: 'Logon refused',
      reason: expect.stringMatching(reason),
    });
  }
  await expectRefusal(
    forged((plain) => plain.write('b', plain.indexOf(Buffer.from('alice', 'utf16le')))),
    /PAC/,
  );

  const credential = new PasswordCredential('CORP\\alice', USERS.alice.password);
  const client = provider({ 'provider.classname': 'spnego' }, { credential });
  const { mechToken } = decodeToken(await client.initSecContext());
  const { headers } = await send(url, encodeInit(encodeMechList([Oid.NTLM, Oid.KERBEROS]), mechToken));
  const challenge = Buffer.from(headers.get('www-authenticate').split(' ')[1], 'base64');
  await expectRefusal(client.initSecContext(challenge), /mechanism list/);

  ahead = 48 * HOUR;
  await expectRefusal(ticket(), /expired/);
});

test('a user account, a keytab and the previous password each open a ticket', async () => {
  const user = await createKerberosUser();
  const keytab = { 'provider.classname': 'spnego', 'kerberos.keytab.path': await exportKeytab(computer.spn) };
  const rotated = {
    ...properties,
    'service.password': 'the next one',
    'service.password.previous': computer.password,
    'log.level': 0,
  };
  for (const [own, service, schemes] of [
    [propertiesOf({ ...user, principal: user.upn }), user, ['Negotiate']],
    [keytab, computer, ['Negotiate']],
    [rotated, computer, ['Negotiate', 'NTLM']],
  ]) {
    const context = await logOn(provider(own), firstToken(alice, service));
    expect([context.getIdentity(), context.getHttpSchemes()]).toEqual(['CORP\\alice', schemes]);
  }
});

test('SASL GSS-SPNEGO', async () => {
  const [peer, server] = [mit(alice, computer), new SaslServer(provider(properties))];
  await peer.call('step', await server.start('GSS-SPNEGO', await peer.call('step')));
  expect([server.account.name, server.qop]).toEqual(['alice', 'auth-conf']);
  const received = server.unwrap(await peer.call('wrap', Buffer.from('there and back')));
  expect(String(await peer.call('unwrap', server.wrap(received)))).toBe('there and back');
});
