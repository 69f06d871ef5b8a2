import { createHash } from 'node:crypto';
import { foldName, parseName } from '@secprov/core';

const MAX_DOMAIN_LENGTH = 255;

/** What can be told of the account behind a name before an authority has seen it. */
export interface TypedName {
  /** The same only for names that differ in letter case at most. */
  readonly spelling: string;
  /** The same for all that a directory may take for one name, in whatever domain. */
  readonly user: string;
  /** The domain that it claims, which may be made up. */
  readonly domain: string | undefined;
}

export function typedName(text: string): TypedName {
  const plain = text.normalize('NFKC');
  const rdn = /^\s*[\w.-]+\s*=((?:\\.|[^,+;\\])*)/s.exec(plain)?.[1];
  const name = rdn === undefined ? plain.slice(plain.lastIndexOf('\\') + 1) : unescaped(rdn);
  // Directories ignore letter case, width, spaces and invisible characters (RFC 4518 2), and some ignore accents.
  const user = name
    .normalize('NFKD')
    .replace(/[\s"\p{C}\p{M}]/gu, '')
    .replace(/(?<=.)@.*/, '');
  const domain = rdn === undefined ? parseName(text).domain : undefined;
  return {
    spelling: digestOf(foldName(text)),
    user: digestOf(user.toLowerCase().toUpperCase()),
    domain: domain && domain.length <= MAX_DOMAIN_LENGTH ? foldName(domain) : undefined,
  };
}

/** A key of one size, however long the client's text is. */
export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('base64');
}

/** RFC 4514 2.4. */
function unescaped(value: string): string {
  return value.replace(/((?:\\[\da-f]{2})+)|\\(.)/gis, (_, hex: string | undefined, character: string) =>
    hex ? Buffer.from(hex.replaceAll('\\', ''), 'hex').toString() : character,
  );
}
