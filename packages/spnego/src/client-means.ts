import {
  ConfigurationError,
  type InitiatorCredential,
  isForKerberosAlone,
  isTicketCredential,
  KeytabCredential,
  NtHashCredential,
  PasswordCredential,
  toCredential,
} from '@secprov/core';
import type { MechanismHost } from '@secprov/domain';
import type { TicketSource } from '@secprov/kerberos';
import type { Means } from './negotiation/initiator.js';
import type { MechanismName } from './negotiation/mechanisms.js';
import type { SpnegoSettings } from './spnego-schema.js';
import type { TicketClients } from './ticket-clients.js';

type Host = MechanismHost<SpnegoSettings>;

/** What the configuration and the credential let an initiator offer. */
export function clientMeans(host: Host, clients: () => TicketClients): Omit<Means, 'ntlm' | 'kerberos'> {
  return {
    order: () => orderOf(host),
    bare: host.options.gssapiQop !== undefined,
    wantsIntegrity: host.wants('integrity'),
    async ticket() {
      const { source, targetName } = sourceOf(host, clients);
      return source.ticketFor(targetName);
    },
    forgetTicket() {
      // A context that was imported from state may have no credential.
      if (!host.options.targetName || !credentialOf(host)) return;
      const { source, targetName } = sourceOf(host, clients);
      source.forget?.(targetName);
    },
    mayFallBack(error) {
      if (!clients().costNothing(error)) return false;
      const { code, message: reason } = error;
      host
        .log()
        .warn(
          { targetName: host.options.targetName, code, reason },
          'No Kerberos ticket can be had, so the client speaks NTLM',
        );
      return true;
    },
  };
}

function orderOf(host: Host): readonly MechanismName[] {
  const credential = credentialOf(host);
  const written = host.settings()['spnego.mechanisms'];
  // A server that takes only NTLM may still act for its users, which only a ticket can do.
  if (isTicketCredential(credential)) return ['kerberos'];
  if (isForKerberosAlone(credential))
    return written?.includes('kerberos') === false ? ['ntlm'] : ['kerberos'];
  if (credential instanceof NtHashCredential && written?.includes('ntlm')) return ['ntlm'];
  return written ? [...new Set(written)] : ['ntlm'];
}

function sourceOf(host: Host, clients: () => TicketClients): { source: TicketSource; targetName: string } {
  const credential = credentialOf(host);
  const { targetName } = host.options;
  if (!credential) {
    const message =
      'an initiator needs it with service.password or kerberos.keytab.path, or the credential option';
    throw new ConfigurationError([host.properties().problem('service.acctname', message)]);
  }
  if (credential instanceof NtHashCredential) throw host.unsupported('get a Kerberos ticket with an NT hash');
  if (!targetName)
    throw new ConfigurationError([
      { key: 'targetName', message: 'is needed for Kerberos, such as HTTP/web1.corp.test' },
    ]);
  const source = isTicketCredential(credential)
    ? (credential as TicketSource)
    : clients().clientOf(credential);
  return { source, targetName };
}

function credentialOf(host: Host): InitiatorCredential | undefined {
  if (host.options.credential) return toCredential(host.options.credential);
  const {
    'service.acctname': name,
    'service.password': password,
    'kerberos.keytab.path': keytab,
  } = host.settings();
  if (name === undefined) return undefined;
  if (password !== undefined) return new PasswordCredential(name, password);
  return keytab === undefined ? undefined : new KeytabCredential(name, keytab);
}
