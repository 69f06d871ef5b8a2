import { type Account, type AttributeValue, type SecurityProvider, sameName } from '@secprov/core';
import { type LdapSecurityProvider, ldapFilter } from '@secprov/ldap';
import { listProperty } from '../files/configuration.js';
import { type Finding, ok, type Report, warning } from './report.js';

const KEY = 'account.attributes';
const MAX_SHOWN = 200;

/** Whether Active Directory knows the names in `account.attributes`. A search passes over one that it does not. */
export async function checkAttributeNames(
  provider: SecurityProvider,
  directory: LdapSecurityProvider | undefined,
  report: Report,
): Promise<void> {
  const names = listProperty(provider, KEY);
  if (names.length === 0) return;
  const remedy = `Let the service account read the directory, on TCP port 389. Until then users lack ${KEY}.`;
  const compare = async () => {
    if (!directory) throw new Error('The directory cannot be read');
    const { schemaNamingContext } = (await directory.getEntry('', ['schemaNamingContext'])).attributes;
    const filter = ldapFilter`(&(objectClass=attributeSchema)(|${names.map((name) => ldapFilter`(lDAPDisplayName=${name})`)}))`;
    const query = { base: String(schemaNamingContext), filter, attributes: ['lDAPDisplayName'] };
    const known: string[] = [];
    for await (const { attributes } of directory.search(query))
      known.push(String(attributes.lDAPDisplayName));
    const unknown = names.filter((name) => !known.some((each) => sameName(each, name)));
    return unknown.length === 0
      ? ok(`The directory knows ${names.join(', ')}`)
      : warning(
          `The directory has no attribute ${unknown.join(', ')}`,
          `Correct ${KEY}: it takes LDAP names.`,
        );
  };
  await report.run('attributes', remedy, compare, 'warning');
}

/** The values that a user who has logged on to `context` has. */
export function attributeValues(context: SecurityProvider, { attributes }: Account): Finding[] {
  return listProperty(context, KEY).map((name) => {
    const value = Object.entries(attributes).find(([key]) => sameName(key, name))?.[1];
    if (value !== undefined)
      return { ...ok(`The user has ${name}`), personal: show(value).slice(0, MAX_SHOWN) };
    return warning(
      `The user has no ${name}`,
      "If the directory has a value, check that the user is of the service's domain, and that the service account can read it within a second.",
    );
  });
}

function show(value: AttributeValue): string {
  if (Array.isArray(value)) return value.map(show).join(', ');
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  return value instanceof Date ? value.toISOString() : JSON.stringify(String(value));
}
