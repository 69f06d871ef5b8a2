import { describe, expect, test } from 'vitest';
import { ALICE, client, listen } from './client-setup.js';

const OWN = { username: 'gate', password: 'pässword' };
const BASIC = 'Basic realm="proxy, NTLM"';

describe.each(['http', 'https'])('a proxy that refuses an %s URL', (scheme) => {
  /** The Basic credentials that a call sends. The last of `offers` is repeated. */
  async function sent(proxyAt, offers = [BASIC]) {
    const fields = [];
    const offer = ({ headers }) => offers[fields.push(headers['proxy-authorization']) - 1] ?? offers.at(-1);
    const { url, server } = await listen((req, res) =>
      res.writeHead(407, { 'proxy-authenticate': offer(req) }).end(),
    );
    server.on('connect', (req, socket) =>
      socket.on('error', () => {}).end(`HTTP/1.0 407 Who\r\nProxy-Authenticate: ${offer(req)}\r\n\r\n`),
    );
    const init = { method: 'POST', body: Buffer.alloc(2_000_000) };
    const call = client(ALICE, { proxy: proxyAt(url) })(url.replace('http', scheme), init);
    const { status, message } = await call.catch((error) => error.cause);
    // NTLM cannot finish with a proxy that closes after each answer.
    expect(String(status ?? message)).toMatch(/^407$|does not end/);
    expect(fields[0]).toBeUndefined();
    const basic = fields.filter((field) => field?.startsWith('Basic '));
    return basic.map((field) => Buffer.from(field.slice(6), 'base64').toString());
  }

  test.each([
    ['in its URL', (url) => url.replace('//', `//alice:${ALICE.password}@`), `alice:${ALICE.password}`],
    ['of its own', (url) => ({ url, credentials: OWN }), 'gate:pässword'],
    [
      'with basic: true',
      (url) => ({ url, credentials: ALICE, basic: true }),
      `LOCAL\\alice:${ALICE.password}`,
    ],
  ])('gets a password %s, once', async (_, proxyAt, expected) => {
    expect(await sent(proxyAt)).toEqual([expected]);
  });

  test.each([
    {},
    { basic: true },
    { credentials: { ...ALICE } },
    { credentials: OWN, basic: false },
    { credentials: OWN, mechanisms: ['ntlm'] },
  ])('gets no password with %j', async (options) => {
    expect(await sent((url) => ({ url, ...options }))).toEqual([]);
  });

  test.each([
    [[`${BASIC}, NTLM`]],
    [[`Negotiate, ${BASIC}`]],
    [['NTLM', BASIC]],
    [['Digest realm="a, Basic b"']],
  ])('gets no password after it offers %j', async (offers) => {
    expect(await sent((url) => ({ url, credentials: OWN, basic: true }), offers)).toEqual([]);
  });
});
