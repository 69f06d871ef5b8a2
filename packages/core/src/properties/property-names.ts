/** The format has two keys without a dot. Any other bare word may be the stray end of a value. */
export function isBareKey(key: string): boolean {
  return /^(?:bindstr|excludes)$/i.test(elementKey(key));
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
