import { readFileSync } from 'node:fs';
import { NtlmMechanism } from '@secprov/ntlm';
import { createProvider, PasswordCredential, SpnegoSecurityProvider } from 'secprov';
import { SaslClient, SaslServer } from 'secprov/sasl';
import { describe, expect, test } from 'vitest';
import { failure } from '../packages/core/test/failure.js';
import { scratchFile } from '../packages/core/test/scratch-file.js';
import { describeVouched } from '../packages/domain/src/vouched-account.js';
import { initiator, LOCAL } from '../packages/ntlm/test/handshake.js';
import { Oid } from '../packages/spnego/src/negotiation/mechanisms.js';
import {
  decodeToken,
  encodeInit,
  encodeMechList,
  encodeResponse,
  NegState,
} from '../packages/spnego/src/negotiation/tokens.js';
import { ALICE, client, ourService } from './client-setup.js';
import { element } from './support/provider-contract.js';

const NEGOEX = '2b06010401823702021e';
const credential = new PasswordCredential('CORP\\alice', 'Alice-Passw0rd');
const local = new SpnegoSecurityProvider(LOCAL);
const wrapping = () => new SpnegoSecurityProvider({}, { credential });
const COMPUTER = {
  bindstr: 'corp.test',
  'service.acctname': 'WEB1$@corp.test',
  'service.password': 'a password',
};
const USER = { 'service.acctname': 'web@corp.test', 'service.password': 'a password' };
const change = (token, fields) => encodeResponse({ ...decodeToken(token), ...fields });

/** Runs the four tokens. `tamper` may replace each, by its number. */
async function handshake(tamper = {}, server = local.fork(), ours = wrapping()) {
  const pass = (token, number) => tamper[number]?.(token) ?? token;
  const challenge = await server.acceptSecContext(pass(await ours.initSecContext(), 1));
  const last = await server.acceptSecContext(pass(await ours.initSecContext(pass(challenge, 2)), 3));
  await ours.initSecContext(pass(last, 4));
}

describe('configuration', () => {
  test.each([
    [COMPUTER, ['Negotiate', 'NTLM']],
    [LOCAL, ['Negotiate', 'NTLM']],
    [{}, ['Negotiate', 'NTLM']],
    [{ ...COMPUTER, 'spnego.mechanisms': 'Kerberos' }, ['Negotiate']],
    [USER, ['Negotiate']],
    [{ ...USER, 'service.acctname': 'CORP\\web', bindstr: 'corp.test' }, ['Negotiate']],
  ])('%o offers %o', async (properties, schemes) => {
    const provider = createProvider({
      ...properties,
      'provider.classname': 'jespa.spnego.SpnegoSecurityProvider',
    });
    expect(provider.getHttpSchemes()).toEqual(schemes);
    await provider.close();
  });

  test.each([
    [{ ...LOCAL, 'spnego.mechanisms': 'kerberos' }, /kerberos needs/],
    [{ ...USER, 'spnego.mechanisms': 'kerberos, ntlm' }, /ntlm needs/],
    [{ ...USER, 'kerberos.keytab.path': '/no/such/keytab' }, /kerberos.keytab.path: cannot be read/],
    [{ ...COMPUTER, 'service.acctname': 'CORP\\WEB1$', bindstr: '127.0.0.1' }, /domain.dns.name: is needed/],
    [{ ...USER, 'kerberos.skwe': 1 }, /did you mean kerberos.skew/],
  ])('%o is refused', (properties, message) => {
    expect(() => new SpnegoSecurityProvider(properties)).toThrow(failure('INVALID_CONFIGURATION', message));
  });

  test('the previous password is a secret, like the present one', () => {
    const file = scratchFile('service.password.previousHunter2\n');
    expect(() => new SpnegoSecurityProvider(file)).toThrow(
      failure('INVALID_CONFIGURATION', /^(?!.*Hunter2)/s),
    );
  });
});

