import { SecurityProviderError } from '../errors.js';
import { foldName } from './names.js';
import { Sid } from './sid.js';

/** [MS-DTYP] 2.4.2.4: a Windows server adds these to every network logon itself, so no authority lists them. */
const OF_EVERY_LOGON: Readonly<Record<string, string>> = {
  'S-1-1-0': 'S-1-1-0',
  '\\EVERYONE': 'S-1-1-0',
  'NT AUTHORITY\\EVERYONE': 'S-1-1-0',
  'S-1-5-11': 'S-1-5-11',
  'NT AUTHORITY\\AUTHENTICATED USERS': 'S-1-5-11',
  'S-1-5-2': 'S-1-5-2',
  'NT AUTHORITY\\NETWORK': 'S-1-5-2',
};
/** Not `Network`, which is a likely name for a team. */
const BARE: Readonly<Record<string, string>> = { EVERYONE: 'S-1-1-0', 'AUTHENTICATED USERS': 'S-1-5-11' };
const MACHINE_DOMAINS = ['BUILTIN', 'NT AUTHORITY'];
const OF_ONE_MACHINE = new RegExp(`^(S-1-[0-3]-|S-1-16-|S-1-5-(?!21-)|(${MACHINE_DOMAINS.join('|')})\\\\)`);
const OF_A_DOMAIN = /^S-1-5-21(?!-0-0-0-)(-\d+){4}$/;

const canonical = (text: string) => Sid.tryParse(text)?.toString() ?? foldName(text);

/** The SID of a group that every user is in. A bare name counts only with `bare`: an authority may have its own. */
export function groupOfEveryLogon(text: string, { bare = false } = {}): string | undefined {
  const key = canonical(text);
  return OF_EVERY_LOGON[key] ?? (bare ? BARE[key] : undefined);
}

/** Whether a group is one that each Windows machine fills for itself, such as `BUILTIN\Administrators`. */
export function isMachineGroup(text: string): boolean {
  return OF_ONE_MACHINE.test(canonical(text));
}

/** Whether a SID has the form of a user's or a group's in a Windows domain. */
export function isDomainPrincipal(text: string): boolean {
  return OF_A_DOMAIN.test(canonical(text));
}

/** For a name or a SID that no logon carries. */
export function neverCarried(text: string, why?: string): SecurityProviderError {
  const reason =
    why ??
    (isMachineGroup(text) ? 'each Windows machine fills it for itself' : 'it is not a group of a domain');
  return new SecurityProviderError(
    'STATUS_ACCOUNT_NOT_FOUND',
    `No logon carries ${JSON.stringify(text)}: ${reason}`,
  );
}

/** Whether it is one of the "domains" that every authority has, such as `BUILTIN`. */
export function isMachineDomain(domain: string): boolean {
  return MACHINE_DOMAINS.includes(foldName(domain));
}
