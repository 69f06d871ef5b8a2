import { hash } from 'node:crypto';
import { ByteBuffer, foldName, sameName } from '@secprov/core';
import { encodeApRep } from './ap-reply.js';
import { type ApRequest, frameReply, readApRequest } from './ap-request.js';
import { BLOCK } from './crypto/aes-cts.js';
import { requireEncryptionType } from './crypto/encryption-types.js';
import { Key } from './crypto/key.js';
import { Usage } from './crypto/key-derivation.js';
import { readGssChecksum } from './gss-checksum.js';
import { verifyPac } from './pac/verify-pac.js';
import { ClockSkewError, naming, orUnusable, quoted, refused, unusable } from './refusal.js';
import { encodeSkewError } from './skew-error.js';
import {
  type Authenticator,
  decodeAuthenticator,
  decodeEncTicketPart,
  formatName,
  type TypedBytes,
} from './structures.js';
import { checkAuthenticator, checkClock, checkTicket, findPac, type TicketTerms } from './ticket-checks.js';
import type { Accepted, AcceptOptions, KerberosSession, Principal } from './types.js';

/** APOptions, RFC 4120 5.5.1. */
const USE_SESSION_KEY = 0x4000_0000;
const MUTUAL_REQUIRED = 0x2000_0000;
const RANDOM_BYTES = BLOCK + 32 + 4;
/** For a server that shares the cache and whose clock is behind ours, and for our own clock being set back. */
const REPLAY_MARGIN_MS = 60_000;

/** Accepts the one token of a Kerberos logon: RFC 4120 3.2.3 and RFC 4121 4.1. */
export async function acceptApRequest(token: Uint8Array, options: AcceptOptions): Promise<Accepted> {
  const request = readApRequest(token);
  options.checkRealm?.(request.ticket.realm);
  checkRequest(request, options.serviceNames ?? []);
  const known = options.keys.opened.get(request.ticket, options.serviceNames, options.now());
  if (!known) return acceptNewTicket(request, options);
  const { terms, sessionKey, logon } = known;
  return acceptAs(request, { terms, sessionKey: () => sessionKey, logon: () => logon }, options);
}

/** A ticket's key and PAC are read only once the checks before them have passed. */
interface Contents {
  readonly terms: TicketTerms;
  sessionKey(): Key | Promise<Key>;
  logon(): Accepted['logon'];
}

/** Only a whole logon has its ticket remembered, so one that was copied from the network takes no room. */
async function acceptNewTicket(request: ApRequest, options: AcceptOptions): Promise<Accepted> {
  const { key, plain } = await orUnusable(() => options.keys.open(request.ticket, options.serviceNames));
  try {
    const ticket = decodeEncTicketPart(plain);
    const { flags, crealm, cname, authtime, starttime, endtime } = ticket;
    const terms = { flags, crealm, cname, authtime, starttime, endtime };
    let sessionKey: Key | undefined;
    const contents: Contents = {
      terms,
      sessionKey: () =>
        orUnusable(() => {
          const type = requireEncryptionType(ticket.key.type, 'Kerberos session key');
          sessionKey = new Key(type, new Uint8Array(ticket.key.bytes));
          return sessionKey;
        }),
      logon() {
        const pac = findPac(ticket);
        return pac && verifyPac(pac, key, ticket);
      },
    };
    const accepted = await acceptAs(request, contents, options);
    const { logon } = accepted;
    if (sessionKey)
      options.keys.opened.offer(request.ticket, options.serviceNames, { terms, sessionKey, logon });
    return accepted;
  } finally {
    plain.fill(0);
  }
}

/** A refusal names the client, and tells one whose clock is wrong our time. */
async function acceptAs(request: ApRequest, contents: Contents, options: AcceptOptions): Promise<Accepted> {
  const client = { name: formatName(contents.terms.cname), realm: contents.terms.crealm };
  try {
    return await acceptOpened(request, contents, client, options);
  } catch (error) {
    if (error instanceof ClockSkewError)
      error.replyToken = frameReply(request, encodeSkewError(request.ticket, options.now()), 'error');
    throw naming(error, client);
  }
}

