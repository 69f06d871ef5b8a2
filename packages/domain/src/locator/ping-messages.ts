import { ByteBuffer, SecurityProviderError } from '@secprov/core';
import { elementsOf, readElement, SEARCH_ENTRY, small } from '../group-kind-messages.js';

/** What a controller says of itself in answer to an LDAP ping. Anybody on the network can forge it. */
export interface ControllerInfo {
  /** Its own DNS name. Never connect to this name, or check a certificate against it. */
  readonly hostName: string;
  readonly netbiosName: string;
  /** The DNS name of its domain. */
  readonly domain: string;
  readonly netbiosDomain: string;
  readonly forest: string;
  /** The controller's site. */
  readonly site: string | undefined;
  /** The site of this machine, if its address is in a subnet that the directory knows. */
  readonly clientSite: string | undefined;
  /** The DS_FLAG bits of [MS-ADTS] 6.3.1.2, as they came. */
  readonly flags: number;
  readonly writable: boolean;
  readonly readOnly: boolean;
  readonly kdc: boolean;
  readonly globalCatalog: boolean;
  readonly pdc: boolean;
  /** It is in the site of this machine. */
  readonly closest: boolean;
  /** It takes no logons at present, as while it starts. */
  readonly paused: boolean;
}

/** [MS-ADTS] 6.3.1.2. */
const Flag = { pdc: 0x1, globalCatalog: 0x4, kdc: 0x20, closest: 0x80, writable: 0x100 } as const;
/** [MS-ADTS] 6.3.1.3: LOGON_SAM_LOGON_RESPONSE_EX, LOGON_SAM_PAUSE_RESPONSE_EX. */
const Opcode = { response: 23, paused: 24 } as const;
/** [MS-ADTS] 6.3.1.1: NETLOGON_NT_VERSION_5, _5EX and _AVOID_NT4EMUL. */
const NT_VERSION = Buffer.from([0x06, 0, 0, 0x01]);
/** RFC 1035 2.3.4. */
const MAX_NAME_BYTES = 255;
const MAX_POINTERS = 16;
/** These names go into logs and DNS queries. */
const LABEL = /^[^\p{C}\p{Zl}\p{Zp}\\/\uFFFD]+$/u;

const malformed = (message: string) => new SecurityProviderError('STATUS_INVALID_TOKEN', message);

/** Every part of a ping is shorter than 128 bytes, so its length takes one. */
function element(tag: number, ...parts: Uint8Array[]): Buffer {
  const value = Buffer.concat(parts);
  return Buffer.concat([Buffer.of(tag, value.length), value]);
}

const text = (value: string) => element(0x04, Buffer.from(value));

/** [MS-ADTS] 6.3.3. With no DnsDomain in the filter, a controller answers for its own domain. `id` has 4 bytes. */
export function encodePing(id: Uint8Array): Buffer {
  // Base scope, no aliases, no limits of size or time, and not types only.
  const options = [0x0a, 0x0a, 0x02, 0x02, 0x01].map((tag) => small(tag, 0));
  const filter = element(0xa0, element(0xa3, text('NtVer'), element(0x04, NT_VERSION)));
  const search = element(0x63, text(''), ...options, filter, element(0x30, text('Netlogon')));
  return element(0x30, element(0x02, id), search);
}

/** `undefined` while the first LDAP message is incomplete. Throws if it is no answer to the ping `id`. */
export function decodePingReply(bytes: Buffer, id: Uint8Array): ControllerInfo | undefined {
  try {
    return decodeMessage(bytes, id);
  } catch (error) {
    throw SecurityProviderError.from(error, 'STATUS_INVALID_TOKEN', 'The reply to the ping is malformed');
  }
}

function decodeMessage(bytes: Buffer, id: Uint8Array): ControllerInfo | undefined {
  const message = readElement(bytes);
  if (!message) return undefined;
  const [messageId, operation] = elementsOf(message.value);
  if (!messageId?.value.equals(id)) throw malformed('The reply is to another ping');
  if (operation?.tag !== SEARCH_ENTRY) throw malformed('The reply to the ping has no entry');
  // The entry's attributes, the only attribute, its values, the only value.
  const value = [1, 0, 1, 0].reduce<Buffer | undefined>(
    (part, index) => part && elementsOf(part)[index]?.value,
    operation.value,
  );
  if (!value) throw malformed('The reply to the ping has no value');
  return decodeResponse(value);
}

/** NETLOGON_SAM_LOGON_RESPONSE_EX, [MS-ADTS] 6.3.1.9. */
function decodeResponse(bytes: Buffer): ControllerInfo {
  const header = new ByteBuffer(bytes);
  const opcode = header.readUint16LE();
  if (opcode !== Opcode.response && opcode !== Opcode.paused) throw malformed('Unknown kind of answer');
  header.readUint16LE();
  const flags = header.readUint32LE();
  // The names follow DomainGuid.
  let offset = 24;
  const next = () => {
    const { name, end } = readName(bytes, offset);
    offset = end;
    return name;
  };
  const [forest, domain, hostName, netbiosDomain, netbiosName] = [next(), next(), next(), next(), next()];
  next(); // UserName
  const [site, clientSite] = [next(), next()];
  const has = (flag: number) => (flags & flag) !== 0;
  return {
    hostName,
    netbiosName,
    domain,
    netbiosDomain,
    forest,
    site: site || undefined,
    // It becomes one label of a DNS query, which must stay under the domain.
    clientSite: /^[\p{L}\p{N}_-]+$/u.test(clientSite) ? clientSite : undefined,
    flags,
    writable: has(Flag.writable),
    readOnly: !has(Flag.writable),
    kdc: has(Flag.kdc),
    globalCatalog: has(Flag.globalCatalog),
    pdc: has(Flag.pdc),
    closest: has(Flag.closest),
    paused: opcode === Opcode.paused,
  };
}

/** [MS-ADTS] 6.3.7: labels, of which the last may be a pointer to more. */
function readName(bytes: Buffer, start: number): { name: string; end: number } {
  const labels: string[] = [];
  let end: number | undefined;
  for (let at = start, size = 0, pointers = 0; ; ) {
    const length = bytes[at];
    if (length === undefined) throw malformed('A name is cut short');
    if (length === 0) return { name: labels.join('.'), end: end ?? at + 1 };
    if (length >= 0xc0) {
      if (++pointers > MAX_POINTERS) throw malformed('A name has too many pointers');
      end ??= at + 2;
      at = ((length & 0x3f) << 8) | (bytes[at + 1] ?? bytes.length);
      continue;
    }
    const label = bytes.toString('utf8', at + 1, at + 1 + length);
    size += 1 + length;
    if (length > 63 || size > MAX_NAME_BYTES || !LABEL.test(label)) throw malformed('A name is malformed');
    labels.push(label);
    at += 1 + length;
  }
}
