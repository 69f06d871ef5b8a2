import { createHash } from 'node:crypto';
import { Account, type Attributes, foldName, isDn, parseName, Sid, sameName } from '@secprov/core';

/** What a test says of its user, besides the name. */
export interface TestUserOptions {
  /** Names, SIDs or DNs. Write each as your rules do: no directory is asked which SID a name has. */
  readonly groups?: readonly string[] | undefined;
  /** Such as `{ mail: 'alice@example.com' }`. */
  readonly attributes?: Attributes | undefined;
  /** Default: one that is made from the name, the same in each run. */
  readonly sid?: string | undefined;
  /** What `user.scheme` says. Default: the first that the application offers. */
  readonly scheme?: string | undefined;
}

const DOMAIN_USERS_RID = 513;
/** A group of a domain that no test user is in. */
const NOBODYS_GROUP = 'S-1-5-21-0-0-0-1';

/** An account in the shape that a domain gives: groups are SIDs with names, and Domain Users is among them. */
export function testAccount(written: string, options: TestUserOptions, home: string | undefined): Account {
  const parsed = parseName(written);
  const domain = shortName(parsed.domain ?? home ?? 'TEST');
  const dnsDomain = parsed.domain?.includes('.') ? parsed.domain : undefined;
  const homeDomain = home === undefined || sameName(home, domain) ? undefined : { netbiosName: home };
  const { groups = [], attributes, sid = madeSid(domain, parsed.name) } = options;
  const isId = (group: string) => isDn(group) || Sid.tryParse(group) !== undefined;
  const groupNames = Object.fromEntries(
    [`${domain}\\Domain Users`, ...groups.filter((group) => !isId(group))].map((group) => {
      const { name, domain: of = home ?? domain } = parseName(group);
      return [madeSid(shortName(of), name), `${shortName(of)}\\${name}`];
    }),
  );
  const ids = [...Object.keys(groupNames), ...groups.filter(isId)];
  return new Account({
    name: parsed.name,
    domain,
    dnsDomain,
    sid,
    groups: ids,
    groupNames,
    homeDomain,
    attributes,
  });
}

/** What a directory in which every group exists would say of a name in a rule, as far as this user goes. */
export function resolveFor(account: Account, group: string): string {
  if (isDn(group)) return account.groups.some((each) => sameName(each, group)) ? group : NOBODYS_GROUP;
  const { name, domain } = parseName(group);
  return domain === undefined ? group : `${shortName(domain)}\\${name}`;
}

function shortName(domain: string): string {
  return foldName(domain.replace(/\..*/, ''));
}

function madeSid(domain: string, name: string): string {
  const number = (text: string, index: number) =>
    createHash('sha256')
      .update(foldName(text))
      .digest()
      .readUInt32BE(4 * index);
  const rid = sameName(name, 'Domain Users') ? DOMAIN_USERS_RID : 1000 + (number(name, 0) >>> 1);
  return `S-1-5-21-${number(domain, 0)}-${number(domain, 1)}-${number(domain, 2)}-${rid}`;
}
