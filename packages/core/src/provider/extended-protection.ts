import { ByteBuffer } from '../bytes/byte-buffer.js';
import { constantTimeEqual } from '../bytes/constant-time.js';
import { md5 } from '../bytes/md5.js';
import { SecurityProviderError } from '../errors.js';
import { sameName } from '../identity/names.js';
import type { BindingsSettings } from './bindings-schema.js';

/** What a client's token says about where it was meant to go. */
export interface BindingClaims {
  readonly bindingsHash: Uint8Array | undefined;
  readonly targetName: string | undefined;
}

/**
 * Channel bindings as a Kerberos or NTLM token carries them: the MD5 of their structure, with no addresses. RFC
 * 4121 4.1.1.2.
 *
 * @example
 * const hashFor = (certificate: Uint8Array) => {
 *   const bindings = tlsServerEndPoint(certificate);
 *   return bindings && hashChannelBindings(bindings);
 * };
 */
export function hashChannelBindings(applicationData: Uint8Array): Uint8Array {
  const header = new ByteBuffer(20).writeZeros(16).writeUint32LE(applicationData.length);
  return md5(header.toBytes(), applicationData);
}

/**
 * For your own provider: throws `STATUS_BAD_BINDINGS` if the client made its token for another TLS connection
 * or another service, as happens when a logon is relayed.
 *
 * @example
 * const settings = bindingsSchema.read(PropertySet.from({ 'bindings.policy': 'required' }));
 * // `bindingsHash` and `targetName` come from the client's token, once its proof has been checked.
 * const check = (bindingsHash: Uint8Array, targetName: string, certificate: Uint8Array) =>
 *   checkExtendedProtection({ bindingsHash, targetName }, tlsServerEndPoint(certificate), settings);
 */
export function checkExtendedProtection(
  { bindingsHash, targetName }: BindingClaims,
  channelBindings: Uint8Array | undefined,
  settings: BindingsSettings,
): void {
  const refuse = (message: string) => new SecurityProviderError('STATUS_BAD_BINDINGS', message);
  const required = settings['bindings.policy'] === 'required';
  // All zeros is how a client says that it has none.
  const sent = bindingsHash?.some((byte) => byte !== 0) ? bindingsHash : undefined;
  if (required && !channelBindings)
    throw refuse('bindings.policy is required, but this channel has no bindings');
  if (required && !sent) throw refuse('bindings.policy is required, but the client sent no channel bindings');
  const compared = settings['bindings.policy'] !== 'off' && sent && channelBindings;
  if (compared && !constantTimeEqual(sent, hashChannelBindings(channelBindings))) {
    throw refuse('The channel bindings are of another certificate: a relay, or a proxy that ends TLS');
  }
  const services = settings['bindings.targetSpns'] ?? [];
  if (services.length === 0 || (!targetName && !required)) return;
  if (!services.some((service) => sameName(service, targetName))) {
    throw refuse(`The client's target ${JSON.stringify(targetName ?? '')} is not in bindings.targetSpns`);
  }
}
