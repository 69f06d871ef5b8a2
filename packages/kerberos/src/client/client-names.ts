// From a name as people write it to the names that a KDC is asked for: RFC 6806 5 and [MS-KILE] 3.3.5.6.1.
import { parseName, SecurityProviderError, sameName } from '@secprov/core';
import type { Client } from '../kdc/as-exchange.js';
import type { KdcRouter, RealmInfo } from '../kdc/kdc-router.js';
import { quoted } from '../refusal.js';

const MAX_PARENTS = 4;

export interface RealmHints {
  /** The realm that the keytab has for the name. */
  readonly keytab?: string | undefined;
  /** The DNS domain of the service that a ticket is wanted for. */
  readonly service?: string | undefined;
}

type Router = Pick<KdcRouter, 'home' | 'find'>;

/** The forms to try in turn. With a home realm they are all asked there, so a name never chooses a server. */
export async function clientNames(router: Router, written: string, hints: RealmHints): Promise<Client[]> {
  const { form, name, domain } = parseName(written);
  const isNetbios = form === 'backslash' && !domain?.includes('.');
  const own = hints.keytab ?? (isNetbios || !domain ? undefined : domain.toUpperCase());
  const start = (await router.home(own)) ?? (await discover(router, written, own, hints.service));
  const { realm } = start;
  const plain = { name, realm };
  const enterprise = { name: `${name}@${domain}`, realm };
  if (!domain) return [plain];
  if (form === 'backslash' && name.includes('@')) return [plain];
  if (!sameName(domain, realm) && !sameName(domain, start.netbiosDomain)) return [enterprise];
  if (form === 'backslash' || name.includes('/')) return [plain];
  // In Active Directory a user principal name comes before an account of that name. MIT's KDC has no such names.
  return start.isController ? [enterprise, plain] : [plain, enterprise];
}

async function discover(router: Router, written: string, own?: string, service?: string): Promise<RealmInfo> {
  const labels = service?.toUpperCase().split('.') ?? [];
  const parents = labels.slice(0, -1).map((_, index) => labels.slice(index).join('.'));
  for (const realm of own === undefined ? parents.slice(-MAX_PARENTS) : [own]) {
    const found = await router.find(realm);
    if (found) return found;
  }
  const cause =
    own === undefined
      ? `The realm of ${quoted(written)} is not known`
      : `DNS lists no KDC for ${quoted(own)}`;
  throw new SecurityProviderError(
    own === undefined ? 'STATUS_INVALID_CONFIGURATION' : 'STATUS_AUTHORITY_UNAVAILABLE',
    `${cause}: write the name with its DNS domain, as in alice@corp.test, or set bindstr`,
  );
}
