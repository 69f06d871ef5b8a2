import {
  ConfigurationError,
  isDn,
  isMachineDomain,
  type Log,
  parseName,
  SecurityProviderError,
  Sid,
} from '@secprov/core';
import { domainSidOf } from './account-vetting.js';
import { firstSuccess } from './attempts.js';
import { rootOf } from './declared-authority.js';
import { type Element, isDomain } from './element.js';
import type { Chain } from './open-chain.js';
import { domainOf, routeDomain } from './routing.js';

/** A group's SID or DN; or `DOMAIN\name`, where its provider knows groups by name alone. */
export async function resolveGroup(
  name: string,
  { elements, authorities }: Chain,
  log: Log,
): Promise<string> {
  const ambiguous = (why: string) =>
    new ConfigurationError([
      { message: `There are several domains, and the group ${JSON.stringify(name)} ${why}` },
    ]);
  const unique = (group: string) => {
    if (!authorities.several || !Sid.tryParse(group) || domainSidOf(group)) return group;
    throw ambiguous('is the same in each: use a group of one domain');
  };
  const sid = Sid.tryParse(name);
  if (sid) return confirmSid(unique(sid.toString()), elements, log);

  const domain = domainOf(name);
  const ask = (element: Element) => askElement(element, name, log);
  if (!authorities.several) return firstSuccess({ elements, claimed: true }, { authorities, log }, ask);
  if (isDn(name)) {
    const { claims, failure } = await authorities.survey();
    const owners = (claims.get(rootOf(name)) ?? []).map(({ element }) => element);
    if (owners.length === 0) throw failure ?? unserved(name);
    return unique(await firstSuccess({ elements: owners, claimed: true }, { authorities, log }, ask));
  }
  if (domain === undefined) throw ambiguous('could be in any: write it as DOMAIN\\name or as a SID');
  if (isMachineDomain(domain)) throw ambiguous('is the same in each: use a group of one domain');
  const found = await routeDomain(domain, elements);
  if (found.claimed || found.failure) return unique(await firstSuccess(found, { authorities, log }, ask));
  // The domain may be that of a provider that cannot tell its own, if its configuration names it.
  const homes = await Promise.all(elements.map((element) => element.home()));
  if (elements.some((element, index) => homes[index] === null && element.declares(domain)))
    return unconfirmed(name, log);
  throw unserved(domain);
}

function unserved(name: string): SecurityProviderError {
  return new SecurityProviderError('STATUS_ACCOUNT_NOT_FOUND', `No element serves ${JSON.stringify(name)}`);
}

/** Any element may know a SID: it can be of a trusted domain. */
async function confirmSid(sid: string, elements: readonly Element[], log: Log): Promise<string> {
  let failure: SecurityProviderError | undefined;
  let unasked = false;
  for (const { provider } of elements) {
    try {
      if (provider.resolveGroup) return await provider.resolveGroup(sid);
      unasked = true;
    } catch (error) {
      const fault = SecurityProviderError.from(error, 'STATUS_AUTHORITY_UNAVAILABLE', 'The authority failed');
      if (fault.code === 'STATUS_UNSUPPORTED') unasked = true;
      else if (failure?.code !== 'STATUS_AUTHORITY_UNAVAILABLE') failure = fault;
    }
  }
  if (!failure) return unconfirmed(sid, log);
  if (!unasked || failure.code !== 'STATUS_ACCOUNT_NOT_FOUND') throw failure;
  // The word of the SID's own domain is final.
  const homes = await Promise.all(elements.map((element) => element.home()));
  const isOwner = (index: number) => {
    const home = homes[index];
    return isDomain(home) && sid.startsWith(`${home.sid}-`);
  };
  if (elements.some(({ provider }, index) => provider.resolveGroup && isOwner(index))) throw failure;
  return unconfirmed(sid, log);
}

function unconfirmed(group: string, log: Log): string {
  log.warn({ group }, 'No element can confirm that this group exists');
  return group;
}

async function askElement(element: Element, name: string, log: Log): Promise<string> {
  const group = (await element.provider.resolveGroup?.(name)) ?? unconfirmed(name, log);
  if (Sid.tryParse(group) || isDn(group)) return group;
  const domain = domainOf(name);
  const served = await (domain === undefined ? element.home() : element.serves(domain));
  return isDomain(served) ? `${served.netbiosName}\\${parseName(group).name}` : name;
}
