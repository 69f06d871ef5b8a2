import { NtHashCredential } from '@secprov/core';
import { KerberosClient, KerberosInitiator, UnansweredProofError } from '@secprov/kerberos';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { SpnegoSecurityProvider } from '@secprov/spnego';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { KdcError } from '../../kerberos/src/kdc/kdc-error.js';
import { SPN } from '../../kerberos/test/made-tickets.js';
import { LOCAL } from '../../ntlm/test/handshake.js';
import { Oid } from '../src/negotiation/mechanisms.js';
import { decodeToken, encodeResponse, NegState } from '../src/negotiation/tokens.js';
import { logOn, parties } from './kerberos-parties.js';
import fixture from './state-initiator-v1.json' with { type: 'json' };

const kdcError = (code) => new KdcError({ code });
const hello = Buffer.from('hello');
const alice = { username: 'CORP\\alice', password: 'Alice-Passw0rd' };

/** Stands in for the KDC of every password. */
function kdc(answer) {
  const spy = vi.spyOn(KerberosClient.prototype, 'ticketFor').mockImplementation(answer);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

function withPassword(mechanisms, options = {}) {
  const properties = { 'spnego.mechanisms': mechanisms, 'domain.dns.name': 'made.test', 'log.level': 0 };
  const provider = new SpnegoSecurityProvider(properties, { credential: alice, targetName: SPN, ...options });
  onTestFinished(() => provider.close());
  return provider;
}

test.each([17, 18, 19, 20])('a logon with encryption type %i, and then messages both ways', async (etype) => {
  const { client, server } = parties({ etype });
  await logOn(client, server);
  expect([client.getIdentity(), client.getProperty('spnego.mechanism')]).toEqual([
    'alice@MADE.TEST',
    'kerberos',
  ]);
  expect(client.getProperty('kerberos.sessionKey')).toEqual(server.getProperty('kerberos.sessionKey'));
  const sent = client.wrap(hello);
  expect(Buffer.from(sent).includes(hello)).toBe(false);
  expect(client.unwrap(server.wrap(server.unwrap(sent)))).toEqual(hello);
  expect(() => client.unwrap(sent)).toThrow(failure('INVALID_TOKEN', /sent back/));
});

test('a client that asked for encryption refuses a message that is only signed', async () => {
  const { client, server } = parties({ server: { 'flags.confidentiality': false } });
  await logOn(client, server);
  expect(() => client.unwrap(server.wrap(hello))).toThrow(failure('INVALID_TOKEN', /not encrypted/));
});

test('a client that asked for no protection gives none, and a key only once the server is proven', async () => {
  const { client, server } = parties({
    client: { 'flags.integrity': false, 'flags.confidentiality': false },
  });
  const reply = await server.acceptSecContext(await client.initSecContext());
  expect(client.getProperty('kerberos.sessionKey')).toBeUndefined();
  await client.initSecContext(reply);
  expect(() => client.wrap(hello)).toThrow(failure('UNSUPPORTED'));
});

test('logons within one millisecond differ in their time', async () => {
  const { credential, server } = parties();
  const time = Date.now();
  const client = new SpnegoSecurityProvider({}, { credential, targetName: SPN, now: () => time });
  const [one, two] = [client.fork(), client.fork()];
  const reply = await server.acceptSecContext(await one.initSecContext());
  await two.initSecContext();
  await expect(two.initSecContext(reply)).rejects.toThrow(failure('INVALID_TOKEN', /another request/));
});

describe('the final token', () => {
  const flipped = (token) => Buffer.from(token).fill(token.at(-1) ^ 1, token.length - 1);
  test.each([
    ['is missing', () => undefined, /missing/],
    [
      'says success and proves nothing',
      (real) => encodeResponse({ ...real, mechToken: undefined }),
      /did not prove/,
    ],
    [
      'was changed',
      (real) => encodeResponse({ ...real, mechToken: flipped(real.mechToken) }),
      /does not verify/,
    ],
    ['is of another logon with the same ticket', (_, other) => other, /another request/],
    ['asks for NTLM', (real) => encodeResponse({ ...real, supportedMech: Oid.NTLM }), /not offered/],
    [
      'has a wrong mechListMIC',
      (real) => encodeResponse({ ...real, mechListMic: Buffer.alloc(28) }),
      /mechListMIC/,
    ],
  ])('fails the call if it %s', async (_what, change, message) => {
    const { client, server } = parties();
    const other = await server.fork().acceptSecContext(await client.fork().initSecContext());
    const real = decodeToken(await server.acceptSecContext(await client.initSecContext()));
    expect(client.isComplete()).toBe(false);
    await expect(client.initSecContext(change(real, other))).rejects.toThrow(
      failure('INVALID_TOKEN', message),
    );
    expect(client.isComplete()).toBe(false);
  });

  test('may be bare, unless NTLM was offered too', async () => {
    const { client, server, credential } = parties();
    const bare = (token) => decodeToken(token).mechToken;
    await client.initSecContext(bare(await server.fork().acceptSecContext(await client.initSecContext())));
    expect(client.isComplete()).toBe(true);

    kdc(credential.ticketFor);
    const near = withPassword('ntlm, kerberos');
    const ticket = await near.initSecContext(await server.acceptSecContext(await near.initSecContext()));
    await expect(near.initSecContext(bare(await server.acceptSecContext(ticket)))).rejects.toThrow(
      failure('INVALID_TOKEN', /SPNEGO response is missing/),
    );
  });

  test('fails the call if it rejects the logon, even with a true proof', async () => {
    const { client, server } = parties();
    const real = decodeToken(await server.acceptSecContext(await client.initSecContext()));
    await expect(
      client.initSecContext(encodeResponse({ ...real, negState: NegState.REJECT })),
    ).rejects.toThrow(failure('INVALID_CREDENTIALS', /rejected/));
  });
});

describe("a server whose clock differs from the KDC's", () => {
  async function refusal(ticket = { clockOffset: 900_000 }) {
    const given = parties({ ticket });
    given.credential.forget = vi.fn();
    const error = await given.server
      .fork()
      .acceptSecContext(await given.client.initSecContext())
      .catch((each) => each);
    return { ...given, skew: error.replyToken };
  }

  test.each([900_000, -900_000])('by %i ms gets the ticket again, with its own time', async (clockOffset) => {
    const { client, server, skew } = await refusal({ clockOffset });
    await client.initSecContext(await server.acceptSecContext(await client.initSecContext(skew)));
    expect(server.unwrap(client.wrap(hello))).toEqual(hello);
  });

  test('gets it again only once, and then the ticket is dropped', async () => {
    const { client, credential, skew } = await refusal();
    await client.initSecContext(skew);
    await expect(client.initSecContext(skew)).rejects.toThrow(failure('INVALID_CREDENTIALS', /clock/));
    expect(credential.forget).toHaveBeenCalledWith(SPN);
  });

  test("gets no token for a time after the ticket's end", async () => {
    const { client, skew } = await refusal({ clockOffset: -900_000, expires: Date.now() + 600_000 });
    await expect(client.initSecContext(skew)).rejects.toThrow(failure('INVALID_CREDENTIALS', /clock/));
  });

  test('gets no second token if it has ended the negotiation', async () => {
    const { client, skew } = await refusal();
    const rejection = encodeResponse({ ...decodeToken(skew), negState: NegState.REJECT });
    await expect(client.initSecContext(rejection)).rejects.toThrow(failure('INVALID_CREDENTIALS', /clock/));
  });
});

test('channel bindings tie the ticket to its channel', async () => {
  const { client, server } = parties({ server: { 'bindings.policy': 'required' } });
  const on = (provider, text) => provider.fork({ channelBindings: Buffer.from(text) });
  await logOn(on(client, 'one'), on(server, 'one'));
  await expect(logOn(on(client, 'one'), on(server, 'two'))).rejects.toThrow(failure('BAD_BINDINGS'));
});

describe('the order of mechanisms', () => {
  test.each([
    ['an unknown service', kdcError(7)],
    ['a KDC that is out of service', kdcError(29)],
  ])('falls back to NTLM for %s, and only if that is named', async (_what, error) => {
    kdc(() => Promise.reject(error));
    const client = withPassword('kerberos, ntlm');
    await logOn(client, new SpnegoSecurityProvider(LOCAL));
    expect([client.isComplete(), client.getProperty('spnego.mechanism')]).toEqual([true, 'ntlm']);
    await expect(withPassword('kerberos').initSecContext()).rejects.toBe(error);
  });

  test.each([24, 18, 23, 12, 60])('never falls back after the verdict %i on the account', async (code) => {
    const error = kdcError(code);
    kdc(() => Promise.reject(error));
    await expect(withPassword('kerberos, ntlm').initSecContext()).rejects.toBe(error);
  });

  test('never falls back after a proof that the KDC left unanswered, and may have counted', async () => {
    const error = new UnansweredProofError('STATUS_AUTHORITY_UNAVAILABLE', 'No answer');
    kdc(() => Promise.reject(error));
    await expect(withPassword('kerberos, ntlm').initSecContext()).rejects.toBe(error);
  });

  test('offers no NTLM beside a ticket', async () => {
    kdc(parties().credential.ticketFor);
    expect(decodeToken(await withPassword('kerberos, ntlm').initSecContext()).mechTypes).toEqual([
      Oid.KERBEROS,
    ]);
  });

  test('asks no KDC for a password without Kerberos, or for a hash', async () => {
    const spy = kdc(parties().credential.ticketFor);
    const credential = new NtHashCredential('alice', '0'.repeat(32));
    for (const client of [withPassword(undefined), withPassword('kerberos, ntlm', { credential })])
      expect(decodeToken(await client.initSecContext()).mechTypes).toEqual([Oid.NTLM]);
    expect(spy).not.toHaveBeenCalled();
  });

  test("takes Kerberos as the server's choice, with the list protected", async () => {
    const { credential, server } = parties();
    kdc(credential.ticketFor);
    const [client, context] = [withPassword('ntlm, kerberos'), server.fork()];
    await logOn(client, context);
    expect(context.unwrap(client.wrap(hello))).toEqual(hello);

    for (const negState of [NegState.COMPLETED, NegState.INCOMPLETE]) {
      const [near, far] = [client.fork(), server.fork()];
      const ticket = await near.initSecContext(await far.acceptSecContext(await near.initSecContext()));
      const { mechToken } = decodeToken(await far.acceptSecContext(ticket));
      const withoutMic = async () => {
        await near.initSecContext(encodeResponse({ negState, mechToken }));
        await near.initSecContext(encodeResponse({ negState: NegState.COMPLETED }));
      };
      await expect(withoutMic()).rejects.toThrow(failure('INVALID_TOKEN', /mechListMIC is missing/));
    }
  });

  test("refuses the server's choice of Kerberos where only NTLM was offered", async () => {
    const spy = kdc(parties().credential.ticketFor);
    const client = withPassword('ntlm');
    await client.initSecContext();
    const choice = encodeResponse({ negState: NegState.INCOMPLETE, supportedMech: Oid.KERBEROS });
    await expect(client.initSecContext(choice)).rejects.toThrow(failure('INVALID_TOKEN', /not offered/));
    expect(spy).not.toHaveBeenCalled();
  });

  test('refuses a server that finishes before it has a ticket, or never finishes', async () => {
    const { credential, server } = parties();
    kdc(credential.ticketFor);
    const [hasty, slow] = [withPassword('ntlm, kerberos'), withPassword('ntlm, kerberos')];
    await hasty.initSecContext();
    const done = encodeResponse({ negState: NegState.COMPLETED, supportedMech: Oid.KERBEROS });
    await expect(hasty.initSecContext(done)).rejects.toThrow(failure('INVALID_TOKEN', /too early/));

    const choice = await server.acceptSecContext(await slow.initSecContext());
    await slow.initSecContext(await server.acceptSecContext(await slow.initSecContext(choice)));
    await expect(slow.initSecContext(encodeResponse({ negState: NegState.INCOMPLETE }))).rejects.toThrow(
      failure('INVALID_TOKEN', /did not finish/),
    );
  });

  test('takes no silence in place of the mechListMIC that a server owes', async () => {
    const { client, server } = parties();
    const real = decodeToken(await server.acceptSecContext(await client.initSecContext()));
    await client.initSecContext(encodeResponse({ ...real, negState: NegState.REQUEST_MIC }));
    await expect(client.initSecContext()).rejects.toThrow(failure('INVALID_TOKEN', /missing/));
  });

  test('NTLM says that it cannot use a ticket cache', async () => {
    const client = new NtlmSecurityProvider({}, { credential: { ccache: true } });
    await expect(client.initSecContext()).rejects.toThrow(failure('UNSUPPORTED', /spnego/));
  });
});

test('forks share a client for each credential, within a bound, and never across passwords', async () => {
  const spy = kdc(parties().credential.ticketFor);
  const provider = withPassword('kerberos');
  const clientOf = async (password) => {
    await provider.fork({ credential: { ...alice, password } }).initSecContext();
    return spy.mock.contexts.at(-1);
  };
  const first = await clientOf('one');
  expect((await clientOf('one')) === first).toBe(true);
  expect((await clientOf('two')) === first).toBe(false);
  for (let index = 0; index < 256; index++) await clientOf(`other ${index}`);
  expect((await clientOf('one')) === first).toBe(false);
});

describe('exported state', () => {
  test('carries a logon on between tokens and between messages', async () => {
    const { client, server } = parties();
    const move = (context) => {
      const next = client.fork();
      next.importState(context.exportState());
      return next;
    };
    const first = client.fork();
    const reply = await server.acceptSecContext(await first.initSecContext());
    const second = move(first);
    await second.initSecContext(reply);
    expect(server.unwrap(move(second).wrap(hello))).toEqual(hello);
    expect(() => second.wrap(hello)).toThrow(failure('INVALID_STATE'));
  });

  test('never holds the ticket, nor its key once the server has answered', async () => {
    const spy = vi.spyOn(KerberosInitiator.prototype, 'save');
    onTestFinished(() => spy.mockRestore());
    const { client, server, ticket } = parties();
    const reply = await server.acceptSecContext(await client.initSecContext());
    const holds = (bytes) => {
      client.exportState();
      const hex = (_key, value) =>
        value instanceof Uint8Array
          ? Buffer.from(value).toString('hex')
          : value?.type === 'Buffer'
            ? Buffer.from(value.data).toString('hex')
            : value;
      return JSON.stringify(spy.mock.results.at(-1).value, hex).includes(Buffer.from(bytes).toString('hex'));
    };
    expect([holds(ticket.ticket), holds(ticket.key.copyBytes())]).toEqual([false, true]);
    await client.initSecContext(reply);
    const saved = spy.mock.contexts[0].save(true);
    expect([saved.sent, Buffer.from(ticket.key.copyBytes()).equals(saved.session.key)]).toEqual([
      undefined,
      false,
    ]);
  });

  test('ends with the ticket', async () => {
    const { client, server } = parties({ ticket: { expires: Date.now() - 1 } });
    await logOn(client, server);
    expect(() => client.fork().importState(client.exportState())).toThrow(
      failure('INVALID_STATE', /expired with its ticket/),
    );
  });

  test('without keys has none', async () => {
    const { client, server } = parties();
    await logOn(client, server);
    const next = client.fork();
    next.importState(client.exportState({ keys: false }));
    expect(next.getProperty('kerberos.sessionKey')).toBeUndefined();
  });

  test('of version 1 opens', async () => {
    const open = (state) => {
      const context = new SpnegoSecurityProvider(fixture.properties, { now: () => fixture.now });
      context.importState(Buffer.from(state, 'base64'));
      return context;
    };
    const waiting = open(fixture.waiting);
    await waiting.initSecContext(Buffer.from(fixture.reply, 'base64'));
    for (const context of [waiting, open(fixture.complete)])
      expect([context.getIdentity(), context.unwrap(Buffer.from(fixture.message, 'base64'))]).toEqual([
        'alice@MADE.TEST',
        hello,
      ]);
  });
});
