// The load on an app of app.js from many sessions. It visits each in turn, so none is seen again before all others.
import { equal, ok } from 'node:assert/strict';
import { createProvider, PasswordCredential } from 'secprov';
import { DC1 } from '../../lab/accounts.js';
import { HttpConnection } from '../lib/http-connection.js';
import { repeat } from '../lib/rate.js';

/**
 * @param {object} options
 * @param {number} options.port
 * @param {{ name: string, password: string }} options.user
 * @param {number} options.sessions
 * @param {{ host: string, realm: string }} [options.kerberos] Without it, a session begins at `/logon`.
 */
export async function open({ port, user, sessions, kerberos }) {
  const client =
    kerberos &&
    createProvider(
      { 'provider.classname': 'spnego', 'spnego.mechanisms': 'kerberos', bindstr: `${DC1.address}:88` },
      {
        credential: new PasswordCredential(`${user.name}@${kerberos.realm}`, user.password),
        targetName: `HTTP/${kerberos.host}`,
      },
    );

  /** @param {import('../lib/http-connection.js').Reply} reply */
  function expectUser(reply) {
    equal(reply.status, 200);
    equal(reply.body, user.name);
    return reply;
  }

  /** @param {HttpConnection} connection */
  async function logOn(connection) {
    if (!client) return connection.get('', '/logon');
    const context = client.fork();
    const token = Buffer.from((await context.initSecContext()) ?? []).toString('base64');
    context.dispose();
    return connection.get(`Authorization: Negotiate ${token}\r\n`);
  }

  /**
   * @param {import('../lib/rate.js').Load} load
   * @param {(connection: HttpConnection) => Promise<unknown>} visit
   */
  async function onOpenConnections(load, visit) {
    const connections = Array.from({ length: load.atOnce ?? 1 }, () => new HttpConnection(port));
    const round = await repeat(load, (_, lane) => {
      ok(connections[lane]);
      return visit(connections[lane]);
    });
    for (const connection of connections) connection.close();
    return round;
  }

  /** @type {string[]} */
  const cookies = [];
  await onOpenConnections({ count: sessions, atOnce: 4 }, async (connection) => {
    const { head } = expectUser(await logOn(connection));
    cookies.push(`Cookie: ${/^set-cookie: (connect\.sid=[^;]+)/im.exec(head)?.[1]}\r\n`);
  });
  equal(new Set(cookies).size, sessions);

  let visits = 0;
  return {
    /** @param {import('../lib/rate.js').Load} load */
    round: (load) =>
      onOpenConnections(load, async (each) => expectUser(await each.get(cookies[visits++ % sessions]))),
    async record() {
      const connection = new HttpConnection(port);
      const { body } = await connection.get(cookies[0], '/record');
      connection.close();
      return JSON.parse(body);
    },
  };
}
