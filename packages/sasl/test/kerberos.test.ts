import { acceptStream, connectStream, SaslClient, SaslServer } from '@secprov/sasl';
import { describe, expect, test } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { acceptLayer } from '../../kerberos/src/accept-layer.js';
import { checkFits, chooseLayer, readChoice } from '../../kerberos/src/security-layer.js';
import { wrap } from '../../kerberos/src/session.js';
import { parties } from '../../spnego/test/kerberos-parties.js';
import { socketPair } from './parties.js';

const hello = Buffer.from('hello');

async function exchange(mechanism, qop, least, given = parties()) {
  const client = new SaslClient(given.client, { mechanism, qop });
  const server = new SaslServer(given.server, { qop: least });
  let challenge = await server.start(mechanism, await client.step());
  while (!server.isComplete()) {
    expect(server.account).toBeUndefined();
    challenge = await server.step((await client.step(challenge)) ?? new Uint8Array());
  }
  if (challenge?.length) await client.step(challenge);
  return { client, server };
}

describe.each(['GSS-SPNEGO', 'GSSAPI'])('Kerberos in %s', (mechanism) => {
  test.each(['auth', 'auth-int', 'auth-conf'])('agrees on %s', async (qop) => {
    const { client, server } = await exchange(mechanism, qop, 'auth');
    expect([client.qop, server.qop, server.account.name]).toEqual([qop, qop, 'alice']);
    if (qop === 'auth') return;
    const sent = client.wrap(hello);
    expect(Buffer.from(sent).includes(hello)).toBe(qop === 'auth-int');
    expect(client.unwrap(server.wrap(server.unwrap(sent)))).toEqual(hello);
  });

  test('carries a protected stream', async () => {
    const [given, [near, far]] = [parties(), await socketPair()];
    const [client, server] = await Promise.all([
      connectStream(near, given.client, { mechanism }),
      acceptStream(far, given.server),
    ]);
    server.pipe(server);
    expect(Buffer.concat(await client.end(hello).toArray())).toEqual(hello);
  });
});

describe('GSSAPI', () => {
  test("rises to the server's floor, and never sinks below the client's", async () => {
    expect((await exchange('GSSAPI', 'auth', 'auth-conf')).client.qop).toBe('auth-conf');
    const signing = parties({ server: { 'flags.confidentiality': false } });
    await expect(exchange('GSSAPI', 'auth-conf', 'auth', signing)).rejects.toThrow(
      failure('UNSUPPORTED', /auth-conf/),
    );
  });

  test('takes no SPNEGO token', async () => {
    const { client, server } = parties();
    await expect(new SaslServer(server).start('GSSAPI', await client.initSecContext())).rejects.toThrow(
      failure('INVALID_TOKEN', /only Kerberos/),
    );
  });

  test.each([[[1, 0, 0, 0]], [[6, 0, 0, 0]], [[0, 0, 0, 0]], [[4, 0, 0]]])(
    'refuses the choice %j of an offer to encrypt',
    (choice) => {
      expect(() => readChoice(Buffer.from(choice), 4)).toThrow(failure('INVALID_TOKEN'));
    },
  );

  test('lets a client act only as itself', () => {
    const ticket = { user: { name: 'alice', realm: 'MADE.TEST' }, sasl: { least: 'auth', offered: 7 } };
    const actAs = (name) => {
      const session = {
        etype: 17,
        key: Buffer.alloc(16, 1),
        acceptorSubkey: true,
        sendSequence: 0,
        receiveSequence: 0,
      };
      return acceptLayer(
        ticket,
        session,
        wrap({ ...session, initiator: true }, Buffer.from(`\x01\0\0\0${name}`), false),
      );
    };
    expect(actAs('alice@made.test').next.sasl).toBeUndefined();
    expect(() => actAs('bob')).toThrow(failure('ACCESS_DENIED'));
  });

  test("keeps to the peer's largest message", () => {
    const { layer } = chooseLayer(Buffer.of(7, 0, 1, 0), 'auth-conf');
    const session = { etype: 17, key: Buffer.alloc(16, 1), sendSequence: 0 };
    checkFits(layer, session, 196);
    expect(wrap(session, Buffer.alloc(196), true)).toHaveLength(256);
    expect(() => checkFits(layer, session, 197)).toThrow(failure('UNSUPPORTED', /196/));
  });
});