describe('negotiation', () => {
  test('raw NTLM is answered with raw NTLM', async () => {
    const [ntlm, server] = [initiator(), local.fork()];
    const last = await server.acceptSecContext(
      await ntlm.initSecContext(await server.acceptSecContext(await ntlm.initSecContext())),
    );
    expect([last, server.getIdentity()]).toEqual([undefined, 'CORP\\alice']);
  });

  test.each([
    [
      'a longer mechanism list',
      { 1: (t) => encodeInit(encodeMechList([Oid.NTLM, NEGOEX]), decodeToken(t).mechToken) },
      /is wrong/,
    ],
    ["the client's MIC removed", { 3: (t) => change(t, { mechListMic: undefined }) }, /is missing/],
    ['the wrapping removed from the last leg', { 3: (t) => decodeToken(t).mechToken }, /does not follow/],
    [
      'a mechanism that was not offered',
      { 2: (t) => change(t, { supportedMech: Oid.KERBEROS }) },
      /not offered/,
    ],
    ["the server's MIC removed", { 4: (t) => change(t, { mechListMic: undefined }) }, /is missing/],
    ["the server's MIC changed", { 4: (t) => change(t, { mechListMic: Buffer.alloc(16) }) }, /is wrong/],
  ])('%s is refused', async (_, tamper, message) => {
    await expect(handshake(tamper)).rejects.toThrow(failure('INVALID_TOKEN', message));
  });

  test('an unknown first choice is skipped with its token, and the MIC is asked for', async () => {
    const list = encodeMechList([NEGOEX, Oid.NTLM]);
    const [ntlm, server] = [new NtlmMechanism(() => initiator().lendToMechanisms()), local.fork()];
    expect(decodeToken(await server.acceptSecContext(encodeInit(list, Buffer.from('NEGOEXTS'))))).toEqual({
      form: 'response',
      negState: NegState.REQUEST_MIC,
      supportedMech: Oid.NTLM,
    });
    const second = encodeResponse({ mechToken: (await ntlm.initiate()).token });
    expect(local.placeToken(second)).toEqual({ first: false, handshakeId: undefined, mayOpen: true });
    const { token: mechToken } = await ntlm.initiate(
      decodeToken(await server.acceptSecContext(second)).mechToken,
    );
    const third = encodeResponse({ mechToken, mechListMic: ntlm.getMic(list) });
    expect([local.placeToken(third).handshakeId, local.peekName(third)]).toEqual([
      server.getHandshakeId(),
      'CORP\\alice',
    ]);
    expect(ntlm.verifyMic(list, decodeToken(await server.acceptSecContext(third)).mechListMic)).toBe(true);
  });

  test('Kerberos alone refuses NTLM, raw or wrapped', async () => {
    const server = new SpnegoSecurityProvider(USER);
    for (const each of [initiator(), wrapping()]) {
      await expect(server.fork().acceptSecContext(await each.initSecContext())).rejects.toThrow(
        failure('INVALID_TOKEN', /No mechanism in common/),
      );
    }
  });

  test('Kerberos alone refuses the state of an NTLM handshake or logon', async () => {
    const secret = { 'state.secret': 'a secret that they all share' };
    const shared = { ...COMPUTER, ...secret };
    const both = new SpnegoSecurityProvider(shared);
    const strict = new SpnegoSecurityProvider({ ...shared, 'spnego.mechanisms': 'kerberos' });
    const chosen = both.fork();
    await chosen.acceptSecContext(encodeInit(encodeMechList([Oid.NTLM])));
    // A real NTLM logon, under the name of the authority that `strict` has.
    class SameAuthority extends SpnegoSecurityProvider {
      authorityName = () => strict.authorityName();
    }
    const loggedOn = new SameAuthority({ ...LOCAL, ...secret });
    await handshake({}, loggedOn);
    for (const state of [chosen.exportState(), loggedOn.exportState({ keys: false })]) {
      both.fork().importState(state);
      expect(() => strict.fork().importState(state)).toThrow(failure('INVALID_STATE', /spnego.mechanisms/));
    }
    await Promise.all([both, strict, loggedOn].map((each) => each.close()));
  });

  test('every truncation of a token is refused', async () => {
    const token = await wrapping().initSecContext();
    for (let length = 0; length < token.length; length++) {
      await expect(local.fork().acceptSecContext(token.subarray(0, length))).rejects.toThrow(
        failure('INVALID_TOKEN'),
      );
    }
  });
});

test('over HTTP, nothing in common gets the bare offers; createFetch logs on', async () => {
  const { url } = await ourService({ 'provider.classname': 'spnego' });
  const token = Buffer.from(encodeInit(encodeMechList([NEGOEX, Oid.KERBEROS]))).toString('base64');
  const { status, headers } = await fetch(url, { headers: { authorization: `Negotiate ${token}` } });
  expect([status, headers.get('www-authenticate')]).toEqual([401, 'Negotiate, NTLM']);
  const provider = new SpnegoSecurityProvider({
    'service.acctname': 'alice',
    'service.password': ALICE.password,
  });
  expect(await (await client(provider)(url)).json()).toMatchObject({ name: 'alice' });
});

