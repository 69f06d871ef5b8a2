import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { HttpSecurityService, MemoryHandshakeStore } from '@secprov/http-middleware';
import { NtlmMechanism } from '@secprov/ntlm';
import { describeNegotiateToken } from '@secprov/spnego';
import { createProvider, NtlmSecurityProvider, PasswordCredential, SpnegoSecurityProvider } from 'secprov';
import { describe, expect, onTestFinished, test } from 'vitest';
import { recordingLogger } from '../packages/core/test/recording-logger.js';
import { scratchFile } from '../packages/core/test/scratch-file.js';
import { element, fields, integer, octets, Tag } from '../packages/kerberos/src/der/index.js';
import { makeLogon } from '../packages/kerberos/test/made-pacs.js';
import { makeKeytab, makeRequest, randomKey, SPN } from '../packages/kerberos/test/made-tickets.js';
import { ALICE, fakeControllers } from '../packages/msrpc/test/fake-controller.js';
import { Oid } from '../packages/spnego/src/negotiation/mechanisms.js';
import {
  decodeToken,
  encodeInit,
  encodeMechList,
  encodeResponse,
  NegState,
} from '../packages/spnego/src/negotiation/tokens.js';
import { element as chainElement } from './support/provider-contract.js';

const APPLE_FLAGS = 0x6288_0205;
const BOB = { name: 'bob', password: 'Bob-Passw0rd', rid: 1101, groups: [] };
const NEGOEX_FIRST = [Oid.NEGOEX, Oid.NTLM];
const WINDOWS = [Oid.LEGACY_KERBEROS, Oid.KERBEROS, Oid.NEGOEX, Oid.NTLM];
const key = randomKey(18);
const keytab = (...entries) => ({ 'kerberos.keytab.path': scratchFile(makeKeytab(...entries), 'keytab') });
const init = (list, token) => encodeInit(encodeMechList(list), token);
const text = (token) => JSON.stringify(describeNegotiateToken(token));

/** A process. Its function sends a token, on a new connection unless it is given one. */
function serve(properties, options = {}) {
  const logger = recordingLogger();
  const provider = createProvider(properties, { logger });
  const service = new HttpSecurityService({ provider, properties, logger, ...options });
  onTestFinished(() => Promise.all([service.close(), provider.close()]));
  async function send(token, socket = {}) {
    const headers = { authorization: `Negotiate ${Buffer.from(token).toString('base64')}` };
    const decision = await service.handle({ method: 'GET', url: '/', headers, socket });
    const offers = [decision.headers['WWW-Authenticate'] ?? []].flat();
    const answer = offers[0]?.split(' ')[1];
    const reply = answer && Buffer.from(answer, 'base64');
    return { status: decision.status ?? 200, name: decision.user?.name, offers, reply };
  }
  return Object.assign(send, { warnings: () => logger.entries.filter((entry) => entry.level === 'warn') });
}

async function member(more = {}) {
  const { properties } = await fakeControllers({ users: [ALICE, BOB] });
  return { ...properties, 'provider.classname': 'spnego', ...keytab(key), ...more };
}

/** The NTLM legs of a client that has sent `list`. */
function ntlmClient({ name, password }, list, properties = {}) {
  const provider = new NtlmSecurityProvider(properties, {
    credential: new PasswordCredential(name, password),
  });
  const ntlm = new NtlmMechanism(() => provider.lendToMechanisms());
  const mechList = encodeMechList(list);
  const negotiate = async () => (await ntlm.initiate()).token;
  return {
    negotiate,
    second: async () => encodeResponse({ mechToken: await negotiate() }),
    async last({ reply }, { mic = true } = {}) {
      const { token } = await ntlm.initiate(decodeToken(reply).mechToken);
      return encodeResponse({ mechToken: token, mechListMic: mic ? ntlm.getMic(mechList) : undefined });
    },
    verifies: ({ reply }) => ntlm.verifyMic(mechList, decodeToken(reply).mechListMic),
  };
}

