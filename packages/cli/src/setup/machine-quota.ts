import type { LdapSecurityProvider } from '@secprov/ldap';
import { Failure, messageOf } from '../command.js';
import { AES, bindDirectory, ENCRYPTION_TYPES } from '../domain/directory.js';
import type { Server } from '../domain/servers.js';
import type { Plan } from './plan.js';

/** [MS-ADTS] 3.1.1.5.3.1.1.4: the machine quota allows SPNs for the account's own name only. */
export function fitsQuota({ name, domain, hosts }: Plan): boolean {
  const own = name.toLowerCase();
  return hosts.every((host) => host === own || host === `${own}.${domain}`);
}

/** The ways out for a user whom the directory did not let make the account. */
export function quotaRemedy(plan: Plan): string {
  const rights = `Check --ou, and that ${plan.admin} may create computers there.`;
  const delegate =
    'an administrator can delegate "Create Computer objects" on an OU, for you to give as --ou';
  if (fitsQuota(plan)) {
    return `${rights} The machine quota (ms-DS-MachineAccountQuota) did not do: it may be 0 or used up, and Samba has none. Instead, ${delegate}.`;
  }
  const [label = ''] = (plan.hosts[0] ?? '').split('.');
  return `${rights} A user with only the machine quota may register the account's own name and no other: try --account ${label.slice(0, 15).toUpperCase()} without --host. Or ${delegate}.`;
}

/** The quota does not let its user write the encryption types, but a computer may write its own. */
export async function enableAes(
  servers: readonly Server[],
  plan: Plan,
  dn: string,
  password: string,
): Promise<void> {
  let directory: LdapSecurityProvider | undefined;
  try {
    directory = await bindDirectory(servers, { name: plan.principal, password, ca: plan.ca });
    await directory.updateEntry(dn, { replace: { [ENCRYPTION_TYPES]: AES } });
  } catch (error) {
    throw new Failure(
      `${dn} and ${plan.file} are made, but the account has no AES: ${messageOf(error)}`,
      `NTLM works. For Kerberos, have an administrator set the account's ${ENCRYPTION_TYPES} to ${AES}.`,
    );
  } finally {
    await directory?.close();
  }
}
