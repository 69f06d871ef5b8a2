import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, TLSSocket } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { readTlsContext } from '../src/tls-context.js';
import { openConnection } from '../src/transport/open-connection.js';
import { makeCertificates } from './made-certificates.js';

const read = ({ cert }) => readFileSync(cert, 'utf8');
const refusal = (why) => ({ reasonCode: 'SERVER_CERTIFICATE', message: expect.stringContaining(why) });

async function connect(chain, settings, host = '127.0.0.1') {
  const server = createServer({ cert: chain.map(read).join(''), key: readFileSync(chain[0].key) }, (socket) =>
    socket.on('error', () => {}),
  ).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const trust = readTlsContext(settings, (_key, work) => work());
  const endpoint = { host, address: '127.0.0.1', port: server.address().port, security: 'ldaps' };
  (await openConnection(endpoint, trust, 20_000)).close();
  return 'trusted';
}

test('an issuing CA vouches only for its own certificates, under their names and while it lasts', async () => {
  const { server, issuing, sibling, root, dir, openssl } = makeCertificates();
  const under = ({ cert }, host) => connect([server, issuing, root], { 'ldap.tls.ca.path': cert }, host);
  expect(await under(issuing)).toBe('trusted');
  await expect(under(sibling)).rejects.toMatchObject(refusal('the CA that issued it'));
  await expect(under(issuing, 'other.test')).rejects.toMatchObject(refusal('ALTNAME'));
  openssl('x509 -x509toreq -in issuing.pem -key issuing.key -copy_extensions copyall -out again.csr');
  openssl(
    'x509 -req -in again.csr -CA root.pem -CAkey root.key -copy_extensions copyall -days -1 -out expired.pem',
  );
  await expect(connect([server], { 'ldap.tls.ca.path': `${dir}/expired.pem` })).rejects.toMatchObject(
    refusal('CERT_HAS_EXPIRED'),
  );
});

test("the CA in a client's PKCS #12 file does not vouch for servers", async () => {
  const { server, issuing, sibling, root, dir, openssl } = makeCertificates();
  openssl('pkcs12 -export -in client.pem -inkey client.key -certfile issuing.pem -passout pass:x -out c.pfx');
  const client = { 'ldap.tls.cert.path': `${dir}/c.pfx`, 'ldap.tls.key.password': 'x' };
  const under = ({ cert }) => connect([server, issuing], { ...client, 'ldap.tls.ca.path': cert });
  await expect(under(sibling)).rejects.toMatchObject(refusal('the CA that issued it'));
  for (const anchor of [issuing, root, server]) expect(await under(anchor)).toBe('trusted');
});

test('TLS works where, as on Deno, a socket does not tell its signature algorithms', async () => {
  const { getSharedSigalgs } = TLSSocket.prototype;
  onTestFinished(() => void Object.assign(TLSSocket.prototype, { getSharedSigalgs }));
  delete TLSSocket.prototype.getSharedSigalgs;
  const { server, issuing, root } = makeCertificates();
  expect(await connect([server, issuing], { 'ldap.tls.ca.path': root.cert })).toBe('trusted');
});
