// The fetch with real Kerberos tokens, from hand-made tickets or a hand-made KDC.
import { X509Certificate } from 'node:crypto';
import dns from 'node:dns';
import { SpnegoSecurityProvider, tlsServerEndPoint } from 'secprov';
import { createFetch } from 'secprov/client';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFile } from '../packages/core/test/scratch-file.js';
import { KerberosClient } from '../packages/kerberos/src/client/kerberos-client.js';
import { KdcError } from '../packages/kerberos/src/kdc/kdc-error.js';
import { madeKdc, PASSWORD } from '../packages/kerberos/test/made-kdc.js';
import { LOCAL } from '../packages/ntlm/test/handshake.js';
import { decodeToken, encodeResponse } from '../packages/spnego/src/negotiation/tokens.js';
import { parties } from '../packages/spnego/test/kerberos-parties.js';
import { makeCertificate } from './support/made-certificate.js';
import { negotiateServer } from './support/negotiate-server.js';

const alice = { username: 'CORP\\alice', password: PASSWORD };
const BOTH = { mechanisms: ['kerberos', 'ntlm'] };
const failed = (code, message = /./) => ({
  cause: { code: `STATUS_${code}`, message: expect.stringMatching(message) },
});

function fetchAs(credentials, options) {
  const fetch = createFetch(credentials, options);
  onTestFinished(() => fetch.close());
  return fetch;
}

