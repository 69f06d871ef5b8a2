import { describeKerberosToken, isKerberosToken, malformed } from '@secprov/kerberos';
import { describeNtlmToken } from '@secprov/ntlm';
import { decodeInit2 } from './init2.js';
import { Oid } from './mechanisms.js';
import { decodeToken, isNtlm, type NegTokenResp } from './tokens.js';

type TokenField = ReturnType<typeof describeNtlmToken>;

const MECHANISMS: ReadonlyMap<string, string> = new Map([
  [Oid.KERBEROS, 'Kerberos'],
  [Oid.LEGACY_KERBEROS, 'Kerberos, legacy identifier'],
  [Oid.NTLM, 'NTLM'],
  [Oid.USER_TO_USER, 'Kerberos user-to-user'],
  [Oid.NEGOEX, 'NEGOEX'],
  [Oid.IAKERB, 'IAKERB'],
]);
const STATES = ['accept-completed', 'accept-incomplete', 'reject', 'request-mic'];
const NEGOEX_SIGNATURE = Buffer.from('NEGOEXTS');
const MAX_OID_BYTES = 64;

/**
 * A SPNEGO, Kerberos or NTLM token field by field, for people: names and wording may change. Nothing is
 * verified, and text is as the sender wrote it. What a password could be guessed against is left out.
 */
export function describeNegotiateToken(token: Uint8Array): TokenField {
  const bare = describeMechanismToken(token);
  if (bare) return bare;
  const init2 = decodeInit2(token);
  if (init2) return { name: 'SPNEGO NegTokenInit2', fields: init2Fields(init2) };
  const decoded = decodeToken(token);
  if (decoded.form === 'bare') throw malformed('it is of an unknown mechanism');
  const { mechToken, mechListMic } = decoded;
  const fields =
    decoded.form === 'init'
      ? [{ name: 'Mechanisms', fields: decoded.mechTypes.map(mechanismField) }]
      : responseFields(decoded);
  fields.push(...tailFields(mechToken, mechListMic));
  return { name: decoded.form === 'init' ? 'SPNEGO NegTokenInit' : 'SPNEGO NegTokenResp', fields };
}

function init2Fields({
  mechTypes,
  hintName,
  mechToken,
  mechListMic,
}: NonNullable<ReturnType<typeof decodeInit2>>): TokenField[] {
  return [
    { name: 'Mechanisms', fields: mechTypes.map(mechanismField) },
    ...(hintName === undefined ? [] : [{ name: 'Hint name', value: hintName }]),
    ...tailFields(mechToken, mechListMic),
  ];
}

function tailFields(mechToken: Uint8Array | undefined, mechListMic: Uint8Array | undefined): TokenField[] {
  const fields: TokenField[] = [];
  if (mechToken)
    fields.push(describeMechanismToken(mechToken) ?? opaque('Token of another mechanism', mechToken));
  if (mechListMic) fields.push(opaque('Mechanism list MIC', mechListMic));
  return fields;
}

/** Never SPNEGO again, so a token cannot choose how deep this goes. */
function describeMechanismToken(token: Uint8Array): TokenField | undefined {
  if (isNtlm(token)) return describeNtlmToken(token);
  if (NEGOEX_SIGNATURE.equals(token.subarray(0, NEGOEX_SIGNATURE.length)))
    return opaque('NEGOEX token', token);
  const kerberos = describeKerberosToken(token);
  if (!kerberos && isKerberosToken(token)) throw malformed('not a Kerberos request, reply or error');
  return kerberos;
}

function responseFields({ negState, supportedMech }: NegTokenResp): TokenField[] {
  const fields: TokenField[] = [];
  if (negState !== undefined) fields.push({ name: 'State', value: STATES[negState] ?? `${negState}` });
  if (supportedMech !== undefined)
    fields.push({ name: 'Mechanism', fields: [mechanismField(supportedMech)] });
  return fields;
}

function mechanismField(oid: string): TokenField {
  return { name: MECHANISMS.get(oid) ?? 'Unknown', value: dotted(Buffer.from(oid, 'hex')) };
}

/** X.690 8.19. */
function dotted(oid: Buffer): string {
  if (oid.length > MAX_OID_BYTES || (oid.at(-1) ?? 0x80) & 0x80)
    throw malformed('an identifier is not valid');
  const arcs: bigint[] = [];
  let arc = 0n;
  for (const byte of oid) {
    arc = (arc << 7n) | BigInt(byte & 0x7f);
    if (byte & 0x80) continue;
    arcs.push(...(arcs.length > 0 ? [arc] : arc < 80n ? [arc / 40n, arc % 40n] : [2n, arc - 80n]));
    arc = 0n;
  }
  return arcs.join('.');
}

function opaque(name: string, { length }: Uint8Array): TokenField {
  return { name, value: `${length} bytes, not shown` };
}
