import { fileTargets } from './files.js';
import { httpTargets } from './http.js';
import { kdcTargets } from './kdc.js';
import { kerberosTargets } from './kerberos.js';
import { initiatorTargets } from './kerberos-initiator.js';
import { ldapTargets } from './ldap.js';
import { locatorTargets } from './locator.js';
import { ntlmTargets } from './ntlm.js';
import { rpcTargets } from './rpc.js';
import { saslTargets } from './sasl.js';
import { spnegoTargets } from './spnego.js';
import { stateTargets } from './state.js';

/**
 * Every parser, by name. `seeds` are valid inputs, and `format` (`text`, `asn1` or none) says how to change
 * them. `parse` takes a buffer, and refuses it with `false` or a `SecurityProviderError`.
 */
export const targets = {
  ...ntlmTargets,
  ...spnegoTargets,
  ...httpTargets,
  ...rpcTargets,
  ...locatorTargets,
  ...saslTargets,
  ...ldapTargets,
  ...kerberosTargets,
  ...kdcTargets,
  ...initiatorTargets,
  ...stateTargets,
  ...fileTargets,
};
