import type { ControllerLocatorOptions } from '@secprov/domain';
import { messageOf } from '../command.js';
import { type Controller, surveyControllers } from '../domain/controllers.js';
import { readSkew } from '../domain/root-dse.js';
import { locateServers, probePort, type Server, serverName } from '../domain/servers.js';
import { doubtAboutSite } from '../domain/site.js';
import type { Element } from '../files/configuration.js';
import { failed, ok, type Report, warning } from './report.js';

const DNS_REMEDY = 'Check bindstr, and set dns.servers to DNS servers that answer and know the domain.';

export const FIXED_PORT_REMEDY =
  "Check that netlogon.port is this controller's NETLOGON port, and is open. Or remove it, and open ports 135 and 49152 to 65535.";

/** No more than these are tested one by one. */
const MAX_TESTED = 8;

/** The servers of an LDAP provider that is not for Active Directory. */
export function checkDns({ properties }: Element, report: Report): Promise<readonly Server[]> {
  const bindstr = String(properties.get('bindstr'));
  return checkLookUp(bindstr, locateServers(bindstr, properties), report);
}

/**
 * The controllers to test: those that `bindstr` names, and the nearest of those that answer. `check` is how the
 * provider tells that one answers, if a ping is not enough.
 */
export async function checkControllers(
  { properties, provider }: Element,
  report: Report,
  check?: ControllerLocatorOptions['check'],
): Promise<Controller[]> {
  const bindstr = String(properties.get('bindstr'));
  const survey = surveyControllers(bindstr, properties, { orHost: provider.name === 'ldap', check });
  const all = await checkLookUp(bindstr, survey, report);
  report.controllers.push(...all);
  const doubt = await doubtAboutSite(bindstr, properties, all);
  if (doubt)
    report.add('dns', warning(doubt, 'Correct dns.site, or remove it so that the domain names the site.'));
  const working = all.filter(({ silent }) => !silent);
  const answering = working.length > 0 ? working : all.filter(({ info }) => info);
  const others = all.filter(({ host, named }) => !named && !answering.some((each) => each.host === host));
  if (answering.length > 0 && others.length > 0) {
    const message = `${answering.length} of ${all.length} controllers answer. Logons use those, and not ${listed(others)}`;
    report.add(
      'dns',
      warning(message, 'That is usual where firewalls keep sites apart. Otherwise, look at them.'),
    );
  }
  const readOnly = all.filter(({ info }) => info?.readOnly);
  // [MS-NRPC] 3.5.4.5.1.2.
  if (readOnly.length > 0 && provider.name !== 'ldap') {
    const message = `Read-only: ${listed(readOnly)}. NTLM logons there work only if it may cache the service account's password`;
    report.add(
      'dns',
      warning(message, "Add the account to that controller's Password Replication Policy, and try --user."),
    );
  }
  const isTested = (each: Controller) => each.named || answering.length === 0 || answering.includes(each);
  return all.filter(isTested).slice(0, MAX_TESTED);
}

async function checkLookUp<Found extends Server>(
  bindstr: string,
  search: Promise<{ servers: Found[]; errors: unknown[] }>,
  report: Report,
): Promise<Found[]> {
  const { servers, errors } = await search.catch((error: unknown) => ({ servers: [], errors: [error] }));
  for (const error of errors) {
    report.add('dns', failed(`The DNS look-up of ${bindstr} failed: ${messageOf(error)}`, DNS_REMEDY));
  }
  if (servers.length > 0) report.add('dns', ok(`${bindstr} is served by ${listed(servers)}`));
  return servers;
}

function listed(servers: readonly Server[]): string {
  const shown = servers.slice(0, 4).map(serverName);
  return (
    shown.join(', ') + (servers.length > shown.length ? ` and ${servers.length - shown.length} more` : '')
  );
}

/** The servers whose port is open. A closed one is only a warning unless the application `needs` it. */
export async function checkPorts<Found extends Server>(
  servers: readonly Found[],
  service: 'RPC' | 'LDAP',
  needs: boolean,
  report: Report,
  netlogonPort?: number,
): Promise<Found[]> {
  const portOf = (server: Server) => (service === 'RPC' ? (netlogonPort ?? 135) : server.port);
  const ifNeeded =
    netlogonPort === undefined
      ? 'Start the server, open the port in the firewall, or correct bindstr.'
      : FIXED_PORT_REMEDY;
  const faults = await Promise.all(
    servers.map((each) => probePort(each.address, portOf(each), report.timeout)),
  );
  return servers.filter((server, index) => {
    const port = `${service} port ${portOf(server)} of ${serverName(server)}`;
    const fault = faults[index];
    const remedy = needs
      ? ifNeeded
      : 'Logons do not need it, but setup, rotate and some of these checks do: open it in the firewall.';
    report.add(
      'port',
      fault ? (needs ? failed : warning)(`${port} ${fault}`, remedy) : ok(`${port} is open`),
    );
    return !fault;
  });
}

/** `limit` is Kerberos's, in milliseconds. Without one, a wrong clock is only a warning. */
export async function checkClocks(servers: readonly Server[], limit: number | undefined, report: Report) {
  if (servers.length === 0) report.skip(['clock'], 'no LDAP port is open');
  for (const server of servers) {
    const work = async () => {
      const skew = await readSkew(server, report.timeout);
      if (skew === undefined) throw new Error(`${server.host} does not tell its time`);
      const message = `The clock of ${server.host} differs from this host's by ${Math.round(Math.abs(skew) / 1000)} s`;
      // The server gives whole seconds.
      const certain = Math.abs(skew) - 1000;
      const remedy = "Synchronise this host's clock with the domain's: Kerberos refuses too great a skew.";
      if (limit !== undefined && certain > limit) return failed(message, remedy);
      return certain > 60_000 ? warning(message, remedy) : ok(message);
    };
    await report.run('clock', 'Compare the clocks by hand.', work, 'warning');
  }
}
