import { once } from 'node:events';
import { createServer } from 'node:http';
import { createFetch } from '@secprov/http-client';
import { expect, onTestFinished, test } from 'vitest';

const TICKET = Buffer.from('600d06092a864886f7120102020100', 'hex');

/** Presents a ticket, and is complete once the server has said "proof". */
function initiator(names = []) {
  let complete = false;
  return {
    fork({ targetName }) {
      names.push(targetName);
      return initiator();
    },
    async initSecContext(input) {
      if (!input) return TICKET;
      if (String(input) !== 'proof') throw new Error('wrong proof');
      complete = true;
    },
    isComplete: () => complete,
    dispose() {},
  };
}

async function setUp(final, options = {}) {
  const server = createServer(({ url, headers }, response) => {
    if (url === '/public') return response.end(headers.authorization ?? 'nobody');
    if (!headers.authorization) response.writeHead(401, { 'www-authenticate': 'Negotiate' });
    else if (final) response.setHeader('www-authenticate', `Negotiate ${btoa(final)}`);
    response.end('page');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const names = [];
  const fetch = createFetch(initiator(names), options);
  onTestFinished(() => fetch.close().then(() => server.close().closeAllConnections()));
  return { names, get: (path = '/') => fetch(`http://127.0.0.1:${server.address().port}${path}`) };
}

test.each([
  [undefined, /did not prove/],
  ['other', /wrong proof/],
])('a final token of %s fails the call', async (final, message) => {
  const { get } = await setUp(final);
  await expect(get()).rejects.toMatchObject({ cause: { message: expect.stringMatching(message) } });
});

test('a page that asks for no logon gets no ticket', async () => {
  const { get } = await setUp('proof');
  const pages = await Promise.all([await get(), get('/public'), get('/public')]);
  expect(await Promise.all(pages.map((page) => page.text()))).toEqual(['page', 'nobody', 'nobody']);
});

test.each([
  [undefined, 'HTTP/127.0.0.1'],
  ['HTTP/app', 'HTTP/app'],
  [(url) => `host/${url.hostname}`, 'host/127.0.0.1'],
])('targetName %s names the service %s', async (targetName, name) => {
  const { get, names } = await setUp('proof', { targetName });
  expect([(await get()).status, names]).toEqual([200, [name]]);
});

test.each([[[]], [['basic']], ['kerberos'], [['ntlm']]])(
  'a cache refuses the mechanisms %j',
  (mechanisms) => {
    expect(() => createFetch({ ccache: true }, { mechanisms })).toThrow(/mechanisms must/);
  },
);

test.each([
  ['a ticket', TICKET, 0],
  ['NTLM', Buffer.from('NTLMSSP\0\x01\0\0\0'), 1],
])('after a logon with %s, a failing KDC fails only guarded pages', async (_, token, unasked) => {
  const server = createServer(({ url }, response) =>
    response.writeHead(url === '/public' ? 200 : 401, { 'www-authenticate': 'Negotiate' }).end(),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${server.address().port}`;
  async function afterOneLogon() {
    const failures = [];
    let down = false;
    const context = { ...initiator(), fork: () => context };
    context.initSecContext = async () => {
      if (!down) return token;
      failures.push('No KDC');
      throw new Error('No KDC');
    };
    const fetch = createFetch(context);
    onTestFinished(() => fetch.close());
    await fetch(url);
    down = true;
    return { fetch, failures };
  }
  const open = await afterOneLogon();
  expect([(await open.fetch(`${url}/public`)).status, open.failures.length]).toEqual([200, unasked]);
  const guarded = await afterOneLogon();
  await expect(guarded.fetch(url)).rejects.toMatchObject({ cause: { message: 'No KDC' } });
  expect(guarded.failures).toHaveLength(1);
});
