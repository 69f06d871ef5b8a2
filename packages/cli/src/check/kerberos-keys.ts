import { type PasswordCredential, parseName, SecurityProviderError, sameName } from '@secprov/core';
import { KdcCode, type KdcTransport, type KerberosService, ServiceKeys } from '@secprov/kerberos';
import { messageOf } from '../command.js';
import { type Element, listProperty } from '../files/configuration.js';
import { type Finding, failed, ok, warning } from './report.js';
import { findRequester, type Requester } from './ticket-requester.js';

const MAX_TICKETS = 8;
const NEW_KEYTAB =
  'Export the keytab again. ktpass changes the password each time, so only its last file works.';

export interface KeyTrial {
  readonly element: Element;
  readonly service: KerberosService;
  readonly send: KdcTransport;
  /** What clients ask tickets for. */
  readonly spns: readonly string[];
  readonly user: PasswordCredential | undefined;
}

/** Gets a real ticket for each SPN, and opens it with the keys that the application would use. */
export async function proveKeys(trial: KeyTrial): Promise<Finding[]> {
  let requester: Requester | undefined;
  let spn = '';
  try {
    requester = await findRequester(trial);
    if (!requester) {
      const remedy = 'Add --user NAME, to get a ticket as that user.';
      return [
        warning('The keys are not proven: the KDC knows no account that the keytab could log on as', remedy),
      ];
    }
    const findings: Finding[] = [];
    for (spn of (trial.spns.length > 0 ? trial.spns : requester.ownNames).slice(0, MAX_TICKETS)) {
      findings.push(await tryTicket(trial, requester, spn));
    }
    return findings;
  } catch (error) {
    if (!(error instanceof SecurityProviderError)) throw error;
    return [explainRefusal(error, trial, requester, spn)];
  }
}

async function tryTicket(
  { element, service }: KeyTrial,
  requester: Requester,
  spn: string,
): Promise<Finding> {
  const { provider, properties } = element;
  const names = listProperty(provider, 'bindings.targetSpns');
  if (names.length > 0 && !names.some((each) => sameName(each, spn))) {
    return failed(
      `Tickets for ${spn} would be refused, as meant for another service`,
      'Add it to bindings.targetSpns.',
    );
  }
  const ticket = await requester.request(spn);
  const fault = await service.keys.open(ticket, names).then(
    () => undefined,
    (error: unknown) => error,
  );
  if (!fault) return ok(`A ticket for ${spn} opens with the service's key`);
  if (fault instanceof SecurityProviderError && fault.code === 'STATUS_INVALID_TOKEN') {
    return failed(
      `${spn}: ${fault.message}`,
      'If that is set, reset the password, so that the account has AES keys.',
    );
  }
  if (requester.kind !== 'password') return failed(messageOf(fault), NEW_KEYTAB);
  const { salt, name } = requester;
  const password = String(properties.get('service.password'));
  const opens = await new ServiceKeys({ realm: service.realm, password, salt }).open(ticket).then(
    () => true,
    () => false,
  );
  if (!opens) {
    return failed(`Tickets for ${spn} are under another account's key`, `Move the SPN to ${name}.`);
  }
  const cause = `Every Kerberos logon would fail: the KDC salts the keys of ${name} with ${JSON.stringify(salt)}`;
  if (properties.get('kerberos.salt') !== undefined) {
    return failed(`${cause}, and kerberos.salt differs`, `Set kerberos.salt = ${salt}`);
  }
  const spelt = salt.slice(service.realm.length);
  if (salt.startsWith(service.realm) && sameName(spelt, name)) {
    return failed(`${cause}, and letter case counts`, `Write ${spelt} in service.acctname.`);
  }
  return failed(
    `${cause}, which is not the usual one: ktpass has set a user principal name, or the account was renamed`,
    `Set kerberos.salt = ${salt}`,
  );
}

function explainRefusal(
  error: SecurityProviderError,
  { service, element, user }: KeyTrial,
  requester: Requester | undefined,
  spn: string,
): Finding {
  const account = parseName(String(element.properties.get('service.acctname') ?? '')).name;
  const status = error.authorityStatus;
  if (status === KdcCode.WRONG_REALM) {
    return failed(
      `The KDC does not serve the realm ${service.realm}`,
      "Set domain.dns.name to the account's domain.",
    );
  }
  if (status === KdcCode.S_PRINCIPAL_UNKNOWN) {
    return failed(`The KDC has no enabled account with the SPN ${spn}`, 'Add it with `setspn -S`.');
  }
  if (status === KdcCode.ETYPE_NOSUPP) {
    const remedy = 'Set msDS-SupportedEncryptionTypes to 24, and reset the password, which makes AES keys.';
    return failed(error.message, remedy);
  }
  if (user && (requester?.kind ?? 'user') === 'user' && status !== undefined) {
    return failed(
      `${user.name} gets no ticket. ${error.message}`,
      "Check the user's name and password. It was tried once.",
    );
  }
  if (status === KdcCode.PREAUTH_FAILED) {
    return requester?.kind === 'keytab'
      ? failed(
          `The keytab is out of date, or has the wrong salt: the KDC has another key for ${requester.name}`,
          NEW_KEYTAB,
        )
      : failed(
          `The KDC has another key for ${account}: service.password is wrong or out of date`,
          'Correct service.password.',
        );
  }
  if (status === KdcCode.C_PRINCIPAL_UNKNOWN) {
    return failed(
      `The KDC of ${service.realm} knows no ${account}`,
      'Correct service.acctname, or domain.dns.name.',
    );
  }
  if (status === KdcCode.CLIENT_REVOKED)
    return failed(error.message, 'Enable or unlock the service account.');
  const remedy =
    status === undefined
      ? "Logons do not need the KDC's port, but this check does: open TCP port 88 to this host."
      : 'The service may still accept tickets. Try a logon from a browser.';
  return warning(`The keys are not proven. ${error.message}`, remedy);
}
