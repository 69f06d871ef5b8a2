import { messageOf } from '../command.js';
import { readSkew } from '../domain/root-dse.js';
import { locateServers, probePort, type Server, serverName } from '../domain/servers.js';
import type { Element } from '../files/configuration.js';
import { failed, ok, type Report, warning } from './report.js';

const DNS_REMEDY = 'Check bindstr, and set dns.servers to DNS servers that answer and know the domain.';

export async function checkDns(
  element: Element,
  kind: 'controller' | 'ldap',
  report: Report,
): Promise<readonly Server[]> {
  const bindstr = String(element.properties.get('bindstr'));
  let found: readonly Server[] = [];
  await report.run('dns', DNS_REMEDY, async () => {
    const { servers, errors } = await locateServers(bindstr, element, kind);
    found = servers;
    return [
      ...errors.map((error) =>
        failed(`The DNS look-up of ${bindstr} failed: ${messageOf(error)}`, DNS_REMEDY),
      ),
      ...(servers.length > 0 ? [ok(`${bindstr} is served by ${servers.map(serverName).join(', ')}`)] : []),
    ];
  });
  return found;
}

/** The servers whose port is open. A closed one is only a warning unless the application `needs` it. */
export async function checkPorts(
  servers: readonly Server[],
  service: 'RPC' | 'LDAP',
  needs: boolean,
  report: Report,
): Promise<Server[]> {
  const portOf = (server: Server) => (service === 'RPC' ? 135 : server.port);
  const faults = await Promise.all(
    servers.map((each) => probePort(each.address, portOf(each), report.timeout)),
  );
  return servers.filter((server, index) => {
    const port = `${service} port ${portOf(server)} of ${serverName(server)}`;
    const fault = faults[index];
    const remedy = needs
      ? 'Start the server, open the port in the firewall, or correct bindstr.'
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
