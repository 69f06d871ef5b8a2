import { type PasswordCredential, parseName, sameName } from '@secprov/core';
import { tcpTransport } from '@secprov/kerberos';
import { readKerberosService } from '@secprov/spnego';
import { messageOf } from '../command.js';
import { type Controller, surveyControllers } from '../domain/controllers.js';
import { probePort } from '../domain/servers.js';
import type { Element } from '../files/configuration.js';
import { proveKeys } from './kerberos-keys.js';
import { checkClocks } from './network.js';
import { failed, type Report, warning } from './report.js';

const KDC_PORT = 88;

export interface KeyCheck {
  readonly controllers: readonly Controller[];
  /** The account's DNS domain, if a controller has told it. */
  readonly domain: string | undefined;
  readonly spns: readonly string[];
  readonly user?: PasswordCredential | undefined;
}

/** Whether tickets from the domain open with the element's keys. */
export async function checkKeys(element: Element, check: KeyCheck, report: Report): Promise<void> {
  const { controllers, domain, spns, user } = check;
  await report.run('keys', 'Try a Kerberos logon from a browser.', async () => {
    const service = readKerberosService(element.properties);
    if (!service) return [];
    if (domain !== undefined && !sameName(domain, service.realm)) {
      return failed(
        `Every Kerberos logon would fail: the file gives the realm ${service.realm}, but the account is in ${domain}`,
        `Set domain.dns.name = ${domain}`,
      );
    }
    const faults = await Promise.all(
      controllers.map(({ address }) => probePort(address, KDC_PORT, report.timeout)),
    );
    const kdc = controllers.find((_, index) => !faults[index]);
    if (!kdc) {
      return warning(
        `The keys are not proven: Kerberos port ${KDC_PORT} of ${controllers[0]?.host} ${faults[0]}`,
        'Logons do not need it, but this check does: open it in the firewall.',
      );
    }
    return proveKeys({
      element,
      service,
      spns,
      user,
      send: tcpTransport(kdc.address, report.timeout, KDC_PORT),
    });
  });
}

/** For an element with keys and no way to read the directory. The application itself asks no server. */
export async function checkKeysAlone(
  element: Element,
  { spns, user }: Pick<KeyCheck, 'spns' | 'user'>,
  report: Report,
): Promise<void> {
  const { properties, provider } = element;
  const realm = readKerberosService(properties)?.realm;
  if (realm === undefined) return;
  const where = String(properties.get('bindstr') ?? realm.toLowerCase());
  const { domain } = parseName(String(properties.get('service.acctname') ?? ''));
  const first = await surveyControllers(where, properties);
  // If domain.dns.name is wrong, the account's name may still lead to its controllers.
  const retry = first.servers.length === 0 && domain?.includes('.') && !sameName(domain, where);
  const { servers, errors } = retry && domain ? await surveyControllers(domain, properties) : first;
  report.controllers.push(...servers);
  const answering = servers.filter(({ info }) => info);
  if (servers.length === 0) {
    const message = `The keys are not proven: no KDC of the realm ${realm} was found. ${messageOf(errors[0])}`;
    const remedy =
      "Check that this is the account's domain, in domain.dns.name. If it is, name a KDC in bindstr.";
    report.add('keys', warning(message, remedy));
    return;
  }
  if (answering[0]) await checkClocks([answering[0]], Number(provider.getProperty('kerberos.skew')), report);
  const controllers = (answering.length > 0 ? answering : servers).slice(0, 4);
  await checkKeys(element, { controllers, domain: answering[0]?.info?.domain, spns, user }, report);
}
