export { netlogonCheck } from '@secprov/msrpc';
export { type Authority, describeAccount, describeDomain, notFound, type Validation } from './authority.js';
export { DirectoryGroups } from './directory-groups.js';
export type { ControllerNeed, LocatedController } from './locator/candidates.js';
export { ControllerLocator, type ControllerLocatorOptions } from './locator/controller-locator.js';
export type { ControllerInfo } from './locator/ping-messages.js';
export type { Mechanism, MechanismHost } from './mechanism.js';
export { type DomainOptions, openDomain, readBindstr } from './open-domain.js';
export { describeVouched, type VouchedUser } from './vouched-account.js';
