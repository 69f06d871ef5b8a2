/** The names of every layer. One file serves them all, so no layer may take another's for a mistake. */
const KNOWN = `
  provider.classname bindstr service.acctname service.password account.canonicalForm accounts.path
  domain.netbios.name domain.dns.name authority.timeout authority.dns.names.resolve
  authority.dns.names.resolve.sld flags.integrity flags.confidentiality flags.sequenceDetection
  state.secret state.ttl log.level log.path properties.path properties.key
  dns.servers dns.site dns.cache.ttl dns.records.path localhost.dns.name localhost.netbios.name
  ntlmssp.flags ntlmssp.workstation.name ntlmssp.sessionKey
  netlogon.useSealing netlogon.useSecureChannel netlogon.maxConnections
  spnego.mechanisms service.password.previous kerberos.salt kerberos.keytab.path kerberos.skew
  kerberos.requirePac
  ldap.disposition ldap.tls ldap.tls.ca.path ldap.user.filter ldap.user.nameAttribute ldap.user.attributes
  ldap.group.base ldap.maxConnections chain.names
  bindings.cert.path bindings.cert.hash bindings.policy bindings.targetSpns
  http.schemes excludes groups.allowed groups.denied fallback.location handshake.store
  http.parameter.username.name http.parameter.password.name http.parameter.logout.name
  http.parameter.anonymous.name http.parameter.sso.name http.parameter.return.name
  http.realm http.proxies http.origins http.allowInsecurePasswords http.throttle.failures http.throttle.window`
  .trim()
  .split(/\s+/);
const KNOWN_FOLDED: ReadonlySet<string> = new Set(KNOWN.map((name) => name.toLowerCase()));
const KNOWN_BY_LETTERS: ReadonlyMap<string, string> = new Map(
  KNOWN.flatMap((name) => [name, `${name}.file`, `${name}.encrypted`]).map((name) => [
    name.replaceAll('.', '').toLowerCase(),
    name,
  ]),
);

/** The key that has these letters, in lower case and without its dots. */
export function knownKeyOf(letters: string): string | undefined {
  return KNOWN_BY_LETTERS.get(letters);
}

export function httpKeys(): string[] {
  return KNOWN.filter(isHttpKey);
}

export function isGroupRule(key: string): boolean {
  return /^groups\.(?:allowed|denied)$/i.test(elementKey(key));
}

/** Whether only the HTTP layer reads it. */
export function isHttpKey(key: string): boolean {
  const pattern = /^(?:(?:http|groups|fallback|handshake|bindings\.cert)\.|excludes|properties\.path)/i;
  return isKnownKey(key) && pattern.test(elementKey(key));
}

/** The element that `name` was probably meant to be. `dc1` and `dc2`, or `a` and `b`, differ on purpose. */
export function suggestElement(name: string, listed: readonly string[]): string | undefined {
  const stem = (text: string) => text.replace(/\d/g, '');
  const written = name.toLowerCase();
  return listed.find((each) => {
    const meant = each.toLowerCase();
    const limit = meant.length >= 7 ? 2 : 1;
    if (meant.length < 3 || Math.abs(meant.length - written.length) > limit) return false;
    return stem(written) !== stem(meant) && distance(written, meant) <= limit;
  });
}

export function plainKey(key: string): string {
  return key.replace(/^jespa\./i, '');
}

/** `service.password` for `service.password.file` and `service.password.encrypted`. */
export function baseKey(key: string): string {
  return key.replace(/\.(file|encrypted)$/i, '');
}

/** The key as the element of a chain sees it. */
export function elementKey(key: string): string {
  return key.replace(/^(?:jespa\.|chain\.[^.]+\.(?!(?:file|encrypted)$)){1,16}/i, '');
}

export function looksSecret(key: string): boolean {
  return /(?:password(?:\.previous)?|secret|\.key)$/i.test(key);
}

/** A password typed without its `=` runs on from the key, which then must not be shown. */
export function mayHoldSecret(key: string): boolean {
  return /(?:password|secret|\.key)(?!$|\.name$|\.previous$)/i.test(baseKey(key));
}

export function isKnownKey(key: string, more: readonly string[] = []): boolean {
  const folded = elementKey(key).toLowerCase();
  return [folded, baseKey(folded)].some(
    (name) => KNOWN_FOLDED.has(name) || more.some((each) => each.toLowerCase() === name),
  );
}

/** The name that an unknown key was probably meant to be. Foreign keys have none. */
export function suggestKey(key: string, more: readonly string[]): string | undefined {
  const own = elementKey(key);
  const base = baseKey(own);
  if (base.length > 200) return undefined;
  const names = [...more, ...KNOWN];
  const secrets = names.filter(looksSecret).flatMap((name) => [`${name}.file`, `${name}.encrypted`]);
  const [best] = [...names, ...secrets]
    .map((name) => ({ name, cost: cost(base.toLowerCase(), name.toLowerCase()) }))
    .filter((each) => each.cost < Number.POSITIVE_INFINITY)
    .sort((a, b) => a.cost - b.cost);
  return (
    best &&
    key.slice(0, key.length - own.length) +
      baseKey(best.name) +
      (own.slice(base.length) || best.name.slice(baseKey(best.name).length))
  );
}

function cost(key: string, name: string): number {
  // Every program has a `LOG_LEVEL` or a `logPath` of its own.
  if (name.startsWith('log.') && !key.includes('.')) return Number.POSITIVE_INFINITY;
  const [a, b] = [key.replace(/[\s._-]/g, ''), name.replaceAll('.', '')];
  // An access rule that is ignored lets people in, so these get more room.
  const isRule = /^groups?\.(?:den|allow)/.test(key) && name.startsWith('groups.');
  const limit = isRule ? 4 : b.length >= 11 && a[0] === b[0] ? 2 : 1;
  const edits = Math.abs(a.length - b.length) <= limit ? distance(a, b) : Number.POSITIVE_INFINITY;
  if (edits <= limit) return edits;
  const tail = key.startsWith(name) ? key.slice(name.length) : '.';
  return !tail.includes('.') && (tail.length <= 3 || looksSecret(name)) ? 5 : Number.POSITIVE_INFINITY;
}

/** Edits from one to the other, where swapping two neighbours counts as one. */
function distance(a: string, b: string): number {
  let before: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = (previous[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap =
        i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (before[j - 2] ?? 0) + 1 : change;
      row.push(Math.min(change, swap, (previous[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1));
    }
    [before, previous] = [previous, row];
  }
  return previous[b.length] ?? 0;
}
