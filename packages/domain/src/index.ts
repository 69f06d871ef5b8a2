export { type Authority, describeAccount, describeDomain, notFound, type Validation } from './authority.js';
export { GroupKinds, type GroupKindsOptions } from './group-kinds.js';
export type { Mechanism, MechanismHost } from './mechanism.js';
export { NetlogonAuthority } from './netlogon-authority.js';
export { describeVouched, type VouchedUser } from './vouched-account.js';
