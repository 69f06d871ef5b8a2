import { ConfigurationError, type SecurityProvider } from '@secprov/core';
import type { Qop } from './qop.js';

/**
 * A way to log on through SASL. `GSSAPI` is Kerberos, `GSS-SPNEGO` is Kerberos or NTLM, and `PLAIN` is a
 * password.
 */
export type SaslMechanism = 'GSS-SPNEGO' | 'GSSAPI' | 'NTLM' | 'PLAIN';

/** The mechanisms whose tokens a provider accepts, best first. */
export function acceptedMechanisms(provider: SecurityProvider): SaslMechanism[] {
  const schemes = provider.getHttpSchemes?.() ?? [];
  if (!schemes.includes('Negotiate')) return schemes.includes('NTLM') ? ntlmMechanisms() : [];
  const mechanisms: SaslMechanism[] = ['GSS-SPNEGO'];
  if (provider.speaksGssapi?.('acceptor')) mechanisms.push('GSSAPI');
  if (schemes.includes('NTLM')) mechanisms.push('NTLM');
  return mechanisms;
}

/** The mechanisms that a provider's own tokens fit, best first. */
export function initiatedMechanisms(provider: SecurityProvider): SaslMechanism[] {
  // An NTLM initiator has no authority, and without one it names no HTTP schemes.
  if (provider.name === 'ntlm') return ntlmMechanisms();
  if (provider.speaksGssapi?.('initiator')) return ['GSS-SPNEGO', 'GSSAPI'];
  const accepted = acceptedMechanisms(provider);
  return accepted[0] === 'GSS-SPNEGO' ? ['GSS-SPNEGO'] : accepted;
}

/** RFC 4616 6: PLAIN shows the password and has no security layer, so the channel must do both jobs. */
export function allowsPlain(floor: Qop, channelEncrypted: boolean | undefined): boolean {
  return floor === 'auth' && channelEncrypted === true;
}

export function unusable(mechanism: string | undefined): ConfigurationError {
  const plain = "PLAIN needs qop 'auth' and channelEncrypted: true";
  if (mechanism === 'PLAIN') return new ConfigurationError([{ message: plain }]);
  const message = mechanism ? `The provider does not speak ${mechanism}` : `No mechanism is usable: ${plain}`;
  return new ConfigurationError([{ message }]);
}

/** Active Directory takes bare NTLM tokens under the name GSS-SPNEGO. */
function ntlmMechanisms(): SaslMechanism[] {
  return ['NTLM', 'GSS-SPNEGO'];
}
