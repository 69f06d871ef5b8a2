import { SecurityProviderError } from '@secprov/core';
import type { LdapSecurityProvider } from '@secprov/ldap';
import { messageOf } from '../command.js';
import { type Finding, failed, warning } from './report.js';

const NOBODY = 'secprov-check-nobody';
/** The first users of a domain are its built-in ones, which may be read by fewer than the rest. */
const SAMPLE = 5;
const TRY_ONE = 'Try a logon with --user NAME.';

/**
 * Does what a logon does but for the bind: finds a user, and reads the groups. Gives nothing if that works, and
 * throws if the base DN cannot be searched.
 */
export async function rehearseLogon(directory: LdapSecurityProvider): Promise<Finding | undefined> {
  await directory.getAccount(NOBODY).catch((error: unknown) => {
    if (!isAboutOneUser(error)) throw error;
  });
  const users: string[] = [];
  try {
    const options = { filter: anyUser(directory), attributes: [], pageSize: SAMPLE, onReference() {} };
    for await (const { dn } of directory.search(options)) if (users.push(dn) === SAMPLE) break;
  } catch (error) {
    // A server may find a user by name, and refuse to list them.
    if (users.length === 0) return warning(`No user could be tried: ${messageOf(error)}`, TRY_ONE);
  }
  if (users.length === 0) {
    return failed(
      'The server shows no user, so nobody can log on',
      'Check the base DN, ldap.user.filter, ldap.user.nameAttribute, and what service.acctname may read.',
    );
  }
  const errors: unknown[] = [];
  for (const dn of users) {
    try {
      await directory.getAccount(dn);
      return undefined;
    } catch (error) {
      errors.push(error);
    }
  }
  const cause = errors.find((error) => !isAboutOneUser(error));
  if (!cause) return warning(`No user could be tried: ${messageOf(errors[0])}`, TRY_ONE);
  return failed(
    `None of ${users.length} user(s) could log on, even with the right password: ${messageOf(cause)}`,
    'Check ldap.group.base, and that service.acctname may read users and their groups.',
  );
}

function isAboutOneUser(error: unknown): boolean {
  const code = error instanceof SecurityProviderError ? error.code : undefined;
  return code === 'STATUS_ACCOUNT_NOT_FOUND' || code === 'STATUS_INVALID_CREDENTIALS';
}

function anyUser(directory: LdapSecurityProvider): string {
  const isAds = directory.getProperty('ldap.disposition') === 'ADS';
  const name = directory.getProperty('ldap.user.nameAttribute') ?? (isAds ? 'sAMAccountName' : 'uid');
  const written = String(directory.getProperty('ldap.user.filter') ?? 'objectClass=*').trim();
  const filter = written.replace(/\{(?:name|0)\}/g, '*');
  // In Active Directory, groups have account names too.
  return `(&${filter.startsWith('(') ? filter : `(${filter})`}(${name}=*)${isAds ? '(objectClass=user)' : ''})`;
}
