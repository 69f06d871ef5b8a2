export { type Authority, describeAccount, describeDomain, notFound, type Validation } from './authority.js';
export type { Mechanism, MechanismHost } from './mechanism.js';
export { type DomainOptions, openDomain, readBindstr } from './open-domain.js';
export { describeVouched, type VouchedUser } from './vouched-account.js';