function spyOn(object, name) {
  const spy = vi.spyOn(object, name);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

/** Stands in for the KDC of a password that is given to the fetch itself. */
const kdc = (answer) => spyOn(KerberosClient.prototype, 'ticketFor').mockImplementation(answer);

function ntlmServer(offers = ['Negotiate', 'NTLM']) {
  const properties = {
    ...LOCAL,
    'accounts.path': scratchFile(`alice.password = ${PASSWORD}`),
    'log.level': 0,
  };
  return negotiateServer(new SpnegoSecurityProvider(properties), { offers });
}

function clientOf({ bindstr }, credential) {
  const properties = {
    'spnego.mechanisms': 'kerberos, ntlm',
    'domain.dns.name': 'made.test',
    'log.level': 0,
  };
  const provider = new SpnegoSecurityProvider({ ...properties, bindstr }, { credential });
  onTestFinished(() => provider.close());
  return provider;
}

test('a wrong password is one attempt at the KDC, however often it is used, and none by NTLM', async () => {
  const made = await madeKdc(({ step }) => (step === 'proof' ? { error: 24 } : undefined));
  const [fetch, { url, tokens }] = [
    fetchAs(clientOf(made, { ...alice, password: 'Typo' })),
    await ntlmServer(),
  ];
  const call = () => expect(fetch(url)).rejects.toMatchObject(failed('INVALID_CREDENTIALS'));
  await Promise.all([call(), call()]);
  await call();
  expect([made.count('proof'), tokens]).toEqual([1, []]);
});

describe('NTLM behind Kerberos', () => {
  test.each([
    ['the KDC knows no such service', 'tgs', { error: 7 }],
    ['no KDC answers', 'ask', { drop: true }],
  ])('is spoken if %s', async (_what, at, fault) => {
    const [made, { url }] = [
      await madeKdc(({ step }) => (step === at ? fault : undefined)),
      await ntlmServer(),
    ];
    const response = await fetchAs(clientOf(made, alice))(url);
    expect([await response.text(), made.requests.at(-1).step]).toEqual(['ntlm', at]);
  });

  test('is spoken only if `mechanisms` names it', async () => {
    kdc(() => Promise.reject(new KdcError({ code: 7 })));
    const { url, tokens } = await ntlmServer();
    await expect(fetchAs(alice, { mechanisms: ['kerberos'] })(url)).rejects.toMatchObject(
      failed('INVALID_CONFIGURATION'),
    );
    expect(tokens).toEqual([]);
    expect(await (await fetchAs(alice, BOTH)(url)).text()).toBe('ntlm');
  });

  test('answers a server that offers NTLM alone, only if `mechanisms` names it', async () => {
    const { url, tokens } = await ntlmServer(['NTLM']);
    expect([(await fetchAs(alice, { mechanisms: ['kerberos'] })(url)).status, tokens]).toEqual([401, []]);
    expect((await fetchAs(alice, BOTH)(url)).status).toBe(200);
  });

  test('does not follow a ticket that the server refuses, which is then dropped', async () => {
    kdc(parties().credential.ticketFor);
    const forget = spyOn(KerberosClient.prototype, 'forget');
    const { url, tokens } = await negotiateServer(parties().server, { offers: ['Negotiate', 'NTLM'] });
    expect([(await fetchAs(alice, BOTH)(url)).status, tokens.length]).toEqual([401, 1]);
    expect(forget.mock.calls).toEqual([['HTTP/localhost']]);
  });
});

describe('a redirect to another origin', () => {
  test.each([
    ['gets no token', false, 401, 0],
    ['gets a token of its own if it is listed', true, 200, 1],
  ])('%s', async (_what, listed, status, count) => {
    const { client, server } = parties();
    const [first, other] = [await negotiateServer(server), await negotiateServer(server)];
    const fetch = fetchAs(client, listed ? { origins: [first.url, other.url] } : {});
    expect((await fetch(`${first.url}/?to=${other.url}`)).status).toBe(status);
    expect([first.tokens.length, other.tokens.length, other.errors]).toEqual([1, count, []]);
  });

  test('is not followed from a server that gave no proof', async () => {
    const { client, server } = parties();
    const [first, other] = [await negotiateServer(server, { final() {} }), await negotiateServer(server)];
    const fetch = fetchAs(client, { origins: [first.url, other.url] });
    await expect(fetch(`${first.url}/?to=${other.url}`)).rejects.toMatchObject(failed('INVALID_TOKEN'));
    expect(other.tokens).toEqual([]);
  });
});

test.each([
  ['its own', 200, []],
  ['another', 401, ['STATUS_BAD_BINDINGS']],
])(
  'over TLS, a server that requires the bindings of %s certificate answers %i',
  async (whose, status, refusals) => {
    const { client, server } = parties({ server: { 'bindings.policy': 'required' } });
    const tls = makeCertificate();
    const { raw } = new X509Certificate((whose === 'another' ? makeCertificate() : tls).cert);
    const { url, errors } = await negotiateServer(server, { tls, channelBindings: tlsServerEndPoint(raw) });
    expect([(await fetchAs(client, { tls: { ca: tls.cert } })(url)).status, errors]).toEqual([
      status,
      refusals,
    ]);
  },
);

describe('the final token', () => {
  const changed = (change) => (token) =>
    encodeResponse({ ...decodeToken(token), ...change(decodeToken(token)) });
  const flipped = (token) => Buffer.from(token).fill(token.at(-1) ^ 1, token.length - 1);
  test.each([
    ['is missing', () => undefined, /did not prove that it is HTTP\/localhost/],
    ['only says success', changed(() => ({ mechToken: undefined })), /did not prove/],
    ['was changed', changed(({ mechToken }) => ({ mechToken: flipped(mechToken) })), /does not verify/],
    ['is no token', () => Buffer.from('welcome'), /./],
  ])('fails the call if it %s', async (_what, final, message) => {
    const { client, server } = parties();
    const { url } = await negotiateServer(server, { final });
    await expect(fetchAs(client)(url)).rejects.toMatchObject(failed('INVALID_TOKEN', message));
  });

  test('may be left out by a server that gave its proof and its mechListMIC a round before', async () => {
    const { credential, server } = parties();
    kdc(credential.ticketFor);
    const { url, tokens } = await negotiateServer(server, { final() {} });
    const response = await fetchAs(alice, { mechanisms: ['ntlm', 'kerberos'] })(url);
    expect([await response.text(), tokens.length]).toEqual(['kerberos', 3]);
  });
});

test("a server whose clock differs from the KDC's gets the ticket again", async () => {
  const { client, server } = parties({ ticket: { clockOffset: 900_000 } });
  const { url, tokens } = await negotiateServer(server);
  expect([(await fetchAs(client)(url)).status, tokens.length]).toEqual([200, 2]);
});

test.each([
  ['Alias.Made.Test', undefined, 'HTTP/alias.made.test'],
  ['alias.made.test.', undefined, 'HTTP/alias.made.test'],
  ['alias.made.test', 'HTTP/web.made.test', 'HTTP/web.made.test'],
])(
  'the host %s with the targetName %s is the service %s, whatever DNS says',
  async (host, targetName, name) => {
    const { credential, server } = parties();
    const tickets = kdc(credential.ticketFor);
    const { url } = await negotiateServer(server);
    const { lookup } = dns;
    const lookups = spyOn(dns, 'lookup').mockImplementation((_host, ...rest) => lookup('localhost', ...rest));
    const response = await fetchAs(alice, { ...BOTH, targetName })(url.replace('localhost', host));
    expect([await response.text(), tickets.mock.calls, lookups.mock.calls.length]).toEqual([
      'kerberos',
      [[name]],
      1,
    ]);
  },
);
