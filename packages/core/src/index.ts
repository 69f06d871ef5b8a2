export { ByteBuffer } from './bytes/byte-buffer.js';
export { constantTimeEqual } from './bytes/constant-time.js';
export { formatGuid } from './bytes/guid.js';
export type { ByteRange } from './bytes/hexdump.js';
export { hmacMd5, md5 } from './bytes/md5.js';
export { withDeadline } from './deadline.js';
export {
  ConfigurationError,
  type ConfigurationProblem,
  type ErrorCode,
  type ReasonCode,
  RestartError,
  SecurityProviderError,
} from './errors.js';
export { type FilePart, readBinaryFile } from './files/binary-file.js';
export { readCertificates } from './files/certificate-file.js';
export { Account, type AccountInit, type Membership } from './identity/account.js';
export type { Attributes, AttributeValue } from './identity/attributes.js';
export {
  type Credential,
  NtHashCredential,
  NtlmResponse,
  PasswordCredential,
} from './identity/credentials.js';
export { dnsNameOf, isWithin, matchingForm, normalizeDn, parseDn } from './identity/dn.js';
export { Domain, type DomainInit } from './identity/domain.js';
export { inPackingOrder } from './identity/group-order.js';
export {
  type InitiatorCredential,
  isForKerberosAlone,
  isTicketCredential,
  type PlainCredential,
  requirePasswordOrHash,
  type TicketCredential,
  toCredential,
} from './identity/initiator-credential.js';
export { CacheCredential, KeytabCredential } from './identity/kerberos-credentials.js';
export { type DomainNames, foldName, isDn, namesDomain, parseName, sameName } from './identity/names.js';
export { Sid } from './identity/sid.js';
export {
  groupOfEveryLogon,
  isDomainPrincipal,
  isMachineDomain,
  isMachineGroup,
  neverCarried,
} from './identity/well-known-groups.js';
export { type BindString, bindstrDomain, parseBindString, type Target } from './location/bind-string.js';
export type { DnsClient, SrvRecord } from './location/dns-client.js';
export { type LocationSettings, locationSchema } from './location/location-schema.js';
export { type LocatedServer, ServerLocator } from './location/server-locator.js';
export { ServerRecords } from './location/server-records.js';
export { Log, type Logger } from './log.js';
export { accountKeys } from './properties/account-keys.js';
export { encryptProperty } from './properties/encrypted-property.js';
export { readPropertyFile } from './properties/property-file.js';
export { elementKey, plainKey } from './properties/property-names.js';
export { resolvePath } from './properties/property-path.js';
export {
  PropertySchema,
  type PropertySpec,
  type PropertySpecs,
  type Settings,
} from './properties/property-schema.js';
export { PropertySet, type PropertySource } from './properties/property-set.js';
export type { Declaration } from './properties/property-spec.js';
export { givenTo, propertiesInOptions, ruleWarnings, schemasOf } from './properties/rule-sources.js';
export { strayCharacters } from './properties/stray-characters.js';
export { parseBoolean } from './properties/written-value.js';
export {
  checkAttributeNames,
  checkLookup,
  checkText,
  messageIn,
  resultIn,
  tokenIn,
  wrongArgument,
} from './provider/arguments.js';
export { type AuthorityDescription, describeCommonSettings } from './provider/authority-description.js';
export { BaseSecurityProvider, type TokenStep } from './provider/base-provider.js';
export { bindingsSchema } from './provider/bindings-schema.js';
export { cannotDelegate, type DelegatingProvider, withDelegate } from './provider/delegation.js';
export { type DiagnosticsMessages, observeLogon, publish } from './provider/diagnostics.js';
export { checkExtendedProtection, hashChannelBindings } from './provider/extended-protection.js';
export { type Health, HealthCheck, withParts } from './provider/health.js';
export { createLog } from './provider/provider-family.js';
export { healthOf } from './provider/provider-health.js';
export { type ProviderClass, type ProviderOptions, ProviderRegistry } from './provider/provider-registry.js';
export { appliedAttributes, providerSchema } from './provider/provider-schema.js';
export { MemoryReplayCache, type ReplayCache } from './provider/replay-cache.js';
export { Room } from './provider/room.js';
export type {
  ClientInfo,
  ExportOptions,
  FlagName,
  ForkOptions,
  KnownProperties,
  SecurityProvider,
  TokenPlace,
  WithAnyCredential,
} from './provider/security-provider.js';
export { tlsServerEndPoint } from './provider/tls-bindings.js';
export type { FoundNames, GroupNameSource } from './state/left-out-names.js';
export type { StateValue } from './state/state-codec.js';
export { type SealSettings, StateSeal } from './state/state-seal.js';
export { WaitQueue } from './wait-queue.js';
