import type { Account, AccountInit, Membership } from '../identity/account.js';
import type { Attributes, AttributeValue } from '../identity/attributes.js';
import { Sid } from '../identity/sid.js';
import { type Groups, splitSid } from './group-codec.js';
import { invalidState } from './state-seal.js';

/** An account but for its groups. */
export type Person = Omit<AccountInit, keyof Groups>;

type Home = [netbiosName: string, dnsName: string | undefined] | null;

export type AccountV1 = [
  name: string,
  domain: string,
  dnsDomain: string | undefined,
  sid: string | undefined,
  groups: [idPrefix: string, namePrefix: string, ids: (number | string)[], names: (string | undefined)[]][],
  membership: Membership,
  homeDomain: Home,
  attributes: Attributes,
];

export type AccountV2 = [
  name: string,
  domain: string,
  dnsDomain: string | undefined,
  /** A number is a RID in the domain of the first group. */
  sid: string | number | undefined,
  groups: Uint8Array,
  /** `true`: the account's own domain. */
  homeDomain: Home | true,
  /** A number is a place in `USUAL`. Without a value, the attribute repeats a field of the account. */
  attributes: [key: string | number, value?: AttributeValue | undefined][],
];

/** Part of format 2: add at the end only with a new version. */
const USUAL: readonly (readonly [key: string, repeats?: (person: Person) => AttributeValue | undefined])[] = [
  ['sAMAccountName', ({ name }) => name],
  ['objectSid', ({ sid }) => Sid.tryParse(sid ?? '')],
  ['domain.netbios.name', ({ domain }) => domain],
  ['domain.dns.name', ({ dnsDomain }) => dnsDomain],
  ['userPrincipalName', ({ name, dnsDomain }) => `${name}@${dnsDomain}`],
  ['displayName'],
  ['mail'],
  ['distinguishedName'],
];

export function packAccount(account: Account, groups: Uint8Array): AccountV2 {
  const { name, domain, dnsDomain, sid, homeDomain: home } = account;
  const [prefix, rid] = splitSid(sid ?? '');
  const isOwn = home?.netbiosName === domain && home.dnsName === dnsDomain;
  return [
    name,
    domain,
    dnsDomain,
    prefix !== '' && prefix === firstPrefix(account) ? rid : sid,
    groups,
    isOwn || (home && [home.netbiosName, home.dnsName]),
    Object.entries(account.attributes).map(([key, value]) => {
      const place = USUAL.findIndex(([usual]) => usual === key);
      if (place < 0) return [key, value];
      const repeated = USUAL[place]?.[1]?.(account);
      const isSame =
        repeated instanceof Sid && value instanceof Sid ? repeated.equals(value) : repeated === value;
      return isSame ? [place] : [place, value];
    }),
  ];
}

export function unpackAccount(
  [name, domain, dnsDomain, id, , home, entries]: AccountV2,
  groups: Groups,
): Person {
  const sid = typeof id === 'number' ? firstPrefix(groups) + id : id;
  const attributes = entries.map((entry) => {
    const [key, value] = entry;
    if (typeof key === 'string') return [key, value] as const;
    const usual = USUAL[key];
    if (!usual) throw invalidState('An attribute in the state is unknown');
    return [usual[0], entry.length > 1 ? value : usual[1]?.({ name, domain, dnsDomain, sid })] as const;
  });
  const homeDomain = homeOf(home === true ? [domain, dnsDomain] : home);
  return { name, domain, dnsDomain, sid, homeDomain, attributes: Object.fromEntries(attributes) };
}

export function unpackAccountV1(packed: AccountV1): [Person, Groups] {
  const [name, domain, dnsDomain, sid, runs, membership, home, attributes] = packed;
  const groups: string[] = [];
  const groupNames: Record<string, string> = {};
  for (const [idPrefix, namePrefix, ids, names] of runs) {
    for (const [index, id] of ids.entries()) {
      groups.push(idPrefix + id);
      if (names[index] !== undefined) groupNames[idPrefix + id] = namePrefix + names[index];
    }
  }
  return [
    { name, domain, dnsDomain, sid, homeDomain: homeOf(home), attributes },
    { groups, groupNames: Object.freeze(groupNames), membership },
  ];
}

function firstPrefix({ groups }: Groups): string {
  return splitSid(groups[0] ?? '')[0];
}

function homeOf(home: Home): Account['homeDomain'] {
  return home && { netbiosName: home[0], dnsName: home[1] };
}
