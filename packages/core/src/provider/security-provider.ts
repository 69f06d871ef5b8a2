import type { ByteBuffer } from '../bytes/byte-buffer.js';
import type { Account } from '../identity/account.js';
import type { Credential, NtHashCredential, PasswordCredential } from '../identity/credentials.js';
import type { Domain } from '../identity/domain.js';
import type { InitiatorCredential, PlainCredential } from '../identity/initiator-credential.js';
import type { AuthorityDescription } from './authority-description.js';
import type { Health } from './health.js';
import type { ProviderSettings } from './provider-schema.js';
import type { ReplayCache } from './replay-cache.js';

/** What is known of a client before it has logged on. Only `address` is not the client's own word. */
export interface ClientInfo {
  /** The host that it asked for, in lower case and without a port. */
  readonly host?: string | undefined;
  readonly address?: string | undefined;
  readonly headers?: Readonly<Record<string, string | string[] | undefined>> | undefined;
  /** The hint of an earlier `RestartError`. */
  readonly hint?: string | undefined;
}

/** What belongs to one context. A fork keeps those of its parent that it is not given anew. */
export interface ForkOptions {
  /** Where an acceptor notes the tokens that it has seen. Default: this process's memory. */
  readonly replayCache?: ReplayCache | undefined;
  /** Lets an acceptor with several authorities choose one before it challenges. */
  readonly client?: ClientInfo | undefined;
  /** The channel's binding data, such as `tls-server-end-point:` and the certificate's hash (RFC 5929). */
  readonly channelBindings?: Uint8Array | undefined;
  /** The service that an initiator means to reach, such as `HTTP/web1.corp.test`. */
  readonly targetName?: string | undefined;
  /** Who an initiator is. Default: `service.acctname` and `service.password`. See also `WithAnyCredential`. */
  readonly credential?: PasswordCredential | NtHashCredential | undefined;
  /**
   * The context speaks SASL's GSSAPI mechanism (RFC 4752), and agrees on at least this protection. `secprov/sasl`
   * sets it, for a provider whose `speaksGssapi` says yes.
   */
  readonly gssapiQop?: 'auth' | 'auth-int' | 'auth-conf' | undefined;
  /** This context works for another provider, such as a chain, which publishes the logon or failure itself. */
  readonly nested?: boolean | undefined;
}

/**
 * Options as a caller may give them: `credential` can also be one for Kerberos, or a plain object. A provider
 * that has no use for those declares the options alone, and checks `credential` with `instanceof`.
 */
export type WithAnyCredential<Options extends Pick<ForkOptions, 'credential'>> =
  | Options
  | (Omit<Options, 'credential'> & {
      readonly credential?: InitiatorCredential | PlainCredential | undefined;
    });

/** What `exportState` takes. */
export interface ExportOptions {
  /**
   * `false` leaves the session keys out. Such state tells who logged on, can be imported any number of
   * times, and does not retire the context.
   */
  readonly keys?: boolean | undefined;
}

/** What a context can do for wrapped messages: sign them, encrypt them, or notice one that is out of order. */
export type FlagName = 'integrity' | 'confidentiality' | 'sequenceDetection';

/** The properties whose types `getProperty` knows. */
export interface KnownProperties extends ProviderSettings {
  readonly 'flags.sequenceDetection': boolean;
  /** Once a Kerberos logon is complete: the context's key, for a protocol that signs by itself, as SMB does. */
  readonly 'kerberos.sessionKey': Uint8Array | undefined;
  /** What a SPNEGO context speaks, from its first token on. */
  readonly 'spnego.mechanism': 'kerberos' | 'ntlm' | undefined;
  readonly 'ntlmssp.flags': number | undefined;
  readonly 'ntlmssp.sessionKey': Uint8Array | undefined;
  readonly 'ntlmssp.workstation.name': string | undefined;
}

/** Whether a client's token opens a handshake or goes on with one, and then with which, if it says. */
export type TokenPlace =
  | { readonly first: true }
  | {
      readonly first: false;
      readonly handshakeId: string | undefined;
      /** A fresh context takes it too, so it may come on another connection than the token before it. */
      readonly mayOpen?: boolean;
    };

