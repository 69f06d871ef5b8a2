// The ticket-granting service exchange, RFC 4120 3.3.
import { randomBytes } from 'node:crypto';
import { sameName } from '@secprov/core';
import { referredRealm, type ServiceTicket, TicketFlag } from '../client/service-ticket.js';
import { BLOCK } from '../crypto/aes-cts.js';
import { Usage } from '../crypto/key-derivation.js';
import { quoted, refused } from '../refusal.js';
import type { TypedBytes } from '../structures.js';
import type { Principal } from '../types.js';
import { anotherRequest, issuedTicket, openReply } from './issued-ticket.js';
import { isKdcError, KdcCode, KdcError } from './kdc-error.js';
import type { KdcRouter } from './kdc-router.js';
import { decodeKdcReply } from './replies.js';
import {
  ETYPES,
  encodeEncryptedData,
  encodeKdcReq,
  encodeRequestBody,
  encodeTgsAuthenticator,
  encodeTgsProof,
  KdcOption,
  newNonce,
  PaType,
  serviceName,
} from './requests.js';

export interface TgsExtras {
  /** Sent after the proof. The authenticator has no subkey. */
  readonly padata?: readonly TypedBytes[] | ((nonce: number) => readonly TypedBytes[]) | undefined;
  /** KDCOptions beside `CANONICALIZE`, and `FORWARDABLE` where the granting ticket is so. */
  readonly options?: number | undefined;
  /** In DER. */
  readonly additionalTickets?: readonly Uint8Array[] | undefined;
  /** Whose ticket the reply must be. Default: the holder of the granting ticket. */
  readonly client?: Principal | 'any' | undefined;
}

/**
 * One exchange with the realm that takes `granting`. `service` has no realm. The result is a ticket for
 * it, or a referral to another realm (RFC 6806 8), and has the reply's `padata`.
 */
export async function requestTicket(
  router: Pick<KdcRouter, 'send' | 'now'>,
  granting: ServiceTicket,
  service: string,
  extras: TgsExtras = {},
): Promise<ServiceTicket & { readonly padata: readonly TypedBytes[] }> {
  const realm = referredRealm(granting);
  if (realm === undefined) throw refused('The ticket is not one that grants tickets');
  const ask = async (clockOffset: number) => {
    const nonce = newNonce();
    const request = encodeRequest(
      granting,
      { realm, service, nonce, now: router.now() + clockOffset },
      extras,
    );
    return { nonce, clockOffset, reply: decodeKdcReply((await router.send(realm, request)).reply) };
  };
  let sent = await ask(granting.clockOffset);
  if (sent.reply.kind === 'error' && sent.reply.code === KdcCode.SKEW)
    sent = await ask(sent.reply.stime - router.now());
  const { reply, nonce, clockOffset } = sent;
  if (reply.kind === 'error') throw new KdcError(reply, quoted(`${service}@${realm}`));
  const isService = (name: string) => {
    const next = referredRealm({ service: { name, realm } });
    return sameName(name, service) || (next !== undefined && !sameName(next, realm));
  };
  const part = openReply(reply, granting.key, Usage.TGS_REP, { nonce, realm, isService });
  if (!part) throw refused("The KDC's reply is not under the session key");
  const { client = granting.client } = extras;
  if (
    client !== 'any' &&
    !(sameName(part.client.name, client.name) && sameName(part.client.realm, client.realm))
  ) {
    throw anotherRequest();
  }
  return { ...issuedTicket(reply, part, router.now(), clockOffset), padata: reply.padata };
}

/** Whether the KDC has refused the granting ticket itself, so that a new one may do. */
export function refusesGrantingTicket(error: unknown): boolean {
  const { TGT_REVOKED, BAD_INTEGRITY, TKT_EXPIRED, TKT_NYV, MODIFIED, BADKEYVER } = KdcCode;
  return isKdcError(error, TGT_REVOKED, BAD_INTEGRITY, TKT_EXPIRED, TKT_NYV, MODIFIED, BADKEYVER);
}

function encodeRequest(
  { key, client, ticket, flags }: ServiceTicket,
  { realm, service, nonce, now }: { realm: string; service: string; nonce: number; now: number },
  { padata = [], options = 0, additionalTickets }: TgsExtras,
): Buffer {
  const body = encodeRequestBody({
    options: options | KdcOption.CANONICALIZE | (flags & TicketFlag.FORWARDABLE),
    realm,
    sname: serviceName(service),
    nonce,
    etypes: ETYPES,
    additionalTickets,
  });
  const checksum = { type: key.type.checksumType, bytes: key.checksum(Usage.TGS_CHECKSUM, body) };
  const cipher = key.encrypt(
    Usage.TGS_AUTHENTICATOR,
    randomBytes(BLOCK),
    encodeTgsAuthenticator(client, checksum, now),
  );
  const proof = {
    type: PaType.TGS_REQ,
    bytes: encodeTgsProof(ticket, encodeEncryptedData(key.type.etype, cipher)),
  };
  return encodeKdcReq('tgs', [proof, ...(typeof padata === 'function' ? padata(nonce) : padata)], body);
}
