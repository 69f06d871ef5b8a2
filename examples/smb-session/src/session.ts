import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import type { SecurityProvider } from 'secprov';
import * as smb from './messages.js';
import type { Transport } from './transport.js';

const { Flag, Status } = smb;
const MAX_ENTRIES = 1_000_000;

/** One signed SMB2 session, with one request under way at a time. */
export class Session {
  readonly #transport: Transport;
  #messageId = 0n;
  #sessionId = 0n;
  #treeId = 0;
  #key: Uint8Array | undefined;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  /** [MS-SMB2] 3.2.4.2.3. This is all that SMB needs of a provider: its tokens, then its session key. */
  async logOn(context: SecurityProvider): Promise<void> {
    smb.checkDialect(await this.#call(smb.negotiate(randomBytes(16))));
    const step = async (challenge: Uint8Array | undefined) => {
      const token = await context.initSecContext(challenge);
      if (!token) throw new Error('The provider has no token to send');
      const reply = await this.#call(
        smb.sessionSetup(token),
        Status.SUCCESS,
        Status.MORE_PROCESSING_REQUIRED,
      );
      this.#sessionId = smb.decodeHeader(reply).sessionId;
      return reply;
    };
    let accepted = await step(undefined);
    // The provider ends the loop: it refuses a token after its last.
    while (smb.decodeHeader(accepted).status !== Status.SUCCESS)
      accepted = await step(smb.decodeSessionSetup(accepted).token);
    const { isGuest, token: proof } = smb.decodeSessionSetup(accepted);
    if (isGuest) throw new Error('The server offers only a guest session');
    // With Kerberos, success carries the server's proof of who it is.
    if (!context.isComplete()) await context.initSecContext(proof);
    // [MS-SMB2] 3.2.5.3.1: the first 16 bytes of the key.
    const whole = context.getProperty('kerberos.sessionKey') ?? context.getProperty('ntlmssp.sessionKey');
    if (!(whole instanceof Uint8Array)) throw new Error('The provider has no session key');
    const key = whole.subarray(0, 16);
    // Until this signature verifies, the success is anybody's word.
    verify(key, accepted);
    this.#key = key;
  }

  async connectShare(host: string, share: string): Promise<void> {
    this.#treeId = smb.decodeHeader(await this.#call(smb.treeConnect(`\\\\${host}\\${share}`))).treeId;
  }

  /** The folder stays open until the connection ends. */
  async list(folder: string): Promise<smb.Entry[]> {
    const query = smb.queryDirectory(smb.decodeFileId(await this.#call(smb.openFolder(folder))));
    const entries: smb.Entry[] = [];
    while (entries.length <= MAX_ENTRIES) {
      const reply = await this.#call(query, Status.SUCCESS, Status.NO_MORE_FILES, Status.NO_SUCH_FILE);
      if (smb.decodeHeader(reply).status !== Status.SUCCESS) {
        return entries.filter(({ name }) => name !== '.' && name !== '..');
      }
      entries.push(...smb.decodeEntries(reply));
    }
    throw new Error(`The folder has over ${MAX_ENTRIES} entries`);
  }

  close(): void {
    this.#key?.fill(0);
    this.#transport.close();
  }

  /** Throws unless the reply has one of `statuses`; by default, success. */
  async #call(request: smb.Request, ...statuses: number[]): Promise<Buffer> {
    const [key, messageId] = [this.#key, this.#messageId++];
    const header = {
      flags: key ? Flag.SIGNED : 0,
      messageId,
      treeId: this.#treeId,
      sessionId: this.#sessionId,
    };
    const message = smb.encodeMessage(header, request);
    if (key) message.set(signature(key, message), smb.SIGNATURE_AT);
    const reply = await this.#transport.exchange(message, isFinal);
    // Whatever the reply's own flag says: an unsigned reply is a changed one.
    if (key) verify(key, reply);
    const { status, flags, command, messageId: answered } = smb.decodeHeader(reply);
    if (!(flags & Flag.SERVER_TO_REDIR) || command !== request.command || answered !== messageId) {
      throw new Error('The reply does not fit the request');
    }
    if (statuses.length > 0 ? statuses.includes(status) : status === Status.SUCCESS) return reply;
    const name = Object.entries(Status).find(([, value]) => value === status)?.[0];
    throw new Error(`The server answered ${name ? `STATUS_${name}` : `0x${status.toString(16)}`}`);
  }
}

/** [MS-SMB2] 3.2.5.1.5: an interim reply is not signed, and only says to wait. */
function isFinal(reply: Buffer): boolean {
  const { status, flags } = smb.decodeHeader(reply);
  return !(status === Status.PENDING && flags & Flag.ASYNC_COMMAND);
}

/** [MS-SMB2] 3.1.4.1, for the 2.x dialects. */
function signature(key: Uint8Array, message: Buffer): Buffer {
  const blank = Buffer.from(message).fill(0, smb.SIGNATURE_AT, smb.HEADER_BYTES);
  return createHmac('sha256', key).update(blank).digest().subarray(0, 16);
}

/** [MS-SMB2] 3.1.5.1. */
function verify(key: Uint8Array, reply: Buffer): void {
  if (!timingSafeEqual(signature(key, reply), reply.subarray(smb.SIGNATURE_AT, smb.HEADER_BYTES))) {
    throw new Error("The reply's signature is wrong");
  }
}