describe('NTLM inside SPNEGO with a MIC and no mechListMIC (RFC 4178 5)', () => {
  test.each([
    [200, "Apple's flags, which do not sign", { 'ntlmssp.flags': APPLE_FLAGS }],
    [401, 'signing', {}],
  ])('gets %i with %s, as first choice or not', async (status, _, flags) => {
    const send = serve(await member());
    const only = ntlmClient(ALICE, [Oid.NTLM], flags);
    const challenge = await send(init([Oid.NTLM], await only.negotiate()));
    expect((await send(await only.last(challenge, { mic: false }))).status).toBe(status);

    const [later, socket] = [ntlmClient(ALICE, NEGOEX_FIRST, flags), {}];
    await send(init(NEGOEX_FIRST), socket);
    const last = await later.last(await send(await later.second(), socket), { mic: false });
    expect((await send(last, socket)).status).toBe(status);
  });

  test('is refused if somebody in between has turned signing off', async () => {
    const [send, client] = [serve(await member()), ntlmClient(ALICE, [Oid.NTLM])];
    const negotiate = await client.negotiate();
    negotiate[12] &= ~0x30;
    const last = await client.last(await send(init([Oid.NTLM], negotiate)), { mic: false });
    expect((await send(last)).status).toBe(401);
    expect(send.warnings().at(-1).reason).toMatch(/its MIC is wrong/);
  });
});

describe('a client that lists NEGOEX first (RFC 4178 3.2)', () => {
  const asChain = (properties) => ({
    'provider.classname': 'chain',
    'chain.names': 'a',
    ...chainElement('a', properties),
  });

  test.each([
    ['a provider', (properties) => properties],
    ['a chain', asChain],
  ])('logs on to %s with each leg on a new connection to another process', async (_, shape) => {
    const [properties, handshakeStore] = [shape(await member()), new MemoryHandshakeStore()];
    const [one, two, three] = [1, 2, 3].map(() => serve(properties, { handshakeStore }));
    const client = ntlmClient(ALICE, NEGOEX_FIRST);
    await one(init(NEGOEX_FIRST, Buffer.from('NEGOEXTS')));
    const last = await client.last(await two(await client.second()));
    const response = await three(last);
    expect([response.name, client.verifies(response)]).toEqual(['alice', true]);
    expect((await one(last)).status).toBe(401);
  });

  test('shares a connection with another user, and each ends as themselves', async () => {
    const [send, socket] = [serve(await member()), {}];
    const bobsList = [Oid.NEGOEX, Oid.IAKERB, Oid.NTLM];
    const [alice, bob] = [ntlmClient(ALICE, NEGOEX_FIRST), ntlmClient(BOB, bobsList)];
    await send(init(NEGOEX_FIRST), socket);
    await send(init(bobsList), socket);
    const forAlice = await send(await alice.second(), socket);
    const forBob = await send(await bob.second(), socket);
    expect((await send(await alice.last(forAlice), socket)).name).toBe('alice');
    expect((await send(await bob.last(forBob), socket)).name).toBe('bob');
  });

  test.each([
    ['missing', NEGOEX_FIRST, false],
    ['wrong', ['2a0304', Oid.NTLM], true],
  ])('is refused on a new connection if its mechListMIC is %s', async (fault, list, mic) => {
    const [send, client] = [serve(await member()), ntlmClient(ALICE, list)];
    expect((await send(await client.last(await send(await client.second()), { mic }))).status).toBe(401);
    expect(send.warnings().at(-1).reason).toContain(`mechListMIC is ${fault}`);
  });

  test('is refused if Kerberos was struck from the list that came on its connection', async () => {
    const [send, socket, client] = [serve(await member()), {}, ntlmClient(ALICE, WINDOWS)];
    await send(init(NEGOEX_FIRST), socket);
    const last = await client.last(await send(await client.second(), socket));
    expect((await send(last, socket)).status).toBe(401);
  });

  test('cannot leave out its first token outside HTTP, or where NTLM is not allowed', async () => {
    const properties = await member();
    const second = await ntlmClient(ALICE, NEGOEX_FIRST).second();
    const provider = new SpnegoSecurityProvider(properties);
    onTestFinished(() => provider.close());
    await expect(provider.fork().acceptSecContext(second)).rejects.toThrow('does not follow');
    expect((await serve({ ...properties, 'spnego.mechanisms': 'kerberos' })(second)).offers).toEqual([
      'Negotiate',
    ]);
  });
});

