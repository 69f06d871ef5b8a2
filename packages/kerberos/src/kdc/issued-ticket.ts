// What a client checks in either kind of reply: RFC 4120 3.1.5 and 3.3.4.
import { sameName } from '@secprov/core';
import type { ServiceTicket } from '../client/service-ticket.js';
import { requireEncryptionType } from '../crypto/encryption-types.js';
import { Key } from '../crypto/key.js';
import { refused } from '../refusal.js';
import { formatName } from '../structures.js';
import { decodeEncKdcRepPart, type KdcReply } from './replies.js';

/** The usual tolerance, 1.6. */
export const MAX_SKEW_MS = 300_000;

export interface Expected {
  readonly nonce: number;
  readonly realm: string;
  readonly isService: (name: string) => boolean;
}

export type ReplyPart = NonNullable<ReturnType<typeof openReply>>;

/** Undefined if the reply is not under `key`. Throws if it answers another request. */
export function openReply(reply: KdcReply, key: Key, usage: number, expected: Expected) {
  const plain = key.decrypt(usage, reply.encPart.cipher);
  if (!plain) return undefined;
  const part = decodeEncKdcRepPart(plain);
  const service = { name: formatName(part.sname), realm: part.srealm };
  // Otherwise it is an old reply, or the answer to a request that was changed on its way.
  if (
    part.nonce !== expected.nonce ||
    !expected.isService(service.name) ||
    !sameName(service.realm, expected.realm)
  ) {
    throw anotherRequest();
  }
  return { ...part, service, client: { name: formatName(reply.cname), realm: reply.crealm } };
}

export const anotherRequest = (): Error => refused("The KDC's reply answers another request");

/** `now` is by this machine's clock. */
export function issuedTicket(
  reply: KdcReply,
  part: ReplyPart,
  now: number,
  clockOffset: number,
): ServiceTicket {
  const kdcNow = now + clockOffset;
  if (part.starttime > kdcNow + MAX_SKEW_MS || part.endtime <= kdcNow) {
    throw refused("The KDC's ticket is not valid at this time");
  }
  return {
    client: part.client,
    service: part.service,
    ticket: reply.ticket.bytes,
    key: new Key(requireEncryptionType(part.key.type, 'session key'), part.key.bytes),
    flags: part.flags,
    expires: part.endtime - clockOffset,
    clockOffset,
  };
}