async function acceptOpened(
  request: ApRequest,
  contents: Contents,
  client: Principal,
  options: AcceptOptions,
): Promise<Accepted> {
  const ticket = contents.terms;
  const now = options.now();
  checkTicket(ticket, now, options.skew);

  const ticketKey = await contents.sessionKey();
  const { etype, cipher } = request.authenticator;
  const plain = etype === ticketKey.type.etype && ticketKey.decrypt(Usage.AUTHENTICATOR, cipher);
  if (!plain) throw refused('The Kerberos authenticator was changed, or belongs to another ticket');
  const authenticator = decodeAuthenticator(plain);
  checkAuthenticator(authenticator, ticket, now, options.skew);
  const { bindingsHash, flags } = readGssChecksum(authenticator.cksum);
  options.checkBindings({ bindingsHash, targetName: request.ticket.serviceName });

  const logon = contents.logon();
  const mutual = flags.mutual || (request.apOptions & MUTUAL_REQUIRED) !== 0;
  // One draw serves the confounder, the subkey and the sequence number.
  const random = new ByteBuffer(options.randomBytes(RANDOM_BYTES));
  const session = startSession(ticketKey, authenticator, mutual, random);
  await refuseReplay(request, client, authenticator.ctime + authenticator.cusec / 1000 - now, options);
  // The cache may have forgotten the first use while we waited for its answer.
  checkClock(authenticator, options.now(), options.skew);

  const reply = mutual && encodeApRep(ticketKey, authenticator, session, random.readBytes(BLOCK));
  for (const secret of [plain, random.toBytes()]) secret.fill(0);
  const accepted = { client, logon, expires: ticket.endtime, flags: { ...flags, mutual }, session };
  return reply ? Object.assign(accepted, { replyToken: frameReply(request, reply) }) : accepted;
}

function checkRequest({ apOptions, ticket }: ApRequest, serviceNames: readonly string[]): void {
  if (apOptions & USE_SESSION_KEY) throw unusable('User-to-user Kerberos is not supported');
  if (serviceNames.length > 0 && !serviceNames.some((name) => sameName(name, ticket.serviceName))) {
    throw unusable(
      `The Kerberos ticket is for another service: ${quoted(ticket.serviceName)}, not ${serviceNames.join(' or ')}`,
    );
  }
}

function keyOf({ type, bytes }: TypedBytes, what: string): Key {
  return new Key(requireEncryptionType(type, what), bytes);
}

/** RFC 4121 2. With no reply, the client's key and first sequence number serve both directions. */
function startSession(
  ticketKey: Key,
  { subkey, seqNumber }: Authenticator,
  mutual: boolean,
  random: ByteBuffer,
): KerberosSession {
  const clientKey = subkey ? keyOf(subkey, 'Kerberos subkey') : ticketKey;
  const { etype, keyBytes } = clientKey.type;
  return {
    etype,
    key: mutual ? new Uint8Array(random.readBytes(keyBytes)) : clientKey.copyBytes(),
    acceptorSubkey: mutual,
    // 30 bits, for peers that take the number as signed.
    sendSequence: mutual ? random.readUint32BE() >>> 2 : seqNumber,
    receiveSequence: seqNumber,
  };
}

/**
 * The ciphertext is the one part that cannot be varied without the key. An authenticator stays good until
 * its own time, which is `ahead` of ours, is a skew in the past: twice the skew at the most.
 */
async function refuseReplay(
  request: ApRequest,
  { name, realm }: Principal,
  ahead: number,
  { replayCache, skew }: AcceptOptions,
): Promise<void> {
  const digest = hash('sha256', request.authenticator.cipher, 'base64url');
  const ttl = Math.min(Math.ceil(ahead) + skew + REPLAY_MARGIN_MS, 2 * skew);
  // A KDC may repeat a name in the letter case that the client asked for.
  if (!(await replayCache.remember(digest, ttl, foldName(`${name}@${realm}`)))) {
    throw refused(`The Kerberos authenticator of ${quoted(name)} is a replay: it has been used before`);
  }
}
