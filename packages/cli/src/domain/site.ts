import { locationSchema, type PropertySet, parseBindString, ServerRecords, sameName } from '@secprov/core';
import type { Controller } from './controllers.js';

/** Says so if `dns.site` prefers no controller: logons then work, but may cross the slowest line. */
export async function doubtAboutSite(
  bindstr: string,
  properties: PropertySet,
  controllers: readonly Controller[],
): Promise<string | undefined> {
  const settings = locationSchema.read(properties);
  const site = settings['dns.site'];
  const sites = controllers.flatMap(({ info }) => info?.site ?? []);
  if (site === undefined || sites.some((each) => sameName(each, site))) return undefined;
  // [MS-ADTS] 6.3.2.3: DNS also lists controllers for a site that has none of its own.
  const records = new ServerRecords(settings, {});
  const lookUps = parseBindString(bindstr).targets.map(({ name }) =>
    records.services(name, 'controller', site),
  );
  const listed = await Promise.all(lookUps)
    .then((answers) => answers.flat())
    .catch(() => [])
    .finally(() => records.close());
  // With no records at all, DNS has failed or `bindstr` names hosts, and neither says anything of the site.
  if (listed.length === 0 || listed.some(({ inSite }) => inSite)) return undefined;
  const own = controllers.find(({ info }) => info?.clientSite)?.info?.clientSite;
  const hint = own === undefined ? '' : `. The domain puts this host in ${own}`;
  return `DNS lists no controller for the site ${site}, so none is preferred${hint}`;
}