test.each(['auth', 'auth-int', 'auth-conf'])('SASL with qop %s', async (qop) => {
  const [ours, server] = [new SaslClient(wrapping(), { qop }), new SaslServer(local, { qop })];
  await ours.step(await server.step(await ours.step(await server.start(ours.mechanism, await ours.step()))));
  expect([ours.mechanism, ours.qop, server.qop, server.account.name]).toEqual([
    'GSS-SPNEGO',
    qop,
    qop,
    'alice',
  ]);
});

test("a chain restarts wrapped NTLM at the user's element", async () => {
  const spnego = { ...LOCAL, 'provider.classname': 'spnego' };
  const first = { 'provider.classname': 'spnego', 'accounts.path': scratchFile('') };
  const chain = createProvider({
    'provider.classname': 'chain',
    'chain.names': 'a, b',
    ...element('a', first),
    ...element('b', spnego),
  });
  await expect(handshake({}, chain.fork())).rejects.toMatchObject({ hint: 'b' });
  const server = chain.fork({ client: { hint: 'b' } });
  await handshake({}, server);
  expect(server.getIdentity()).toBe('CORP\\alice');
});

describe('a user of a trusted realm', () => {
  const home = { netbiosName: 'CORP', dnsName: 'corp.test', sid: 'S-1-5-21-1-1-1' };
  const known = { domains: { home, all: [home] }, membership: 'named' };
  const user = {
    name: 'alice',
    realm: 'FAR.TEST',
    serviceRealm: 'CORP.TEST',
    domain: 'FAR',
    sid: 'S-1-5-21-2-2-2-1000',
  };

  test('keeps that domain', () => {
    expect(describeVouched(user, known)).toMatchObject({
      domain: 'FAR',
      dnsDomain: 'far.test',
      homeDomain: { netbiosName: 'CORP' },
    });
  });

  test.each([{ domain: 'corp' }, { domain: 'CORP.TEST' }, { sid: `${home.sid}-500` }])(
    'cannot claim %o',
    (claim) => {
      expect(() => describeVouched({ ...user, ...claim }, known)).toThrow(failure('INVALID_CREDENTIALS'));
    },
  );

  test.each([{ domain: '' }, { domain: '.' }, { domain: 'CORP\\x' }])('cannot go by %o', (claim) => {
    expect(() => describeVouched({ ...user, ...claim }, known)).toThrow(failure('INVALID_CREDENTIALS'));
  });

  test('has the name and SID that the controller lists for that realm', () => {
    const far = { netbiosName: 'FAR', dnsName: 'far.test', sid: 'S-1-5-21-2-2-2' };
    const listed = { ...known, domains: { home, all: [home, far] } };
    expect(describeVouched(user, listed).domain).toBe('FAR');
    for (const claim of [{ domain: 'OTHER' }, { sid: 'S-1-5-21-3-3-3-1000' }]) {
      expect(() => describeVouched({ ...user, ...claim }, listed)).toThrow(failure('INVALID_CREDENTIALS'));
    }
  });

  test('is refused while our own name is unknown', () => {
    expect(() => describeVouched(user, undefined)).toThrow(
      failure('INVALID_CONFIGURATION', /domain.netbios.name/),
    );
    expect(() => describeVouched(user, {})).toThrow(failure('AUTHORITY_UNAVAILABLE'));
  });
});

describe('state of format 1', () => {
  const golden = JSON.parse(
    readFileSync(new URL('../packages/spnego/test/state-v1.json', import.meta.url), 'utf8'),
  );
  const bytes = (text) => Buffer.from(text, 'base64');
  function imported({ properties, state }, now = golden.now) {
    const context = new SpnegoSecurityProvider(properties, { now: () => now });
    context.importState(bytes(state));
    return context;
  }

  test('a Kerberos context goes on, until its ticket ends', () => {
    const context = imported(golden.kerberos);
    expect([context.getIdentity(), String(context.unwrap(bytes(golden.kerberos.next)))]).toEqual([
      'CORP\\alice',
      'hello',
    ]);
    expect(() => imported(golden.kerberos, golden.now + 7_200_000)).toThrow(
      failure('INVALID_STATE', /ticket/),
    );
  });

  test('an initiator finishes', async () => {
    const context = imported(golden.initiator);
    await context.initSecContext(bytes(golden.initiator.next));
    expect(context.getIdentity()).toBe('CORP\\alice');
  });

  test('an acceptor takes the mechListMIC that it waited for', async () => {
    const context = imported(golden.acceptor);
    await context.acceptSecContext(bytes(golden.acceptor.next));
    expect(context.getIdentity()).toBe('CORP\\alice');
  });
});
