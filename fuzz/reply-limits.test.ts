// The limits of docs/limits.md on what a server may send.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createSecureContext } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import { client, listen } from '../e2e/client-setup.js';
import { openConnection } from '../packages/ldap/src/transport/open-connection.js';

test('an LDAP reply of over 256 MiB is refused on its length alone', async () => {
  const server = createServer((socket) =>
    socket.on('error', () => {}).once('data', () => socket.write(Buffer.from('308410000000', 'hex'))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close());
  const endpoint = { host: '127.0.0.1', address: '127.0.0.1', port: server.address().port, security: 'none' };
  const connection = await openConnection(endpoint, { context: createSecureContext() }, 20_000);
  await expect(connection.bind('cn=alice', 'Secret')).rejects.toMatchObject({
    code: 'STATUS_AUTHORITY_UNAVAILABLE',
    cause: { message: expect.stringMatching(/too large/) },
  });
});

test('createFetch takes 128 KiB of headers', async () => {
  const { url } = await listen((req, res) =>
    res.setHeader('x-long', 'a'.repeat(req.url.slice(1) * 1024)).end(),
  );
  expect((await client()(`${url}/127`)).status).toBe(200);
  await expect(client()(`${url}/128`)).rejects.toMatchObject({ cause: { code: 'HPE_HEADER_OVERFLOW' } });
});

test('createFetch follows 20 redirects', async () => {
  const { url } = await listen((req, res) => {
    const left = Number(req.url.slice(1));
    res.writeHead(left > 0 ? 302 : 200, { location: `/${left - 1}` }).end();
  });
  expect((await client()(`${url}/20`)).status).toBe(200);
  await expect(client()(`${url}/21`)).rejects.toMatchObject({
    cause: { message: expect.stringMatching(/redirect/i) },
  });
});
