import type {
  FlagName,
  Log,
  PropertySet,
  ProviderOptions,
  SecurityProviderError,
  StateValue,
  TokenPlace,
  TokenStep,
} from '@secprov/core';
import type { Authority } from './authority.js';

/** What a provider lends to a mechanism. Each is a function, because `setProperty` can change the answer. */
export interface MechanismHost<Settings> {
  settings(): Settings;
  properties(): PropertySet;
  readonly options: ProviderOptions;
  log(): Log;
  readonly now: () => number;
  readonly randomBytes: (length: number) => Uint8Array;
  /** Made once for all forks. */
  shared<T>(key: string, create: () => T): T;
  /** The protection that this side wants. */
  wants(flag: FlagName): boolean;
  unsupported(what: string): SecurityProviderError;
  /** The domain or the local accounts, if the configuration names any. */
  authority(): Authority | undefined;
}

/** One logon by one mechanism. A provider drives it directly, or through SPNEGO. */
export interface Mechanism {
  accept(token: Uint8Array): Promise<TokenStep>;
  initiate(token: Uint8Array | undefined): Promise<TokenStep>;
  /** Who logged on, where `accept` leaves that until the negotiation around it has been verified. */
  conclude?(): Promise<Pick<TokenStep, 'account' | 'suppliedName'>>;

  /** Throws if the token is for another service. Like the next two, it leaves the logon as it is. */
  checkAddressee?(token: Uint8Array): void;
  placeToken(token: Uint8Array): TokenPlace;
  peekName(token: Uint8Array): string | undefined;
  handshakeId?(): string | undefined;

  /** This side's mechListMIC (RFC 4178 5). */
  getMic(mechList: Uint8Array): Uint8Array;
  verifyMic(mechList: Uint8Array, mic: Uint8Array): boolean;
  /** Whether the client's last token shows that it also sends a mechListMIC. */
  expectsMic?(token: Uint8Array): boolean;

  wrap(message: Uint8Array): Uint8Array;
  unwrap(message: Uint8Array): Uint8Array;
  agreedFlag(name: FlagName): boolean;
  hasSessionKeys(): boolean;
  liveProperties?(complete: boolean): Readonly<Record<string, () => unknown>>;

  /** Session keys only if `keys`. */
  save(keys: boolean): StateValue;
  restore(saved: StateValue): void;
  wipe(): void;
}
