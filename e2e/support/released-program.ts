// Written for the types of the first release. `npm run typecheck` compiles it against the declarations
// that are built. If that fails, users' programs fail too: mend the library, never this file.
import {
  type Account,
  BaseSecurityProvider,
  ByteBuffer,
  ChainSecurityProvider,
  type Credential,
  createProvider,
  type Domain,
  type ExportOptions,
  type FlagName,
  type ForkOptions,
  type KnownProperties,
  NtlmSecurityProvider,
  type PropertySource,
  type ProviderOptions,
  type ReplayCache,
  type SecurityProvider,
} from 'secprov';
import { type HandshakeStore, sso } from 'secprov/node';

export class Narrow extends NtlmSecurityProvider {
  override initSecContext(token?: Uint8Array): Promise<Uint8Array | undefined> {
    return super.initSecContext(token);
  }
  override acceptSecContext(token: Uint8Array): Promise<Uint8Array | undefined> {
    return super.acceptSecContext(token);
  }
  override getAccount(name?: string, attrs?: readonly string[]): Promise<Account> {
    return super.getAccount(name, attrs);
  }
  override getDomain(name?: string, attrs?: readonly string[]): Promise<Domain> {
    return super.getDomain(name, attrs);
  }
  override wrap(message: Uint8Array): Uint8Array {
    return super.wrap(message);
  }
  override unwrap = (message: Uint8Array): Uint8Array => super.unwrap(message);
}

export class NarrowChain extends ChainSecurityProvider {
  override acceptSecContext(token: Uint8Array): Promise<Uint8Array | undefined> {
    return super.acceptSecContext(token);
  }
  override getAccount(name?: string): Promise<Account> {
    return super.getAccount(name);
  }
}

export class Passwords extends BaseSecurityProvider {
  readonly name = 'passwords';
  protected override verify(credential: Credential): Promise<Account> {
    return this.findAccount(credential.name, undefined);
  }
}

export class Padded extends ByteBuffer {
  override pad(boundary: number): this {
    return super.pad(boundary);
  }
  override writeBytes(bytes: Uint8Array): this {
    return super.writeBytes(bytes);
  }
}

/** Has the members that were required, and no others. */
export class OwnProvider implements SecurityProvider {
  readonly name = 'own';
  readonly #inner: SecurityProvider;

  constructor(properties?: PropertySource, options?: ProviderOptions) {
    this.#inner = createProvider(properties ?? {}, options);
  }
  fork(options?: ForkOptions): SecurityProvider {
    return this.#inner.fork(options);
  }
  initSecContext = (token?: Uint8Array) => this.#inner.initSecContext(token);
  acceptSecContext = (token: Uint8Array) => this.#inner.acceptSecContext(token);
  isComplete = () => this.#inner.isComplete();
  authenticate = (credential: Credential) => this.#inner.authenticate(credential);
  getIdentity = () => this.#inner.getIdentity();
  getAccount = (name?: string, attrs?: readonly string[]) => this.#inner.getAccount(name, attrs);
  getDomain = (name?: string, attrs?: readonly string[]) => this.#inner.getDomain(name, attrs);
  wrap = (message: Uint8Array) => this.#inner.wrap(message);
  unwrap = (message: Uint8Array) => this.#inner.unwrap(message);
  exportState = (options?: ExportOptions) => this.#inner.exportState(options);
  importState = (state: Uint8Array) => this.#inner.importState(state);
  getProperty<Name extends keyof KnownProperties>(name: Name): KnownProperties[Name];
  getProperty(name: string, fallback?: unknown): unknown;
  getProperty(name: string, fallback?: unknown): unknown {
    return this.#inner.getProperty(name, fallback);
  }
  setProperty = (name: string, value: unknown) => this.#inner.setProperty(name, value);
  getFlag = (name: FlagName) => this.#inner.getFlag(name);
  setFlag = (name: 'integrity' | 'confidentiality', value: boolean) => this.#inner.setFlag(name, value);
  dispose = () => this.#inner.dispose();
  close = () => this.#inner.close();
}

export declare class OwnStore implements HandshakeStore, ReplayCache {
  put: (key: string, state: Uint8Array, ttl: number) => Promise<boolean>;
  take: (key: string) => Promise<Uint8Array | undefined>;
  remember: (key: string, ttl: number) => Promise<boolean>;
}

export function protect(handshakeStore: OwnStore) {
  return sso({
    properties: { 'provider.classname': 'own' },
    providers: { own: OwnProvider },
    handshakeStore,
  });
}
