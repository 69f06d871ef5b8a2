import { PropertySet, parseName, sameName } from '@secprov/core';
import { type LdapSecurityProvider, ldapFilter } from '@secprov/ldap';
import { Exit, Failure, messageOf, misuse } from '../command.js';
import { type AccountEntry, findEntries, isRefusedWrite, textsOf } from '../domain/directory.js';
import { dnsName } from '../domain/host-name.js';

const ALLOWED = 'msDS-AllowedToDelegateTo';
/** [MS-ADTS] 2.2.16: "Use any authentication protocol", without which S4U2self gives no forwardable ticket. */
const TRUSTED_TO_AUTHENTICATE = 0x100_0000;

/** A value of `--delegate-to`. */
export function checkedTarget(written: string): string {
  const [, kind, host = '', rest] = /^([\w-]+)\/([^:/]+)((?::[\w$-]+)?(?:\/[\w.-]+)?)$/.exec(written) ?? [];
  const name = dnsName(host);
  if (!kind || !name) throw misuse('--delegate-to must be an SPN, such as HTTP/reports.corp.test');
  if (sameName(kind, 'krbtgt')) {
    throw misuse('--delegate-to cannot name krbtgt: that would let the account act as anybody, everywhere');
  }
  return `${kind}/${name}${rest}`;
}

/** The computer account that a property file of `domain` names, without its `$`. */
export function accountInFile(file: string, domain: string): string {
  const written = parseName(String(PropertySet.from(file).get('service.acctname') ?? ''));
  if (written.name.endsWith('$') && sameName(written.domain, domain)) return written.name.slice(0, -1);
  throw new Failure(
    `${file} names no computer account of ${domain} in service.acctname`,
    'Say with --account which account may delegate.',
  );
}

/** Adds `targets` to what the account may delegate to, in one write. Gives the whole list. */
export async function allowDelegation(
  directory: LdapSecurityProvider,
  { name, admin, delegateTo }: { name: string; admin: string; delegateTo: readonly string[] },
): Promise<string[]> {
  const filter = ldapFilter`(sAMAccountName=${`${name}$`})`;
  const [entry] = await findEntries(directory, { filter, attributes: ['userAccountControl', ALLOWED] });
  if (!entry) throw new Failure(`The account ${name}$ is gone`, 'Run this again.');
  const control = Number(entry.attributes.userAccountControl ?? 0);
  const had = textsOf(entry.attributes[ALLOWED]);
  const all = [...had];
  for (const target of delegateTo) if (!all.some((each) => sameName(each, target))) all.push(target);
  if (all.length === had.length && control & TRUSTED_TO_AUTHENTICATE) return all;
  try {
    await directory.updateEntry(entry.dn, {
      ...(all.length > had.length && { add: { [ALLOWED]: all.slice(had.length) } }),
      replace: { userAccountControl: control | TRUSTED_TO_AUTHENTICATE },
    });
  } catch (error) {
    const message = `The account ${name}$ is there, but its delegation could not be set: ${messageOf(error)}`;
    if (!isRefusedWrite(error)) throw new Failure(message, 'Run this again.', Exit.unavailable);
    throw new Failure(
      message,
      `Writing ${ALLOWED} takes a right that ${admin} may lack, and that domain administrators have (SeEnableDelegationPrivilege). Run this again with one of them as --admin.`,
    );
  }
  return all;
}

/** Where only delegation changes, a name that the account lacks would be dropped without a word. */
export function refuseNewHosts({ dn, spns }: AccountEntry, wanted: readonly string[]): void {
  const missing = wanted.filter((spn) => !spns.some((each) => sameName(each, spn)));
  if (missing.length === 0) return;
  throw new Failure(
    `${dn} already exists, without ${missing.join(', ')}`,
    'Leave --host out to change its delegation alone. Or add --force, which also resets its password.',
  );
}
