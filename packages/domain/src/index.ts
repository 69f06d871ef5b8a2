export { netlogonCheck } from '@secprov/msrpc';
export type { Syntax } from './attributes/attribute-types.js';
export {
  decodeAttributes,
  MS_FROM_1601_TO_1970,
  type RawEntry,
  syntaxOf,
} from './attributes/decode-attributes.js';
export { DirectoryAttributes } from './attributes/directory-attributes.js';
export { fittingAttributes, wantedAttributes } from './attributes/wanted-attributes.js';
export { type Authority, describeAccount, describeDomain, notFound, type Validation } from './authority.js';
export { DirectoryGroups } from './directory-groups.js';
export type { ControllerNeed, LocatedController } from './locator/candidates.js';
export { ControllerLocator, type ControllerLocatorOptions } from './locator/controller-locator.js';
export type { ControllerInfo } from './locator/ping-messages.js';
export type { Mechanism, MechanismHost } from './mechanism.js';
export { type DomainOptions, openDomain, readBindstr } from './open-domain.js';
export { OptionalCalls } from './optional-calls.js';
export { controllerSpn } from './sealed-searches.js';
export { describeVouched, type VouchedUser } from './vouched-account.js';
