import { connect, type Socket } from 'node:net';
import {
  type LocatedServer,
  type PasswordCredential,
  type SecurityProvider,
  SecurityProviderError,
} from '@secprov/core';
import {
  decodeIsSecurity,
  decodeReply,
  encodeBind,
  encodeSearch,
  readElement,
  SEARCH_ENTRY,
} from './group-kind-messages.js';

export interface GroupKindsOptions {
  readonly locate: () => Promise<readonly LocatedServer[]>;
  /** The computer account's, the current password first. */
  readonly credentials: readonly PasswordCredential[];
  readonly initiate: (credential: PasswordCredential, targetName: string) => SecurityProvider;
}

const LDAP_PORT = 389;
const MAX_SERVERS = 4;
const SERVER_TIMEOUT_MS = 3000;
const MAX_REPLY_BYTES = 65_536;
const INVALID_CREDENTIALS = 49;

/**
 * Tells security groups from distribution groups, over sealed LDAP as the computer account. The secure
 * channel cannot: [MS-LSAT] 3.1.1.1.3 gives both the same type.
 */
export class GroupKinds {
  readonly #options: GroupKindsOptions;
  readonly #open = new Set<Socket>();
  #closed = false;

  constructor(options: GroupKindsOptions) {
    this.#options = options;
  }

  async isSecurityGroup(sid: string): Promise<boolean> {
    const servers = (await this.#options.locate()).slice(0, MAX_SERVERS);
    const answer = await Promise.any(servers.map((server) => this.#askServer(server, sid))).catch(
      (error: AggregateError) => error,
    );
    if (typeof answer === 'boolean') return answer;
    throw new SecurityProviderError(
      'STATUS_AUTHORITY_UNAVAILABLE',
      `No controller says over LDAP (TCP ${LDAP_PORT}) whether ${sid} is a security group`,
      { cause: answer.errors[0] },
    );
  }

  close(): void {
    this.#closed = true;
    for (const socket of this.#open) socket.destroy();
  }

  async #askServer(server: LocatedServer, sid: string): Promise<boolean> {
    for (const credential of this.#options.credentials) {
      if (this.#closed) throw new Error('The provider is closed');
      const context = this.#options.initiate(credential, `ldap/${server.host}`);
      const socket = connect({ host: server.address, port: server.port ?? LDAP_PORT });
      const end = () => socket.destroy(new Error(`${server.host} did not answer`));
      const timer = setTimeout(end, SERVER_TIMEOUT_MS);
      this.#open.add(socket.on('error', () => undefined));
      try {
        const answer = await ask(socket, context, sid);
        if (answer !== undefined) return answer;
      } finally {
        clearTimeout(timer);
        this.#open.delete(socket.destroy());
        context.dispose();
      }
    }
    throw new Error(`${server.host} refuses the computer account's password`);
  }
}

/** `undefined`: the password was refused. Only what comes under the seal counts as an answer. */
async function ask(socket: Socket, context: SecurityProvider, sid: string): Promise<boolean | undefined> {
  const chunks: AsyncIterator<Buffer> = socket[Symbol.asyncIterator]();
  let unread: Buffer = Buffer.alloc(0);
  let received = 0;
  const more = async () => {
    const { done, value } = await chunks.next();
    received += done ? 0 : value.length;
    if (done || received > MAX_REPLY_BYTES) throw new Error('The LDAP reply is cut short or too long');
    unread = Buffer.concat([unread, value]);
  };
  const bind = async (id: number, challenge?: Buffer) => {
    const token = await context.initSecContext(challenge);
    // Before the answer leaves: one that does not demand sealing would be of use to a relay.
    if (!token || (challenge && !context.getFlag('confidentiality'))) throw new Error('Sealing is refused');
    socket.write(encodeBind(id, token));
    for (; ; await more()) {
      const message = readElement(unread);
      if (!message) continue;
      unread = message.rest;
      return decodeReply(message.value);
    }
  };
  const { token: challenge } = await bind(1);
  if (!challenge) throw new Error('An NTLM bind is refused');
  const { status } = await bind(2, challenge);
  if (status === INVALID_CREDENTIALS) return undefined;
  if (status !== 0) throw new Error(`The bind gave LDAP result ${status}`);

  // RFC 4422 3.7: each sealed buffer comes after its length.
  const sealed = context.wrap(encodeSearch(3, sid));
  const length = Buffer.alloc(4);
  length.writeUInt32BE(sealed.length);
  socket.write(Buffer.concat([length, sealed]));
  for (let plain = Buffer.alloc(0); ; ) {
    while (unread.length < 4 || unread.length < 4 + unread.readUInt32BE()) await more();
    const end = 4 + unread.readUInt32BE();
    plain = Buffer.concat([plain, context.unwrap(unread.subarray(4, end))]);
    unread = unread.subarray(end);
    const message = readElement(plain);
    if (!message) continue;
    const reply = decodeReply(message.value);
    const isSecurity = reply.tag === SEARCH_ENTRY ? decodeIsSecurity(message.value) : undefined;
    if (isSecurity !== undefined) return isSecurity;
    // A group that is hidden from the computer account, or not yet replicated, may be of either kind.
    throw new Error(`The search did not show the group's type (LDAP result ${reply.status ?? 0})`);
  }
}
