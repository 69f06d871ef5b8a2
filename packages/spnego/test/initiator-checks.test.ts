// Checks of the Kerberos initiator that no whole logon reaches.
import { KerberosInitiator } from '@secprov/kerberos';
import { expect, onTestFinished, test, vi } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { verifyApReply } from '../../kerberos/src/initiator/ap-exchange.js';
import { chooseLayer } from '../../kerberos/src/security-layer.js';
import { decodeToken } from '../src/negotiation/tokens.js';
import { parties } from './kerberos-parties.js';

const replaced = (token, from, to) =>
  Buffer.from(Buffer.from(token).toString('hex').replace(from, to), 'hex');

test('a reply must have the very second of the request, and the encryption type of its key', async () => {
  const present = vi.spyOn(KerberosInitiator.prototype, 'present');
  onTestFinished(() => present.mockRestore());
  const { client, server, ticket } = parties();
  const { mechToken } = decodeToken(await server.acceptSecContext(await client.initSecContext()));
  const { sent } = present.mock.contexts[0].save(true);
  expect(verifyApReply(mechToken, ticket.key, sent).subkey.type).toBe(18);
  expect(() => verifyApReply(mechToken, ticket.key, { ...sent, ctime: sent.ctime + 1000 })).toThrow(
    failure('INVALID_TOKEN', /another request/),
  );
  expect(() => verifyApReply(replaced(mechToken, 'a003020112', 'a003020111'), ticket.key, sent)).toThrow(
    failure('INVALID_TOKEN', /does not verify/),
  );
});

test('no error but that of the clock gets a second token', async () => {
  const { client, server } = parties({ ticket: { clockOffset: 900_000 } });
  const { replyToken } = await server.acceptSecContext(await client.initSecContext()).catch((error) => error);
  await expect(client.initSecContext(replaced(replyToken, 'a603020125', 'a603020129'))).rejects.toThrow(
    failure('INVALID_CREDENTIALS', /another key/),
  );
});

test('an authenticator with channel bindings says that the client knows of them', async () => {
  const { client, ticket } = parties();
  const [encrypt, seen] = [ticket.key.encrypt.bind(ticket.key), []];
  ticket.key.encrypt = (usage, confounder, plain) => {
    seen.push(Buffer.from(plain).includes('0202008fa106040400400000', 0, 'hex'));
    return encrypt(usage, confounder, plain);
  };
  await client.fork({ channelBindings: Buffer.from('one') }).initSecContext();
  await client.fork().initSecContext();
  expect(seen).toEqual([true, false]);
});

test("state of a later version is refused, and restored state keeps to the server's largest message", () => {
  const initiator = new KerberosInitiator({ now: () => 0 });
  const session = { etype: 17, key: Buffer.alloc(16, 1), sendSequence: 0, initiator: true };
  const state = { version: 1, expires: 1, session, layer: { integrity: true, maxBytes: 30 } };
  expect(() => initiator.restore({ ...state, version: 2 })).toThrow(failure('INVALID_STATE', /later/));
  initiator.restore(state);
  expect(initiator.wrap(Buffer.alloc(2))).toHaveLength(30);
  expect(() => initiator.wrap(Buffer.alloc(3))).toThrow(failure('UNSUPPORTED', /at most 2/));
});

test.each([3, 5])('an offer of layers in %i bytes is refused', (length) => {
  expect(() => chooseLayer(Buffer.alloc(length, 7), 'auth')).toThrow(failure('INVALID_TOKEN', /four/));
});
