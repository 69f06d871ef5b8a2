/** The two names of a domain. */
export interface DomainNames {
  readonly netbiosName: string;
  readonly dnsName?: string | undefined;
}

export interface ParsedName {
  readonly form: 'bare' | 'backslash' | 'principal';
  readonly name: string;
  readonly domain: string | undefined;
}

/**
 * Splits `alice`, `CORP\alice` or `alice@corp.test`.
 *
 * @example
 * const { domain, name } = parseName('CORP\\alice'); // CORP, alice
 */
export function parseName(text: string): ParsedName {
  const slash = text.indexOf('\\');
  if (slash >= 0) return { form: 'backslash', name: text.slice(slash + 1), domain: text.slice(0, slash) };
  const at = text.lastIndexOf('@');
  if (at > 0) return { form: 'principal', name: text.slice(0, at), domain: text.slice(at + 1) };
  return { form: 'bare', name: text, domain: undefined };
}

/**
 * Upper-cases one UTF-16 unit at a time, as Windows compares names. `toUpperCase()` alone would turn
 * `ß` into `SS` and the dotless `ı` into `I`, and so make two names one.
 */
export function foldName(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toUpperCase();
  let folded = '';
  for (const unit of text.split('')) {
    const upper = unit.toUpperCase();
    folded += upper.length === 1 && upper.toLowerCase() === unit ? upper : unit;
  }
  return folded;
}

export function sameName(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && b !== undefined && foldName(a) === foldName(b);
}

/** Whether `name` is either name of `domain`. */
export function namesDomain(name: string | undefined, domain: DomainNames): boolean {
  return sameName(name, domain.netbiosName) || sameName(name, domain.dnsName);
}

/** Whether a user or a group is written as a DN. Windows allows no `=` in a name. */
export function isDn(text: string): boolean {
  return /^[\w.-]+\s*=/.test(text);
}
