// The LDAP requests (RFC 4511) that tell a group's kind and name, and a user's attributes.
// @secprov/ldap builds on this package, so it cannot serve.

import type { RawEntry } from './attributes/decode-attributes.js';

export interface Element {
  readonly tag: number;
  readonly value: Buffer;
  readonly rest: Buffer;
}

export interface Match {
  readonly base: string;
  readonly attribute: string;
  readonly values: readonly Uint8Array[];
  readonly wanted: readonly string[];
}

export const SEARCH_ENTRY = 0x64;
export const SEARCH_REFERENCE = 0x73;
const SERVER_SASL_CREDS = 0x87;
/** [MS-SAMR] 2.2.1.9: whether each sAMAccountType of a group is that of a security group. */
export const IS_SECURITY: ReadonlyMap<number, boolean> = new Map([
  [0x1000_0000, true],
  [0x1000_0001, false],
  [0x2000_0000, true],
  [0x2000_0001, false],
]);

function element(tag: number, ...parts: Uint8Array[]): Buffer {
  const value = Buffer.concat(parts);
  const header = Buffer.from([tag, 0x84, 0, 0, 0, 0]);
  header.writeUInt32BE(value.length, 2);
  return Buffer.concat([header, value]);
}

const text = (value: string) => element(0x04, Buffer.from(value));
export const rootOf = (dnsName: string) => `DC=${dnsName.replaceAll('.', ',DC=')}`;
export const small = (tag: number, value: number) => Buffer.from([tag, 1, value]);

/** [MS-ADTS] 5.1.1.1.2. */
export function encodeBind(id: number, token: Uint8Array): Buffer {
  const sasl = element(0xa3, text('GSS-SPNEGO'), element(0x04, token));
  return element(0x30, small(0x02, id), element(0x60, small(0x02, 3), text(''), sasl));
}

/** Asks for the type of the entry with this SID ([MS-ADTS] 3.1.1.3.1.2.4). */
export function encodeSearch(id: number, sid: string): Buffer {
  // Base scope, no aliases, no limits of size or time, and not types only.
  const options = [0x0a, 0x0a, 0x02, 0x02, 0x01].map((tag) => small(tag, 0));
  const filter = element(0x87, Buffer.from('objectClass'));
  const search = element(
    0x63,
    text(`<SID=${sid}>`),
    ...options,
    filter,
    element(0x30, text('sAMAccountType')),
  );
  return element(0x30, small(0x02, id), search);
}

/** Entries at or below `base` whose `attribute` has one of `values`. They travel as bytes, so nothing needs escaping. */
export function encodeMatch(id: number, { base, attribute, values, wanted }: Match): Buffer {
  const options = [small(0x0a, 2), ...[0x0a, 0x02, 0x02, 0x01].map((tag) => small(tag, 0))];
  const filter = element(
    0xa1,
    ...values.map((value) => element(0xa3, text(attribute), element(0x04, value))),
  );
  const search = element(0x63, text(base), ...options, filter, element(0x30, ...wanted.map(text)));
  return element(0x30, small(0x02, id), search);
}

/** From the contents of an LDAPMessage with an entry. */
export function decodeRawEntry(message: Buffer): RawEntry {
  const inside = (bytes: Buffer | undefined) => (bytes ? elementsOf(bytes).map(({ value }) => value) : []);
  const [dn, list] = inside(inside(message)[1]);
  const attributes = inside(list).map((attribute) => {
    const [name, values] = inside(attribute);
    return [String(name).toLowerCase(), { name: String(name), values: inside(values) }] as const;
  });
  return { dn: String(dn), attributes: new Map(attributes) };
}

/** From the contents of an LDAPMessage with an entry: the first value of each attribute, by its name in lower case. */
export function decodeEntry(message: Buffer): Map<string, Buffer | undefined> {
  return new Map([...decodeRawEntry(message).attributes].map(([key, { values }]) => [key, values[0]]));
}

/** The first element, or `undefined` while it is incomplete. */
export function readElement(bytes: Buffer): Element | undefined {
  const [tag, first] = bytes;
  if (tag === undefined || first === undefined) return undefined;
  const start = first < 0x80 ? 2 : 2 + first - 0x80;
  if (bytes.length < start) return undefined;
  const end = start + (first < 0x80 ? first : bytes.readUIntBE(2, start - 2));
  if (bytes.length < end) return undefined;
  return { tag, value: bytes.subarray(start, end), rest: bytes.subarray(end) };
}

/** From the contents of an LDAPMessage. */
export function decodeReply(message: Buffer): { tag: number; status?: number; token?: Buffer | undefined } {
  const [, operation] = elementsOf(message);
  if (!operation) throw new RangeError('The LDAP reply is empty');
  if (operation.tag === SEARCH_ENTRY || operation.tag === SEARCH_REFERENCE) return { tag: operation.tag };
  const [code, ...fields] = elementsOf(operation.value);
  if (code?.tag !== 0x0a) throw new RangeError('The LDAP reply has no result');
  const token = fields.find(({ tag }) => tag === SERVER_SASL_CREDS)?.value;
  return { tag: operation.tag, status: code.value.readUIntBE(0, code.value.length), token };
}

/** From the contents of an LDAPMessage with an entry. `undefined`: it does not show a group's type. */
export function decodeIsSecurity(message: Buffer): boolean | undefined {
  // The operation, its attributes, the only attribute, its values, the only value.
  const type = [1, 1, 0, 1, 0].reduce<Buffer | undefined>(
    (bytes, index) => bytes && elementsOf(bytes)[index]?.value,
    message,
  );
  return IS_SECURITY.get(Number(type?.toString()));
}

export function elementsOf(bytes: Buffer): Element[] {
  const found: Element[] = [];
  for (let next = readElement(bytes); next; next = readElement(next.rest)) found.push(next);
  return found;
}
