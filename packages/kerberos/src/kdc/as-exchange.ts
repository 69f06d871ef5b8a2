// The authentication service exchange, RFC 4120 3.1.
import { randomBytes } from 'node:crypto';
import { sameName } from '@secprov/core';
import { BLOCK } from '../crypto/aes-cts.js';
import { findEncryptionType } from '../crypto/encryption-types.js';
import type { Key } from '../crypto/key.js';
import { refused } from '../refusal.js';
import { formatName, type TypedBytes } from '../structures.js';
import { KdcCode, kdcError } from './kdc-error.js';
import {
  type AsReply,
  decodeEncKdcRepPart,
  decodeEtypeInfo2,
  decodeKdcReply,
  decodeMethodData,
  type KeyInfo,
} from './replies.js';
import { encodeAsReq, encodeEncryptedData, encodeTimestamp, NameType, PaType } from './requests.js';
import type { KdcTransport } from './transport.js';

/** 7.5.1. */
const TIMESTAMP_USAGE = 1;
const AS_REP_USAGE = 3;
const ETYPES = [18, 17, 20, 19];
/** 5.4.1: as late as the KDC allows. Windows' own clients ask for this day. */
const LATEST = Date.UTC(2037, 8, 13, 2, 48, 5);

export interface Client {
  /** `alice`, `WEB1$` or `HTTP/web1.corp.test`. With an `@` it is a user principal name. */
  readonly name: string;
  readonly realm: string;
}

/** What a KDC tells anybody about an account. Nothing vouches for it. */
export interface Preauthentication {
  /** Its AES keys, the one that the KDC prefers first. */
  readonly keys: readonly (KeyInfo & { readonly salt: Buffer })[];
  /** Milliseconds by which the KDC's clock is ahead of ours. */
  readonly skew: number;
}

/** Asks without a proof, which counts as no bad password. A refusal has the KDC's code as `authorityStatus`. */
export async function askPreauthentication(send: KdcTransport, client: Client): Promise<Preauthentication> {
  const { reply } = await exchange(send, client, `krbtgt/${client.realm}`, [], ETYPES);
  if (reply.kind === 'error' && reply.code !== KdcCode.PREAUTH_REQUIRED) throw kdcError(reply.code);
  const padata = reply.kind === 'reply' ? reply.padata : reply.data && decodeMethodData(reply.data);
  const info = padata?.find(({ type }) => type === PaType.ETYPE_INFO2);
  // 3.1.3: an account that needs no proof gets its reply at once, and that may leave out a default salt.
  const implied =
    reply.kind === 'reply' ? [{ etype: reply.encPart.etype, salt: undefined, parameters: undefined }] : [];
  const defaultSalt = Buffer.from(client.realm + client.name.replaceAll('/', ''));
  return {
    keys: (info ? decodeEtypeInfo2(info.bytes) : implied)
      .filter(({ etype }) => findEncryptionType(etype))
      .map((each) => ({ ...each, salt: each.salt ?? defaultSalt })),
    skew: reply.kind === 'error' ? reply.stime - Date.now() : 0,
  };
}

/**
 * Gets a ticket for `service` with the client's long-term key. A wrong key counts as one bad password.
 * `skew` is that of `askPreauthentication`.
 */
export async function requestInitialTicket(
  send: KdcTransport,
  client: Client,
  service: string,
  { key, skew }: { readonly key: Key; readonly skew: number },
): Promise<AsReply['ticket']> {
  const { etype } = key.type;
  const cipher = key.encrypt(TIMESTAMP_USAGE, randomBytes(BLOCK), encodeTimestamp(Date.now() + skew));
  const proof = { type: PaType.ENC_TIMESTAMP, bytes: encodeEncryptedData(etype, cipher) };
  const etypes = [etype, ...ETYPES.filter((other) => other !== etype)];
  const { reply, nonce } = await exchange(send, client, service, [proof], etypes);
  if (reply.kind === 'error') throw kdcError(reply.code);
  const plain = key.decrypt(AS_REP_USAGE, reply.encPart.cipher);
  if (!plain) throw kdcError(KdcCode.PREAUTH_FAILED);
  try {
    // 3.1.5: otherwise it is an old reply, or the answer to a request that was changed on its way.
    const part = decodeEncKdcRepPart(plain);
    if (part.nonce !== nonce || !sameName(formatName(part.sname), service)) {
      throw refused("The KDC's reply answers another request");
    }
    return reply.ticket;
  } finally {
    plain.fill(0);
  }
}

async function exchange(
  send: KdcTransport,
  { name, realm }: Client,
  service: string,
  padata: readonly TypedBytes[],
  etypes: readonly number[],
) {
  // 31 bits, for KDCs that take the number as signed.
  const nonce = randomBytes(4).readUInt32BE() >>> 1;
  const cname = name.includes('@')
    ? { type: NameType.ENTERPRISE, components: [name] }
    : { type: NameType.PRINCIPAL, components: name.split('/') };
  const sname = {
    type: service.includes('/') ? NameType.SERVICE : NameType.PRINCIPAL,
    components: service.split('/'),
  };
  const request = encodeAsReq({ padata, options: 0, cname, realm, sname, till: LATEST, nonce, etypes });
  return { nonce, reply: decodeKdcReply(await send(request)) };
}
