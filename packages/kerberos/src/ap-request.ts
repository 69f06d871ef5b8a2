// The GSS-API framing of the AP exchange: RFC 2743 3.1 and RFC 4121 4.1.
import { SecurityProviderError } from '@secprov/core';
import { applicationTag, DerReader, element, malformed, Tag } from './der/index.js';
import { unusable } from './refusal.js';
import { decodeApReq } from './structures.js';

/** 1.2.840.113554.1.2.2, and 1.2.840.48018.1.2.2, which Windows also sends. */
const OID = '2a864886f712010202';
const OIDS = [OID, '2a864882f712010202'];
export const USER_TO_USER_OID = '2a864886f71201020203';
const BARE_TAG = applicationTag(14);
const AP_REQ_ID = '0100';
const REPLY_IDS = { reply: Buffer.of(2, 0), error: Buffer.of(3, 0) };
/** Twice the most that Windows can be set to send. */
const MAX_TOKEN_BYTES = 131_072;

export type ApRequest = ReturnType<typeof readApRequest>;

/** Whether the token claims to be Kerberos, framed or bare. It may still be malformed. */
export function isKerberosToken(token: Uint8Array): boolean {
  return token[0] === BARE_TAG || OIDS.includes(ifWellFormed(() => unframe(token).oid) ?? '');
}

/** What the ticket says in the clear. Anybody can change it: use it to choose keys, never to decide. */
export function peekTicket(token: Uint8Array): { realm: string; serviceName: string } | undefined {
  const ticket = ifWellFormed(() => readApRequest(token).ticket);
  return ticket && { realm: ticket.realm, serviceName: ticket.serviceName };
}

export function readApRequest(token: Uint8Array) {
  if (token.length > MAX_TOKEN_BYTES) throw malformed('it is too long');
  if (token[0] === BARE_TAG) return { oid: undefined, ...decodeApReq(token) };
  const { oid, body } = unframe(token);
  if (oid === USER_TO_USER_OID) throw unusable('User-to-user Kerberos is not supported');
  if (!OIDS.includes(oid) || body.toString('hex', 0, 2) !== AP_REQ_ID)
    throw malformed('not a Kerberos request');
  return { oid, ...decodeApReq(body.subarray(2)) };
}

/** Frames an AP-REP or a KRB-ERROR as its request was framed. */
export function frameReply(
  { oid }: ApRequest,
  reply: Uint8Array,
  kind: keyof typeof REPLY_IDS = 'reply',
): Uint8Array {
  if (oid === undefined) return reply;
  return element(applicationTag(0), element(Tag.OID, Buffer.from(oid, 'hex')), REPLY_IDS[kind], reply);
}

export function frameRequest(request: Uint8Array): Uint8Array {
  return element(
    applicationTag(0),
    element(Tag.OID, Buffer.from(OID, 'hex')),
    Buffer.from(AP_REQ_ID, 'hex'),
    request,
  );
}

/** The AP-REP or the KRB-ERROR in a server's token. */
export function readReply(token: Uint8Array): { kind: keyof typeof REPLY_IDS; body: Buffer } {
  const { oid, body } = unframe(token);
  const kind = (['reply', 'error'] as const).find((each) => REPLY_IDS[each].equals(body.subarray(0, 2)));
  if (!kind || !OIDS.includes(oid)) throw malformed('not a Kerberos reply');
  return { kind, body: body.subarray(2) };
}

export function unframe(token: Uint8Array): { oid: string; body: Buffer } {
  return DerReader.parse(token, (reader) =>
    reader.within(applicationTag(0), () => ({
      oid: reader.contents(Tag.OID).toString('hex'),
      body: reader.rest(),
    })),
  );
}

export function ifWellFormed<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof SecurityProviderError) return undefined;
    throw error;
  }
}
