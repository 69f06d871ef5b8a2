import { sameName } from '@secprov/core';
import type { LdapSecurityProvider } from '@secprov/ldap';
import {
  AccountControl,
  type AccountEntry,
  AES,
  ENCRYPTION_TYPES,
  isRefusedWrite,
  textsOf,
} from '../domain/directory.js';
import { fitsQuota } from './machine-quota.js';
import type { Plan } from './plan.js';

/** [MS-ADTS] 6.1.1.4: GUID_COMPUTERS_CONTAINER_W, which an administrator may have redirected. */
const COMPUTERS = /^B:32:AA312825768811D1ADED00C04FD8D5CD:/i;

/** Makes the account or takes it over, in one write: the directory applies all of it or nothing. */
export async function writeAccount(
  directory: LdapSecurityProvider,
  plan: Plan,
  password: string,
  existing: AccountEntry | undefined,
  /** The account has `password` already, from a run that was interrupted. */
  isResumed = false,
): Promise<{ dn: string; hasAes: boolean }> {
  // [MS-ADTS] 3.1.1.3.1.5.1.
  const unicodePwd = Buffer.from(`"${password}"`, 'utf16le');
  if (existing) {
    const added = plan.spns.filter((spn) => !existing.spns.some((each) => sameName(each, spn)));
    // Whoever made it under the machine quota may not write its encryption types.
    if (isResumed && added.length === 0) {
      return { dn: existing.dn, hasAes: (existing.encryptionTypes & AES) !== 0 };
    }
    await directory.updateEntry(existing.dn, {
      replace: {
        unicodePwd,
        [ENCRYPTION_TYPES]: AES,
        servicePrincipalName: [...existing.spns, ...added],
        userAccountControl: existing.control & ~AccountControl.disabled,
      },
    });
    return { dn: existing.dn, hasAes: true };
  }
  const dn = `CN=${plan.name},${await containerOf(directory, plan.ou)}`;
  const basics = {
    unicodePwd,
    objectClass: 'computer',
    sAMAccountName: `${plan.name}$`,
    userAccountControl: AccountControl.workstation,
    servicePrincipalName: plan.spns,
  };
  try {
    const description = 'Single sign-on for an application, by secprov';
    await directory.createEntry(dn, { ...basics, [ENCRYPTION_TYPES]: AES, description });
    return { dn, hasAes: true };
  } catch (error) {
    if (!isRefusedWrite(error) || !fitsQuota(plan)) throw error;
    // [MS-ADTS] 3.1.1.5.2.2: a user with only the machine quota must give these six attributes, and no other.
    const dNSHostName = `${plan.name.toLowerCase()}.${plan.domain}`;
    await directory.createEntry(dn, { ...basics, dNSHostName });
    return { dn, hasAes: false };
  }
}

async function containerOf(directory: LdapSecurityProvider, ou: string | undefined): Promise<string> {
  const { attributes } = await directory.getDomain(undefined, ['distinguishedName', 'wellKnownObjects']);
  const root = String(attributes.distinguishedName);
  if (ou !== undefined) return /\bdc\s*=/i.test(ou) ? ou : `${ou.includes('=') ? ou : `OU=${ou}`},${root}`;
  const known = textsOf(attributes.wellKnownObjects).find((value) => COMPUTERS.test(value));
  return known?.replace(COMPUTERS, '') ?? `CN=Computers,${root}`;
}
