import { type Account, type SecurityProvider, SecurityProviderError, sameName } from '@secprov/core';

const FORM = 'account.canonicalForm';

/**
 * Makes a completed context name its domain. "As supplied" keeps only `alice@corp.test`, with the account's
 * own name and DNS domain: any directory can issue any other principal name.
 */
export function qualifyIdentity(context: SecurityProvider): void {
  const form = context.getProperty(FORM);
  if (form === 3 || form === 4) return;
  const supplied = context.getIdentity();
  if (supplied?.includes('@')) {
    context.setProperty(FORM, 4);
    if (sameName(supplied, context.getIdentity())) return;
  }
  context.setProperty(FORM, 3);
}

export function isQualified(identity: string | undefined, { name, domain, dnsDomain }: Account): boolean {
  return (
    identity === `${domain}\\${name}` || (dnsDomain !== undefined && identity === `${name}@${dnsDomain}`)
  );
}

/** Among several authorities, refuses an `account.canonicalForm` that would drop the domain. */
export function checkIdentityForm(form: number, selected: boolean): void {
  if (form === 2 || (selected && form !== 3 && form !== 4)) {
    throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', 'Identities must keep their domain');
  }
}