describe('a ticket that cannot be used', () => {
  const UNUSABLE = [
    ['is RC4', () => makeRequest(randomKey(23)), /RC4/],
    ['has an RC4 session key', () => makeRequest(key, { sessionKey: randomKey(23) }), /RC4/],
    ['has another key', () => makeLogon(randomKey(18)), /does not decrypt/],
    ['has expired', () => makeLogon(key, { issued: Date.now() - 7_200_000 }), /expired/],
    ['has no PAC', () => makeLogon(key, { pac: false }), /no PAC/],
  ];

  test.each(UNUSABLE)('leads to NTLM if it %s, and the log has the cause', async (_, ticket, cause) => {
    const send = serve(await member());
    for (const socket of [{}, undefined]) {
      const client = ntlmClient(BOB, WINDOWS);
      const { reply } = await send(init(WINDOWS, ticket()), socket);
      expect(decodeToken(reply)).toMatchObject({ negState: NegState.REQUEST_MIC, supportedMech: Oid.NTLM });
      const response = await send(await client.last(await send(await client.second(), socket)), socket);
      expect([response.name, client.verifies(response)]).toEqual(['bob', true]);
    }
    expect(send.warnings().at(-1).reason).toMatch(cause);
  });

  test.each([
    ['spnego.mechanisms', { 'spnego.mechanisms': 'kerberos' }, WINDOWS],
    ['the client', {}, [Oid.KERBEROS]],
  ])('is refused where %s leaves NTLM out', async (_, more, list) => {
    const response = await serve(await member(more))(init(list, makeLogon(randomKey(18))));
    expect([response.status, response.reply]).toEqual([401, undefined]);
  });

  test('is not one that was replayed or changed', async () => {
    const [send, token] = [serve(await member()), init(WINDOWS, makeLogon(key))];
    expect((await send(token)).status).toBe(200);
    for (const each of [token, init(WINDOWS, makeLogon(key, { pac: { key: randomKey(18) } }))])
      expect((await send(each)).offers).toEqual(['Negotiate', 'NTLM']);
  });
});

test('a client whose clock is off is told our time once, and may try again ([MS-KILE] 3.4.5)', async () => {
  const send = serve(await member());
  const late = () => makeRequest(key, { ctime: Date.now() - 600_000 });
  const { status, reply, offers } = await send(init(WINDOWS, late()));
  expect([status, offers[1], decodeToken(reply).negState]).toEqual([401, 'NTLM', NegState.INCOMPLETE]);
  expect(text(reply)).toContain('KRB_AP_ERR_SKEW (37)');
  expect(Buffer.from(reply).toString('hex')).toMatch(/3005a103020102$/);
  expect(send.warnings().at(-1)).toMatchObject({ reason: expect.stringMatching(/Clock skew/) });
  expect((await send(encodeResponse({ mechToken: late() }))).reply).toBeUndefined();
  expect((await send(encodeResponse({ mechToken: makeLogon(key) }))).name).toBe('alice');
});

test.each([
  ['nobody for a ticket that stays closed', () => makeLogon(randomKey(18)), undefined],
  ['the user of an expired ticket', () => makeLogon(key, { issued: 0 }), 'alice@MADE.TEST'],
  ['the user of a ticket without a PAC', () => makeLogon(key, { pac: false }), 'alice@MADE.TEST'],
])('the log and the diagnostics name %s', async (_, ticket, name) => {
  const published = [];
  const listen = ({ claimedName }) => published.push(claimedName);
  subscribe('secprov:failure', listen);
  onTestFinished(() => unsubscribe('secprov:failure', listen));
  const properties = await member();
  for (const each of [
    properties,
    { 'provider.classname': 'chain', 'chain.names': 'a', ...chainElement('a', properties) },
  ]) {
    const send = serve(each);
    await send(ticket());
    expect(send.warnings().at(-1)).toMatchObject({ message: 'Logon refused', claimedName: name });
  }
  expect(published).toEqual([name, name]);
});

test('an NTLM client cannot keep its user out of the log with a domain that looks like a realm', async () => {
  const published = [];
  const listen = ({ claimedName }) => published.push(claimedName);
  subscribe('secprov:failure', listen);
  onTestFinished(() => unsubscribe('secprov:failure', listen));
  const [send, name] = [serve(await member()), '@MADE\\alice'];
  const client = ntlmClient({ name, password: 'a guess' }, [Oid.NTLM]);
  await send(await client.last(await send(init([Oid.NTLM], await client.negotiate()))));
  expect([send.warnings().at(-1).claimedName, ...published]).toEqual([name, name]);
});

test('outside HTTP, a new fork takes the ticket that follows a skew error ([MS-KILE] 3.4.5)', async () => {
  const provider = new SpnegoSecurityProvider(keytab(key));
  onTestFinished(() => provider.close());
  const late = init(WINDOWS, makeRequest(key, { ctime: Date.now() - 600_000 }));
  const error = await provider
    .fork()
    .acceptSecContext(late)
    .catch((thrown) => thrown);
  expect(text(error.replyToken)).toContain('KRB_AP_ERR_SKEW');
  const [context, again] = [provider.fork(), encodeResponse({ mechToken: makeLogon(key) })];
  await context.acceptSecContext(again);
  expect(context.getIdentity()).toBe('MADE\\alice');
  await expect(provider.fork().acceptSecContext(again)).rejects.toThrow('replay');
});

