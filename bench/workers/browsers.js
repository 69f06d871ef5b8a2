// The load on an app of app.js.
import { equal, ok } from 'node:assert/strict';
import { HttpConnection } from '../lib/http-connection.js';
import { NtlmClient } from '../lib/ntlm-client.js';
import { repeat } from '../lib/rate.js';

/** @typedef {import('../lib/rate.js').Load} Load */

/** @param {Buffer} token */
const authorization = (token) => `Authorization: NTLM ${token.toString('base64')}\r\n`;

/**
 * @param {object} options
 * @param {number} options.port
 * @param {{ name: string, password: string }} options.user
 * @param {string} options.domain
 * @param {'logons' | 'handshakes'} options.work
 */
export function open({ port, user, domain, work }) {
  const client = new NtlmClient(user, domain);

  /** @param {import('../lib/http-connection.js').Reply} reply */
  function expectUser(reply) {
    equal(reply.status, 200);
    equal(reply.body, user.name);
    return reply;
  }

  /** @param {HttpConnection} connection */
  async function handshake(connection) {
    const { head } = await connection.get(authorization(client.negotiate));
    const challenge = Buffer.from(/^www-authenticate: NTLM (\S+)/im.exec(head)?.[1] ?? '', 'base64');
    return expectUser(await connection.get(authorization(client.answer(challenge))));
  }

  /** A first visit: a new connection, a request that is refused, and the two legs. */
  async function logOn() {
    const connection = new HttpConnection(port);
    equal((await connection.get()).status, 401);
    await handshake(connection);
    connection.close();
  }

  /** @param {Load} load */
  async function onOpenConnections(load) {
    const connections = Array.from({ length: load.atOnce ?? 1 }, () => new HttpConnection(port));
    const round = await repeat(load, (_, lane) => {
      ok(connections[lane]);
      return handshake(connections[lane]);
    });
    for (const connection of connections) connection.close();
    return round;
  }

  return { round: work === 'logons' ? (/** @type {Load} */ load) => repeat(load, logOn) : onOpenConnections };
}
