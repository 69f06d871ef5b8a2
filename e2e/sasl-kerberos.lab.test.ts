// SASL with Kerberos against real peers. Just enough of LDAP (RFC 4511) carries it.
import { execFile } from 'node:child_process';
import { on, once } from 'node:events';
import { connect, createServer } from 'node:net';
import { promisify } from 'node:util';
import { SaslClient, SaslServer } from 'secprov/sasl';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DC1, DOMAIN, sambaTool, USERS } from '../lab/index.js';
import { createKerberosComputer, kinit } from '../lab/kerberos.js';
import { DerReader, element, integer, octets, Tag } from '../packages/kerberos/src/der/index.js';
import { propertiesOf, provider } from './kerberos-setup.js';

const [BIND, BOUND, SEARCH, EXTENDED_DONE, IN_PROGRESS] = [0x60, 0x61, 0x63, 0x78, 14];
const text = (value) => octets(Buffer.from(value));
const message = (id, tag, ...parts) => element(Tag.SEQUENCE, integer(id), element(tag, ...parts));
const result = (code) => [integer(code, Tag.ENUMERATED), text(''), text('')];
const framed = (bytes) =>
  Buffer.concat([Buffer.from(bytes.length.toString(16).padStart(8, '0'), 'hex'), bytes]);
const optional = (reader, tag) => (reader.done ? undefined : reader.contents(tag));
const open = (bytes, tag, read) =>
  new DerReader(bytes).sequence((reader) => ({ id: reader.integer(), ...reader.within(tag, read) }));

/** Reads an LDAP message, or a protected buffer, whose length begins with a zero. */
function reading(socket) {
  onTestFinished(() => void socket.destroy());
  const chunks = on(socket, 'data');
  let unread = Buffer.alloc(0);
  const size = () => {
    if (unread.length < 6) return Infinity;
    if (unread[0] === 0) return 4 + unread.readUInt32BE();
    const count = unread[1] - 0x80;
    return count < 0 ? 2 + unread[1] : 2 + count + unread.readUIntBE(2, count);
  };
  return async () => {
    while (unread.length < size()) unread = Buffer.concat([unread, (await chunks.next()).value[0]]);
    const next = unread.subarray(0, size());
    unread = unread.subarray(next.length);
    return next;
  };
}

describe.each(['GSSAPI', 'GSS-SPNEGO'])('%s', (mechanism) => {
  test.each(['auth-int', 'auth-conf'])(
    "our client binds to Samba's LDAP and searches with %s",
    async (qop) => {
      const sasl = new SaslClient(
        provider({ 'provider.classname': 'spnego', 'spnego.mechanisms': 'kerberos' }),
        {
          credential: { username: `alice@${DOMAIN.dnsName}`, password: USERS.alice.password },
          targetName: `ldap/${DC1.host}`,
          mechanism,
          qop,
        },
      );
      const socket = connect(389, DC1.address);
      const read = reading(socket);
      let reply = { code: IN_PROGRESS, token: undefined };
      while (reply.code === IN_PROGRESS) {
        const credentials = element(0xa3, text(mechanism), octets(await sasl.step(reply.token)));
        socket.write(message(1, BIND, integer(3), text(''), credentials));
        reply = open(await read(), BOUND, (reader) => {
          const [code] = [reader.integer(Tag.ENUMERATED), reader.octets(), reader.octets()];
          return { code, token: optional(reader, 0x87) };
        });
      }
      if (reply.token?.length) await sasl.step(reply.token);
      expect([reply.code, sasl.qop]).toEqual([0, qop]);
      const scope = [
        integer(0, Tag.ENUMERATED),
        integer(0, Tag.ENUMERATED),
        integer(0),
        integer(0),
        element(1, Buffer.of(0)),
      ];
      const wanted = [
        element(0x87, Buffer.from('objectClass')),
        element(Tag.SEQUENCE, text('sAMAccountName')),
      ];
      socket.write(framed(sasl.wrap(message(2, SEARCH, text(USERS.alice.dn), ...scope, ...wanted))));
      expect(String(sasl.unwrap((await read()).subarray(4)))).toMatch(/sAMAccountName.*alice/s);
    },
  );
});

const service = await createKerberosComputer();
await sambaTool(['spn', 'add', `ldap/${service.host}`, `${service.name}$`]);
const tickets = await kinit(USERS.alice);

test.each([
  ['auth', 0],
  ['auth-int', 1],
  ['auth-conf', 256],
])("our GSSAPI server agrees on %s with Cyrus SASL's client", async (qop, strength) => {
  const sasl = new SaslServer(provider(propertiesOf(service)), { qop: 'auth' });
  const listener = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void listener.close());
  await once(listener, 'listening');
  const serve = async () => {
    const [socket] = await once(listener, 'connection');
    const read = reading(socket);
    while (!sasl.isComplete()) {
      const { id, mechanism, token } = open(await read(), BIND, (reader) => {
        reader.integer();
        reader.octets();
        return reader.within(0xa3, () => ({
          mechanism: String(reader.octets()),
          token: optional(reader, Tag.OCTET_STRING),
        }));
      });
      const challenge = await (sasl.mechanism
        ? sasl.step(token ?? new Uint8Array())
        : sasl.start(mechanism, token));
      const outcome = sasl.isComplete() ? result(0) : [...result(IN_PROGRESS), element(0x87, challenge)];
      socket.write(message(id, BOUND, ...outcome));
    }
    const request = qop === 'auth' ? await read() : sasl.unwrap((await read()).subarray(4));
    const { id } = open(request, 0x77, (reader) => ({ name: reader.rest() }));
    const answer = message(
      id,
      EXTENDED_DONE,
      ...result(0),
      element(0x8b, Buffer.from(`u:${sasl.account.name}`)),
    );
    socket.write(qop === 'auth' ? answer : framed(sasl.wrap(answer)));
  };
  const url = `ldap://${service.host}:${listener.address().port}`;
  const args = ['-Q', '-N', '-Y', 'GSSAPI', '-O', `maxssf=${strength}`, '-H', url];
  const asking = promisify(execFile)('ldapwhoami', args, {
    env: { ...process.env, ...tickets },
    timeout: 20_000,
  });
  const [{ stdout }] = await Promise.all([asking, serve()]);
  expect([stdout.trim(), sasl.qop]).toEqual(['u:alice', qop]);
});
