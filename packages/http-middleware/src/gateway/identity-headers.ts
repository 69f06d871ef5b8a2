import type { HttpUser } from '../http-user.js';

/** All but printable ASCII; `%`; braces, which are Caddy's placeholders; and spaces that a parser would trim. */
const UNSAFE = /[^ -~]|[%{}]|^ | $/gu;
const IDENTIFIER = /^S-1-\d|^[\w.-]+\s*=/i;

/** All four, even if empty: where one is absent, some proxies keep the client's own. */
export function identityHeaders(user: HttpUser | undefined): Record<string, string> {
  const groups = user ? groupsOf(user).map((group) => headerText(group).replaceAll(',', '%2C')) : [];
  return {
    'Remote-User': headerText(user?.identity),
    'Remote-Groups': [...new Set(groups)].join(','),
    'Remote-Name': headerText(user?.attributes.displayName),
    'Remote-Email': headerText(user?.attributes.mail),
  };
}

/** By name where the authority gave one. A bare name is of the account's domain, as for `isMemberOf`. */
function groupsOf({ groups, groupNames, domain }: HttpUser): string[] {
  const names = new Map(Object.entries(groupNames));
  return groups.map((group) => names.get(group) ?? (IDENTIFIER.test(group) ? group : `${domain}\\${group}`));
}

function headerText(value: unknown): string {
  return typeof value === 'string' ? value.replace(UNSAFE, percentEncoded) : '';
}

/** Windows allows half a surrogate pair in a name. UTF-8 would make one character of them all. */
function percentEncoded(character: string): string {
  if (!/\p{Cs}/u.test(character)) return encodeURIComponent(character);
  const unit = character.charCodeAt(0);
  const bytes = [0xed, 0x80 | ((unit >> 6) & 0x3f), 0x80 | (unit & 0x3f)];
  return bytes.map((byte) => `%${byte.toString(16).toUpperCase()}`).join('');
}
