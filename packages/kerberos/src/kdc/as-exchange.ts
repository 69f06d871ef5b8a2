// The authentication service exchange, RFC 4120 3.1.
import { randomBytes } from 'node:crypto';
import { constantTimeEqual, sameName } from '@secprov/core';
import { type ServiceTicket, TicketFlag } from '../client/service-ticket.js';
import { BLOCK } from '../crypto/aes-cts.js';
import { findEncryptionType } from '../crypto/encryption-types.js';
import type { Key } from '../crypto/key.js';
import { Usage } from '../crypto/key-derivation.js';
import { quoted } from '../refusal.js';
import { formatName, type TypedBytes } from '../structures.js';
import { anotherRequest, issuedTicket, openReply, type ReplyPart } from './issued-ticket.js';
import { KdcCode, KdcError } from './kdc-error.js';
import {
  decodeChecksum,
  decodeEtypeInfo2,
  decodeKdcReply,
  decodeMethodData,
  type KdcReply,
  type KeyInfo,
  type KrbError,
} from './replies.js';
import {
  ETYPES,
  encodeEncryptedData,
  encodeKdcReq,
  encodeRequestBody,
  encodeTimestamp,
  KdcOption,
  NameType,
  newNonce,
  PaType,
  serviceName,
} from './requests.js';
import type { KdcTransport } from './transport.js';

/** A KDC tells the time in whole seconds, so less than this is no sign of a wrong clock. */
const CLOCK_NOISE_MS = 2000;

export interface Client {
  /** `alice`, `WEB1$` or `HTTP/web1.corp.test`. With an `@` it is a user principal name. */
  readonly name: string;
  readonly realm: string;
  /** The machine that it logs on at. Without one, a KDC may ignore the account's list of workstations. */
  readonly workstation?: string | undefined;
}

/** What a KDC tells anybody about an account. Nothing vouches for it. */
export interface Preauthentication {
  /** Its AES keys, the one that the KDC prefers first. */
  readonly keys: readonly (KeyInfo & { readonly salt: Buffer })[];
  /** Milliseconds by which the KDC's clock is ahead of ours. */
  readonly skew: number;
  /** The kinds of proof that it offers. */
  readonly methods: readonly TypedBytes[];
}

export interface AsOptions {
  readonly now?: () => number;
  /** KDCOptions. */
  readonly options?: number;
  readonly etypes?: readonly number[];
}

/** The long-term key, and what `askPreauthentication` gave. */
interface Proof extends AsOptions {
  readonly key: Key;
  readonly skew: number;
  readonly methods?: readonly TypedBytes[];
}

/** Asks without a proof, which counts as no bad password. A refusal has the KDC's code as `authorityStatus`. */
export async function askPreauthentication(
  send: KdcTransport,
  client: Client,
  { now = Date.now, ...asked }: AsOptions = {},
): Promise<Preauthentication> {
  const { reply } = await exchange(send, client, `krbtgt/${client.realm}`, [], asked);
  if (reply.kind === 'error' && reply.code !== KdcCode.PREAUTH_REQUIRED) throw refusalOf(reply, client);
  const padata = (reply.kind === 'reply' ? reply.padata : reply.data && decodeMethodData(reply.data)) ?? [];
  const info = padata.find(({ type }) => type === PaType.ETYPE_INFO2);
  // 3.1.3: an account that needs no proof gets its reply at once, and that may leave out a default salt.
  const implied =
    reply.kind === 'reply' ? [{ etype: reply.encPart.etype, salt: undefined, parameters: undefined }] : [];
  const defaultSalt = Buffer.from(client.realm + client.name.replaceAll('/', ''));
  return {
    keys: (info ? decodeEtypeInfo2(info.bytes) : implied)
      .filter(({ etype }) => findEncryptionType(etype))
      .map((each) => ({ ...each, salt: each.salt ?? defaultSalt })),
    skew: reply.kind === 'error' ? reply.stime - now() : 0,
    methods: reply.kind === 'error' ? padata : [],
  };
}

