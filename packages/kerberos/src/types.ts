import type { ReplayCache } from '@secprov/core';
import type { KerberosLogon } from './pac/verify-pac.js';
import type { ServiceKeys } from './service-keys.js';

export interface Principal {
  /** The components joined by `/`. A `/`, `@` or `\` inside one is escaped with `\` (RFC 1964 2.1.1). */
  readonly name: string;
  readonly realm: string;
}

export interface AcceptOptions {
  /** Throws if tickets for this realm, as they name it in the clear, are not to be opened. */
  readonly checkRealm?: (realm: string) => void;
  readonly keys: ServiceKeys;
  /** Milliseconds since 1970. */
  readonly now: () => number;
  /** Milliseconds by which the clocks may differ. */
  readonly skew: number;
  /**
   * The SPNs to accept, such as `HTTP/web1.corp.test`. Default: any name that has our key. A ticket's
   * service name travels unprotected, so this cannot keep apart two services that share a key.
   */
  readonly serviceNames?: readonly string[] | undefined;
  /** Throws to refuse. `targetName` is the ticket's service name, without its realm. */
  readonly checkBindings: (claims: {
    bindingsHash: Uint8Array | undefined;
    targetName: string | undefined;
  }) => void;
  readonly replayCache: ReplayCache;
  readonly randomBytes: (count: number) => Uint8Array;
}

/** What the client asked for, RFC 4121 4.1.1.1. */
export type ContextFlags = {
  readonly mutual: boolean;
  readonly integrity: boolean;
  readonly confidentiality: boolean;
};

/** The key and counters of a context. Plain data, so that it can be exported. */
export type KerberosSession = {
  readonly etype: number;
  readonly key: Uint8Array;
  readonly acceptorSubkey: boolean;
  /** Absent on the acceptor's side. */
  readonly initiator?: boolean;
  sendSequence: number;
  receiveSequence: number;
};

export interface Accepted {
  readonly client: Principal;
  /** Undefined if the ticket has no PAC, or one without logon information. */
  readonly logon: KerberosLogon | undefined;
  /** When the ticket ends, in milliseconds since 1970. */
  readonly expires: number;
  /** The AP-REP, framed as the request was, if the client asked for mutual authentication. */
  readonly replyToken?: Uint8Array;
  readonly flags: ContextFlags;
  readonly session: KerberosSession;
}
