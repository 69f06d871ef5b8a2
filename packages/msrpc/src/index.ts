export { decodeKerbValidationInfo } from './netlogon/kerb-validation-info.js';
export { isVerdict, logonError } from './netlogon/nt-status.js';
export { NetlogonClient } from './netlogon-client.js';
export { netlogonCheck } from './pool/service-port.js';
export type { DomainTrust, LogonInfo, LogonRequest, NetlogonOptions, TranslatedName } from './types.js';