/** Gets a ticket for `service` with the client's long-term key. A wrong key counts as one bad password. */
export async function requestInitialTicket(
  send: KdcTransport,
  client: Client,
  service: string,
  proof: Proof,
): Promise<KdcReply['ticket']> {
  const { reply, part } = await prove(send, client, service, proof);
  part.key.bytes.fill(0);
  return reply.ticket;
}

/** The same for a ticket-granting ticket, which comes with its session key. */
export async function requestGrantingTicket(
  send: KdcTransport,
  client: Client,
  proof: Proof,
): Promise<ServiceTicket> {
  const { reply, part } = await prove(send, client, `krbtgt/${client.realm}`, proof);
  const now = (proof.now ?? Date.now)();
  // Unlike the time in an error, this one is under our key and has our nonce.
  const offset = part.authtime - now;
  return issuedTicket(reply, part, now, Math.abs(offset) < CLOCK_NOISE_MS ? 0 : offset);
}

async function prove(send: KdcTransport, client: Client, service: string, proof: Proof) {
  const { key, now = Date.now, options = 0, methods = [] } = proof;
  const { etype } = key.type;
  const etypes = [etype, ...ETYPES.filter((other) => other !== etype)];
  const ask = (skew: number) => {
    const cipher = key.encrypt(Usage.TIMESTAMP, randomBytes(BLOCK), encodeTimestamp(now() + skew));
    const padata = [
      ...methods.filter(({ type }) => type === PaType.FX_COOKIE),
      { type: PaType.ENC_TIMESTAMP, bytes: encodeEncryptedData(etype, cipher) },
      { type: PaType.REQ_ENC_PA_REP, bytes: Buffer.alloc(0) },
    ];
    return exchange(send, client, service, padata, { options, etypes });
  };
  let sent = await ask(proof.skew);
  // A KDC can find fault with the time only if the key was right, so this is no second guess.
  if (sent.reply.kind === 'error' && sent.reply.code === KdcCode.SKEW)
    sent = await ask(sent.reply.stime - now());
  const { reply, nonce, request } = sent;
  if (reply.kind === 'error') throw refusalOf(reply, client);
  const isService = (name: string) => sameName(name, service);
  const part = openReply(reply, key, Usage.AS_REP, { nonce, realm: client.realm, isService });
  if (!part) throw new KdcError({ code: KdcCode.PREAUTH_FAILED });
  const vouched = (part.flags & TicketFlag.ENC_PA_REP) !== 0;
  if (vouched && !coversRequest(part, key, request)) throw anotherRequest();
  // RFC 6806 6: the account's true name may come in place of the one that we sent.
  const mayDiffer = client.name.includes('@') || (vouched && (options & KdcOption.CANONICALIZE) !== 0);
  const isOurs = mayDiffer || sameName(part.client.name, formatName(client.name.split('/')));
  if (!isOurs || !sameName(part.client.realm, client.realm)) throw anotherRequest();
  return { reply, part };
}

function refusalOf(reply: KrbError, { name, realm }: Client): KdcError {
  const isUnknown = reply.code === KdcCode.C_PRINCIPAL_UNKNOWN;
  return new KdcError(reply, isUnknown ? `${quoted(name)} in ${quoted(realm)}` : undefined);
}

/** RFC 6806 11: the KDC's checksum of the request as it arrived. */
function coversRequest({ padata }: ReplyPart, key: Key, request: Uint8Array): boolean {
  const entry = padata.find(({ type }) => type === PaType.REQ_ENC_PA_REP);
  return (
    entry !== undefined &&
    constantTimeEqual(decodeChecksum(entry.bytes).bytes, key.checksum(Usage.AS_REQ, request))
  );
}

async function exchange(
  send: KdcTransport,
  { name, realm, workstation }: Client,
  service: string,
  padata: readonly TypedBytes[],
  { options = 0, etypes = ETYPES }: AsOptions,
) {
  const nonce = newNonce();
  const cname = name.includes('@')
    ? { type: NameType.ENTERPRISE, components: [name] }
    : { type: NameType.PRINCIPAL, components: name.split('/') };
  const body = encodeRequestBody({
    options,
    cname,
    realm,
    sname: serviceName(service),
    nonce,
    etypes,
    workstation,
  });
  const request = encodeKdcReq('as', padata, body);
  return { nonce, request, reply: decodeKdcReply(await send(request)) };
}