/** One security context. A server builds one provider and forks it for each logon. */
export interface SecurityProvider {
  readonly name: string;
  /** A fresh context that shares this one's configuration, connections and caches. */
  fork(options?: WithAnyCredential<ForkOptions>): SecurityProvider;

  /** The client's side of the token loop. Returns the token to send, if there is one. */
  initSecContext(
    token?: Uint8Array | null,
    offset?: number,
    length?: number,
  ): Promise<Uint8Array | undefined>;
  /**
   * The server's side of the token loop. Returns the token to send, if there is one. On either side, `offset`
   * and `length` say where the token lies in a larger array.
   */
  acceptSecContext(token: Uint8Array, offset?: number, length?: number): Promise<Uint8Array | undefined>;
  /** True only after success. */
  isComplete(): boolean;
  /** Checks a credential, such as a name and a password. Gives the account, or rejects with a `SecurityProviderError`. */
  authenticate(credential: Credential): Promise<Account>;

  /** Who logged on, in `account.canonicalForm`. */
  getIdentity(): string | undefined;
  /** The named account, or with no name the one that logged on. `Account.ALL_ATTRS` asks for all attributes. */
  getAccount(name?: string | null, attrs?: readonly string[] | null): Promise<Account>;
  /** The named domain, or with no name the authority's own. */
  getDomain(name?: string | null, attrs?: readonly string[] | null): Promise<Domain>;

  /** Signs, and seals if that was agreed. A `ByteBuffer` is taken whole, and then holds the result. */
  wrap(message: Uint8Array | ByteBuffer): Uint8Array;
  /** A message that does not verify ends the context. A `ByteBuffer` then holds what it held. */
  unwrap(message: Uint8Array | ByteBuffer): Uint8Array;
  /** Sealed state. Exporting session keys retires this context from `wrap` and `unwrap`. */
  exportState(options?: ExportOptions): Uint8Array;
  importState(state: Uint8Array): void;

  getProperty<Name extends keyof KnownProperties>(name: Name): KnownProperties[Name];
  getProperty(name: string, fallback?: unknown): unknown;
  setProperty(name: string, value: unknown): void;
  /** Sets the property, encrypted under `properties.key`, and returns the text for `<name>.encrypted`. */
  setEncryptedProperty?(name: string, value: string): string;
  getEncryptedProperty?(name: string): string | undefined;
  /** What will be asked for or, after completion, what was agreed. */
  getFlag(name: FlagName): boolean;
  setFlag(name: 'integrity' | 'confidentiality', value: boolean): void;

  /** Wipes this context's secrets and ends it. */
  dispose(): void;
  /** Closes what the forks share. */
  close(): Promise<void>;

  /** The HTTP schemes whose tokens `acceptSecContext` takes, best first. Absent: passwords only. */
  getHttpSchemes?(): readonly string[];
  /** Whether a fork that has `gssapiQop` speaks SASL's GSSAPI in this role. */
  speaksGssapi?(role: 'initiator' | 'acceptor'): boolean;
  /** Places a token without changing anything. Throws `STATUS_INVALID_TOKEN` for one that it cannot read. */
  placeToken?(token: Uint8Array): TokenPlace | undefined;
  /** The name that a token claims, unverified: for routing and the log, never for an identity. `@REALM` only routes. */
  peekName?(token: Uint8Array): string | undefined;
  /** The id that the next token of this unfinished handshake will carry, if it will carry one. */
  getHandshakeId?(): string | undefined;
  /** A group's entry in `Account.groups`. Throws `STATUS_ACCOUNT_NOT_FOUND` if there is no such group. */
  resolveGroup?(name: string): Promise<string>;
  /** What the configuration tells of the authority, so that a chain can keep its elements apart. It contacts nothing. */
  describeAuthority?(): AuthorityDescription;
  /** Asks the authority whether it answers, under a deadline. Never rejects. */
  checkHealth?(): Promise<Health>;
  /**
   * An initiator that acts as the user who logged on to this context, towards the services that the domain
   * allows (`secprov setup --delegate-to SPN`). It rejects with `STATUS_ACCESS_DENIED` for a user who may not
   * be delegated, and with `STATUS_UNSUPPORTED` if the provider cannot delegate.
   *
   * @example const fetchAsUser = createFetch(await req.securityProvider.delegate());
   */
  delegate?(): Promise<SecurityProvider>;
}
