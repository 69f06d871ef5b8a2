import { isIPv6 } from 'node:net';
import { dnsNameOf, normalizeDn, parseDn } from '../identity/dn.js';

/** A host, or a domain whose SRV records name hosts. */
export interface Target {
  readonly name: string;
  readonly port: number | undefined;
  readonly ldaps: boolean;
}

export interface BindString {
  readonly targets: readonly Target[];
  readonly base: string | undefined;
}

const TARGET = /^(?:(ldaps?):\/\/)?(?:\[([\da-f:.]+)\]|([\p{L}\d_.-]*))(?::(\d{1,5}))?(?:\/([^?]*))?$/iu;
const LDAPS_PORTS = [636, 3269];

/** Domains, hosts and LDAP URLs (RFC 4516), separated by commas or spaces. Throws what is wrong. */
export function parseBindString(text: string): BindString {
  // A DN has commas and spaces of its own, so it runs up to the next URL.
  const items = text
    .trim()
    .split(/[\s,]+(?=ldaps?:\/\/)/i)
    .flatMap((part) => (/^(?:ldaps?:\/\/)?[^/\s,]*\/[^/,]*=/i.test(part) ? [part] : part.split(/[\s,]+/)))
    .filter((item) => item !== '')
    .map(parseItem);
  const bases = items.flatMap(({ base }) => base ?? []);
  if (items.length === 0) throw new Error('names no server');
  if (new Set(bases.map(normalizeDn)).size > 1) throw new Error('must have the same base DN in each URL');
  return { targets: items.map(({ target }) => target), base: bases[0] };
}

function parseItem(item: string): { target: Target; base: string | undefined } {
  const match = TARGET.exec(isIPv6(item) ? `[${item}]` : item);
  const [, scheme, address, host, digits, path] = match ?? [];
  const base = path ? path.replace(/(?:%[\da-f]{2})+/gi, (run) => decodeURIComponent(run)) : undefined;
  const name = address || host || dnsNameOf(base ?? '');
  const port = digits === undefined ? undefined : Number(digits);
  if (name === undefined || port === 0 || (port ?? 0) > 65_535 || (base !== undefined && !parseDn(base))) {
    throw new Error('must be DNS domains, hosts, or URLs such as ldaps://host/dc=corp,dc=test');
  }
  const ldaps = scheme === undefined ? LDAPS_PORTS.includes(port ?? 0) : scheme.toLowerCase() === 'ldaps';
  return { target: { name, port, ldaps }, base };
}

/** The DNS name that `bindstr` gives its domain: that of the base DN, or else its one name. */
export function bindstrDomain(bindstr: string | undefined): string | undefined {
  try {
    const { targets, base } = parseBindString(bindstr ?? '');
    return dnsNameOf(base ?? '') ?? (targets.length === 1 ? targets[0]?.name : undefined);
  } catch {
    // The provider that uses the text says what is wrong with it.
    return undefined;
  }
}
