export type { LocalAccount, LocalAccounts } from './authority/local-authority.js';
export { describeNtlmToken } from './messages/describe.js';
export { NtlmFlags } from './messages/named-flags.js';
export type { NtlmHost } from './ntlm-host.js';
export { NtlmMechanism } from './ntlm-mechanism.js';
export { NtlmSecurityProvider } from './ntlm-provider.js';
export type { NtlmProviderOptions } from './ntlm-schema.js';
export { ntHash } from './ntlmv2.js';
