import {
  Account,
  foldName,
  isDn,
  isMachineDomain,
  parseName,
  SecurityProviderError,
  Sid,
} from '@secprov/core';
import { type Authorities, type Claim, misconfigured, type Survey } from './authorities.js';
import { rootOf } from './declared-authority.js';
import { type Element, isDomain, sameAuthority } from './element.js';

/** [MS-DTYP] 2.4.2.4: only under S-1-5-21 does a SID belong to one domain. 0-0-0 stands for none. */
export function domainSidOf(text: string | undefined): string | undefined {
  const sid = /^S-1-5-21(?!-0-0-0-)(-\d+){3}(?=-)/.exec(Sid.tryParse(text ?? '')?.toString() ?? '');
  return sid?.[0];
}

/**
 * An element's account as the chain gives it out: refused if it is another authority's, and without
 * the groups that only another authority can grant.
 */
export async function vetAccount(
  account: Account,
  element: Element,
  authorities: Authorities,
  { atLogon = false } = {},
): Promise<Account> {
  const survey = await authorities.survey();
  if (!authorities.several) return account;
  // Imported state teaches nothing: the element's name in it is not sealed, and a clash stops the chain.
  const learn: Vetting['learn'] = (key, sid) => atLogon && authorities.learn(element, key, sid);
  const vetting = { account, element, learn, survey, foreign: foreignTest(element, survey) };
  await checkDomain(vetting);
  if (!atLogon && !survey.failure && !(await hasForeignGroup(vetting, authorities))) {
    return new Account({ ...account, homeDomain: null });
  }
  return new Account({ ...account, ...(await ownGroups(vetting)), homeDomain: null });
}

interface Vetting {
  readonly account: Account;
  readonly element: Element;
  readonly learn: (key: string, domainSid: string | undefined) => void;
  readonly survey: Survey;
  readonly foreign: (key: string | undefined) => Promise<boolean>;
}

async function checkDomain({ account, element, learn, survey, foreign }: Vetting): Promise<void> {
  const keys = [account.domain, account.dnsDomain, domainSidOf(account.sid)].flatMap((key) =>
    key ? [foldName(key)] : [],
  );
  if (/[\\@]/.test(keys.join()) || account.name.includes('\\')) {
    throw misconfigured(element, 'gave an account whose name or domain has a separator in it');
  }
  for (const key of keys) {
    if (await foreign(key)) {
      throw misconfigured(
        element,
        `gave an account of ${key}, another element's domain that it does not trust`,
      );
    }
    if (survey.claims.has(key)) continue;
    const served = await element.serves(account.domain);
    // A domain that the element itself disowns may be that of the authority that has never answered.
    if (survey.failure && served === null && isDomain(await element.home())) throw survey.failure;
    if (!(served instanceof SecurityProviderError)) learn(key, served?.sid);
  }
}

/** Asks once for each owner, not for each group: a session brings the same list with every request. */
async function hasForeignGroup(
  { account, foreign }: Vetting,
  { groupOwners }: Authorities,
): Promise<boolean> {
  const { groups, groupNames } = account;
  let owners = groupOwners.get(groups);
  if (owners?.names !== groupNames) {
    const listed = new Set(groups);
    // A name with no group must be dropped too.
    if (Object.keys(groupNames).some((group) => !listed.has(group))) return true;
    owners = { names: groupNames, keys: new Set([...groups, ...Object.values(groupNames)].map(ownerKey)) };
    groupOwners.set(groups, owners);
  }
  for (const key of owners.keys) if (await foreign(key)) return true;
  return false;
}

async function ownGroups({ account, element, learn, survey, foreign }: Vetting) {
  const home = await element.home();
  const own = [foldName(account.domain), domainSidOf(account.sid)];
  const unowned = (key: string | undefined): key is string =>
    !!key && !own.includes(key) && !survey.claims.has(key);
  const groups: string[] = [];
  const groupNames: Record<string, string> = {};
  for (const group of account.groups) {
    const key = ownerKey(group);
    if (await foreign(key)) continue;
    const name = Object.hasOwn(account.groupNames, group) ? account.groupNames[group] : undefined;
    const nameKey = name === undefined ? undefined : ownerKey(name);
    if (isDn(group) && unowned(key)) learn(key, isDomain(home) ? home.sid : undefined);
    // What no known authority owns may belong to the one that has never answered. Leaving it out could
    // lift a denial, so the account is not given at all.
    const unownedSid = key === domainSidOf(group) && unowned(key);
    if (survey.failure && (unownedSid || (unowned(nameKey) && !isMachineDomain(nameKey)))) {
      const trusted = await element.serves(nameKey ?? account.domain);
      if (!isDomain(trusted) || (unownedSid && trusted.sid !== key)) throw survey.failure;
    }
    groups.push(group);
    if (name !== undefined && !(await foreign(nameKey))) groupNames[group] = name;
  }
  return { groups, groupNames };
}

/** The key in `Survey.claims` of the authority that a SID, a DN or a name belongs to. */
function ownerKey(group: string): string | undefined {
  if (isDn(group)) return rootOf(group);
  const owner = domainSidOf(group) ?? parseName(group).domain;
  return owner && foldName(owner);
}

/** Tells whether a key is held by other authorities only, none of which `element` trusts. */
function foreignTest(element: Element, { claims }: Survey): (key: string | undefined) => Promise<boolean> {
  const reaches = async (key: string, holder: Claim) => {
    const name = holder.domain?.netbiosName ?? key;
    const served = await element.serves(name);
    if (served instanceof SecurityProviderError) throw served;
    if (!served) return false;
    if (!holder.domain) return holder.element.declared.isDomain && served.sid !== undefined;
    return sameAuthority(element, served.sid, holder.element, holder.domain.sid);
  };
  return async (key) => {
    const holders = key === undefined ? undefined : claims.get(key);
    if (key === undefined || !holders || holders.some((holder) => holder.element === element)) return false;
    for (const holder of holders) if (await reaches(key, holder)) return false;
    return true;
  };
}
