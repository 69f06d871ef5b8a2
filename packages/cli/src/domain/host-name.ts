import { isIP } from 'node:net';
import { misuse } from '../command.js';

const DNS_NAME = /^(?=.{1,253}$)[a-z\d_-]{1,63}(?:\.[a-z\d_-]{1,63})*$/;

/** In lower case and without a final dot. Nothing if it is an address, or no DNS name. */
export function dnsName(written: string): string | undefined {
  const name = written.toLowerCase().replace(/\.$/, '');
  return DNS_NAME.test(name) && !isIP(name) ? name : undefined;
}

/** The value of `--server`, as an item of `bindstr`. */
export function checkedServer(written: string | undefined): string | undefined {
  if (written === undefined) return undefined;
  const host = isIP(written) ? written : dnsName(written);
  if (!host) throw misuse("--server must be a controller's DNS name or address");
  return `ldap://${isIP(host) === 6 ? `[${host}]` : host}`;
}

/** A value of `--host`: a name with an optional port, or a URL that has them. */
export function readHost(written: string): { host: string; port: number | undefined } {
  const [, name = '', digits] = /^(?:https?:\/\/)?([^:/]*)(?::(\d{1,5}))?(?:\/.*)?$/i.exec(written) ?? [];
  const [host, port] = [dnsName(name), digits === undefined ? undefined : Number(digits)];
  if (!host || port === 0 || (port ?? 0) > 65_535) {
    throw misuse(
      '--host must be a DNS name, such as app.corp.test or app.corp.test:8443. Clients get no ticket for an address',
    );
  }
  return { host, port: port === 80 || port === 443 ? undefined : port };
}

/** Browsers leave the port out of the SPN that they ask for. Some versions of .NET put it in. */
export function spnsOf({ host, port }: ReturnType<typeof readHost>): string[] {
  return port === undefined ? [`HTTP/${host}`] : [`HTTP/${host}`, `HTTP/${host}:${port}`];
}
