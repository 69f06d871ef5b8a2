// The most that an LDAP server can do: it checks a password, and is asked nothing else.
import { ok } from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { DC1 } from '../../lab/accounts.js';
import { repeat } from '../lib/rate.js';

// The copy that secprov depends on.
const { Client } = createRequire(import.meta.resolve('secprov'))('ldapts');

/** @param {{ caPath: string, user: { dn: string, password: string }, connections: number }} options */
export function open({ caPath, user, connections }) {
  const options = { url: `ldaps://${DC1.host}`, tlsOptions: { ca: readFileSync(caPath) } };
  const clients = Array.from({ length: connections }, () => new Client(options));

  /** A client connects at its first bind, in the warm-up. A bind throws unless it succeeds. @param {number} lane */
  function bind(lane) {
    ok(clients[lane]);
    return clients[lane].bind(user.dn, user.password);
  }
  return {
    round: (/** @type {import('../lib/rate.js').Load} */ load) => repeat(load, (_, lane) => bind(lane)),
  };
}
