import { once } from 'node:events';
import { connect } from 'node:http2';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ADAPTERS, serve } from './support/adapters.js';
import { cookieOf, initiator } from './support/client.js';
import { alice, bob, FORM_LOGON, properties } from './support/local-users.js';

describe.each(ADAPTERS.filter(({ http2 }) => http2))('$name over HTTP/2', (adapter) => {
  /** Every request is a stream of one connection. */
  async function start(shape = {}) {
    const server = await serve(
      adapter,
      { properties: { ...properties, ...FORM_LOGON } },
      { http2: true, ...shape },
    );
    const connection = connect(server.url);
    onTestFinished(() => {
      connection.destroy();
      return server.close();
    });
    async function send(headers = {}, body = undefined) {
      const stream = connection.request(headers, { endStream: false }).end(body);
      const [answer] = await once(stream, 'response');
      const content = await text(stream);
      const status = answer[':status'];
      const user = status === 200 ? JSON.parse(content) : undefined;
      return { status, user, offer: answer['www-authenticate'], cookie: cookieOf(answer) };
    }
    async function logOn(user) {
      const client = initiator(user);
      const leg = async (token) =>
        send({ authorization: `NTLM ${Buffer.from(await client.initSecContext(token)).toString('base64')}` });
      return leg(Buffer.from((await leg()).offer.split(' ')[1], 'base64'));
    }
    return { send, logOn };
  }

  test.each([true, false])("no stream inherits another's identity (sessions: %s)", async (sessions) => {
    const { send, logOn } = await start({ sessions });
    const users = [alice, bob, undefined, bob, alice, undefined, alice, bob];
    const answers = await Promise.all(users.map((user) => (user ? logOn(user) : send())));
    expect(answers.map(({ status, user }) => user?.identity ?? status)).toEqual(
      users.map((user) => user?.name ?? 401),
    );
    expect((await send()).status).toBe(401);
    if (!sessions) return;
    const again = await Promise.all(answers.map(({ cookie }) => send({ cookie })));
    expect(again.map(({ user }) => user)).toEqual(answers.map(({ user }) => user));
  });

  test.each([undefined, 'before', 'after'])(
    'forms log on, and others arrive whole (parser: %s)',
    async (parser) => {
      const { send } = await start({ parser });
      const form = { ':method': 'POST', 'content-type': 'application/x-www-form-urlencoded' };
      const post = (body, cookie) => send({ ...form, 'content-length': body.length, cookie }, body);
      const { status, cookie } = await post(`user=alice&pass=${alice.password}`);
      expect(status).toBe(303);
      for (const body of ['a=1&b=%C3%BC', `a=${'x'.repeat(16_000)}`, `a=${'x'.repeat(50_000)}`])
        expect((await post(body, cookie)).user).toMatchObject({ name: 'alice', body });
    },
  );
});
