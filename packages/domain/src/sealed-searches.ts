import { connect, type Socket } from 'node:net';
import { type SecurityProvider, withDeadline } from '@secprov/core';
import {
  decodeReply,
  encodeBind,
  readElement,
  SEARCH_ENTRY,
  SEARCH_REFERENCE,
} from './group-kind-messages.js';
import type { LocatedController } from './locator/candidates.js';

export const LDAP_PORT = 389;
const SERVER_TIMEOUT_MS = 3000;
const MAX_REPLY_BYTES = 262_144;
/** NTLM takes two. Kerberos takes one, and one more for a mechListMIC (RFC 4178 5). */
const MAX_BINDS = 2;
const BIND_IN_PROGRESS = 14;

/**
 * Any computer may register `ldap/` with its own name, but only a controller this form ([MS-ADTS] 3.1.1.5.3.1.1.4).
 * So neither DNS nor a ping can put a member in a controller's place.
 */
export function controllerSpn({ host, info }: LocatedController, domain: string): string {
  return `ldap/${(info?.hostName ?? host).replace(/[^\w.-]/g, '')}/${domain.toLowerCase()}`;
}

/** Searches over sealed LDAP, each on a connection of its own. */
export class SealedSearches {
  readonly #open = new Set<Socket>();
  #closed = false;

  /** The messages with the entries. `undefined`: there is no such logon, or the server refused it. */
  async run(
    server: LocatedController,
    logon: () => SecurityProvider | undefined,
    request: (id: number) => Buffer,
  ): Promise<Buffer[] | undefined> {
    if (this.#closed) throw new Error('The provider is closed');
    const context = logon();
    if (!context) return undefined;
    const socket = connect({ host: server.address, port: server.port ?? LDAP_PORT });
    this.#open.add(socket.on('error', () => undefined));
    try {
      return await withDeadline(search(socket, context, request), SERVER_TIMEOUT_MS, server.host);
    } finally {
      this.#open.delete(socket.destroy());
      context.dispose();
    }
  }

  close(): void {
    this.#closed = true;
    for (const socket of this.#open) socket.destroy();
  }
}

/** Only what comes under the seal counts as an answer. */
async function search(socket: Socket, context: SecurityProvider, request: (id: number) => Buffer) {
  const chunks: AsyncIterator<Buffer> = socket[Symbol.asyncIterator]();
  let unread: Buffer = Buffer.alloc(0);
  let received = 0;
  const more = async () => {
    const { done, value } = await chunks.next();
    received += done ? 0 : value.length;
    if (done || received > MAX_REPLY_BYTES) throw new Error('The LDAP reply is cut short or too long');
    unread = Buffer.concat([unread, value]);
  };
  const bind = async (id: number, token: Uint8Array) => {
    socket.write(encodeBind(id, token));
    for (; ; await more()) {
      const message = readElement(unread);
      if (!message) continue;
      unread = message.rest;
      return decodeReply(message.value);
    }
  };
  let token = await context.initSecContext();
  let status: number | undefined;
  for (let id = 1; status !== 0; id++) {
    if (!token || id > MAX_BINDS) throw new Error('The bind does not end');
    const reply = await bind(id, token);
    status = reply.status;
    if (status !== 0 && status !== BIND_IN_PROGRESS) return undefined;
    token = context.isComplete() ? undefined : await context.initSecContext(reply.token);
    // Before an answer leaves: one that does not demand sealing would be of use to a relay.
    if (!context.getFlag('confidentiality')) throw new Error('Sealing is refused');
  }

  // RFC 4422 3.7: each sealed buffer comes after its length.
  const sealed = context.wrap(request(MAX_BINDS + 1));
  const length = Buffer.alloc(4);
  length.writeUInt32BE(sealed.length);
  socket.write(Buffer.concat([length, sealed]));
  const entries: Buffer[] = [];
  for (let plain: Buffer = Buffer.alloc(0); ; ) {
    while (unread.length < 4 || unread.length < 4 + unread.readUInt32BE()) await more();
    const end = 4 + unread.readUInt32BE();
    plain = Buffer.concat([plain, context.unwrap(unread.subarray(4, end))]);
    unread = unread.subarray(end);
    for (let message = readElement(plain); message; message = readElement(plain)) {
      plain = message.rest;
      const reply = decodeReply(message.value);
      if (reply.tag === SEARCH_ENTRY) entries.push(message.value);
      else if (reply.status === 0) return entries;
      else if (reply.tag !== SEARCH_REFERENCE) throw new Error(`The search gave LDAP result ${reply.status}`);
    }
  }
}
