/** A list element: up to a comma that is not inside a quoted string (RFC 9110 5.6.1, 5.6.4). */
const ELEMENT = /(?:"(?:\\.|[^"\\])*"?|[^,"])+/g;
const OFFER = /^(ntlm|negotiate)(?:[ \t]+([A-Za-z0-9+/]+={0,2}))?$/i;

export type Scheme = 'NTLM' | 'Negotiate';
export type Offers = ReadonlyMap<Scheme, Buffer | undefined>;

/** The NTLM and Negotiate challenges of a `WWW-Authenticate` or `Proxy-Authenticate` field (RFC 9110 11.6.1). */
export function parseOffers(field = ''): Map<Scheme, Buffer | undefined> {
  const offers = new Map<Scheme, Buffer | undefined>();
  for (const element of field.match(ELEMENT) ?? []) {
    const [, name, token] = OFFER.exec(element.trim()) ?? [];
    if (!name) continue;
    const scheme = name.toLowerCase() === 'ntlm' ? 'NTLM' : 'Negotiate';
    if (!offers.get(scheme)) offers.set(scheme, token ? Buffer.from(token, 'base64') : undefined);
  }
  return offers;
}

export function offersBasic(field = ''): boolean {
  return field.match(ELEMENT)?.some((element) => /^basic(?:[ \t]+[^= \t]|$)/i.test(element.trim())) ?? false;
}

/** The NTLM scheme carries bare NTLM messages only. Negotiate carries those too, and SPNEGO (RFC 4559). */
export function chooseScheme(token: Buffer, offers: Offers): Scheme | undefined {
  if (offers.has('NTLM') && token.toString('latin1', 0, 8) === 'NTLMSSP\0') return 'NTLM';
  return offers.has('Negotiate') ? 'Negotiate' : undefined;
}

/** [MS-NLMP] 2.2.1.1: a NEGOTIATE_MESSAGE, bare or inside SPNEGO, proves nothing and only asks for a challenge. */
export function asksForChallenge(token: Buffer): boolean {
  return token.includes('NTLMSSP\0\x01\0\0\0', 0, 'latin1');
}

/** RFC 4121 4.1: Kerberos's OID and the TOK_ID of an AP-REQ, bare or inside SPNEGO. */
export function carriesTicket(token: Buffer): boolean {
  return token.includes('06092a864886f7120102020100', 0, 'hex');
}
