import type { Duplex } from 'node:stream';
import type { Log, Sid } from '@secprov/core';

export interface NetlogonOptions {
  /** The domain's controllers, best first. Asked on every call, so the caller caches it. While it is late, its last answer serves. */
  locate: () => Promise<
    readonly {
      host: string;
      address: string;
      /** What the controller calls itself, where `host` may be an address or an alias. It is sent, never looked up. */
      ownName?: string | undefined;
      /** It does not seem to answer, so it is tried after all the others. */
      silent?: boolean | undefined;
    }[]
  >;
  /** Told when a controller is set aside, and when one that was set aside or silent works. */
  report?: ((controller: { host: string; address: string }, works: boolean) => void) | undefined;
  /** The TCP port of NETLOGON, in place of asking the endpoint mapper. */
  port?: number | undefined;
  /** The computer account's name without its `$`. */
  computerName: string;
  /** The computer account's domain, by DNS or NetBIOS name. */
  domainName: string;
  /** The NT hash of the computer account's password. */
  passwordHash: Uint8Array;
  /** Tried when that is refused: around a change, a controller may hold either password. */
  otherPasswordHash?: Uint8Array | undefined;
  /** What looks wrong with the password, such as "ends with a space", for the error if it is refused. */
  passwordNote?: string | undefined;
  /** Computers and managed service accounts may log on. Default false. */
  allowComputers?: boolean | undefined;
  /** Default true. False signs only, which patched controllers refuse, and `logon` is refused. */
  sealing?: boolean;
  /** Milliseconds for one attempt at one controller. Default 5000. */
  timeout?: number;
  /** How many calls run at once, each on its own connection, opened on demand. Default 8. */
  maxConnections?: number;
  log: Log;
  now?: () => number;
  randomBytes?: (n: number) => Uint8Array;
  connect?: (port: number, address: string) => Duplex;
}

/** An NTLMv2 response to validate. The names are those that the client sent, unchanged. */
export interface LogonRequest {
  domain: string;
  user: string;
  workstation: string;
  challenge: Uint8Array;
  ntResponse: Uint8Array;
}

export interface LogonInfo {
  name: string;
  fullName: string;
  domain: string;
  dnsDomain?: string;
  upn?: string;
  sid: Sid;
  /** The enabled groups, each once, with the primary group and the extra SIDs. */
  groups: readonly Sid[];
  guest: boolean;
  /** The account is marked as sensitive. Only a PAC is sure to tell. */
  notDelegated?: boolean;
  sessionKey: Uint8Array;
}

export interface DomainTrust {
  netbiosName: string;
  dnsName?: string;
  sid?: Sid;
  guid?: string;
  /** True for the domain of the controller that answered. */
  primary: boolean;
  /** True for a trusted domain outside that one's forest. */
  external?: boolean;
}

export interface TranslatedName {
  name: string;
  domain: string;
  sid: Sid;
  kind: 'user' | 'group' | 'domain' | 'other';
}