test("a refusal lists the keytab's names where there is a password too", async () => {
  const send = serve(await member());
  await send(makeLogon(randomKey(18)));
  expect(send.warnings().at(-1).reason).toContain(`The keytab is for ${SPN}`);
});

describe('with a keytab alone', () => {
  const named = (principal, each = key) => ({ ...each, principal });
  async function accept(properties, token, options) {
    const provider = new SpnegoSecurityProvider(properties, options);
    onTestFinished(() => provider.close());
    await provider.acceptSecContext(token);
    return provider;
  }

  test('a ticket for an alias is taken under any of its keys', async () => {
    const entries = keytab(named('HTTP/other', randomKey(18)), named('HTTP/real'));
    expect((await accept(entries, makeLogon(key))).getIdentity()).toBe('MADE\\alice');
  });

  test("bindings.targetSpns lets an alias have one account's key, and lists the names of several", async () => {
    const only = { 'bindings.targetSpns': SPN };
    const one = keytab(named('host/real'), named('HTTP/real'));
    expect((await accept({ ...only, ...one }, makeLogon(key))).getIdentity()).toBe('MADE\\alice');
    const two = keytab(named('HTTP/real', randomKey(18)), named('HTTP/other'));
    await expect(accept({ ...only, ...two }, makeLogon(key))).rejects.toThrow(
      'The keytab is for HTTP/real, HTTP/other',
    );
  });

  test('an authenticator without a checksum has no flags and no bindings ([MS-KILE] 3.4.5)', async () => {
    const properties = { ...keytab(key), 'kerberos.requirePac': false };
    const token = () => makeRequest(key, { checksum: undefined });
    const context = await accept(properties, token());
    expect([(await context.getAccount()).name, context.getFlag('integrity')]).toEqual(['alice', false]);
    await expect(
      accept({ ...properties, 'bindings.policy': 'required' }, token(), {
        channelBindings: Buffer.from('ours'),
      }),
    ).rejects.toMatchObject({ code: 'STATUS_BAD_BINDINGS' });
  });

  test("a foreign principal has a domain account's PAC only if its realm is mapped ([MS-KILE] 3.3.5.7.2)", async () => {
    const properties = { ...keytab(key), 'domain.netbios.name': 'MADE' };
    const token = () => makeLogon(key, { realm: 'MIT.TEST' });
    const context = await accept({ ...properties, 'kerberos.mappedRealms': 'mit.test' }, token());
    expect(await context.getAccount()).toMatchObject({
      name: 'alice',
      domain: 'MADE',
      dnsDomain: 'made.test',
    });
    for (const more of [{}, { 'kerberos.mappedRealms': 'OTHER.TEST' }])
      await expect(accept({ ...properties, ...more }, token())).rejects.toThrow('a user of another domain');
  });
});

describe('a description names', () => {
  const oid = (hex) => element(Tag.OID, Buffer.from(hex, 'hex'));
  const string = (value) => element(Tag.GENERAL_STRING, Buffer.from(value));
  const userToUser = (id, message) => element(0x60, oid(Oid.USER_TO_USER), Buffer.of(id, 0), message);

  test('a NegTokenInit2 ([MS-SPNG] 2.2.1)', () => {
    const hints = fields(string('not_defined_in_RFC4178@please_ignore'));
    const body = fields(encodeMechList(WINDOWS), undefined, undefined, hints, octets(Buffer.alloc(8)));
    expect(text(element(0x60, oid(Oid.SPNEGO), element(0xa0, body)))).toMatch(
      /NegTokenInit2.*NEGOEX.*please_ignore.*MIC/,
    );
  });

  test('user-to-user tokens, bare or inside SPNEGO', () => {
    const name = fields(integer(1), element(Tag.SEQUENCE, string('bob')));
    const request = userToUser(4, fields(integer(5), integer(16), name, string('MADE.TEST')));
    for (const token of [request, init([Oid.USER_TO_USER], request)])
      expect(text(token)).toMatch(/user-to-user.*KERB-TGT-REQUEST.*bob.*MADE.TEST/);
    expect(text(userToUser(4, fields(integer(5), integer(17), octets(Buffer.alloc(9)))))).toContain(
      'KERB-TGT-REPLY',
    );
    expect(text(userToUser(1, makeRequest(key, { apOptions: 0x4000_0000 })))).toMatch(
      /user-to-user.*AP-REQ.*use-session-key/,
    );
  });
});
