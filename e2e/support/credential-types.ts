// `npm run typecheck` compiles this against the declarations that are built.
import type { Socket } from 'node:net';
import {
  createProvider,
  type ForkOptions,
  KeytabCredential,
  type NtHashCredential,
  NtlmSecurityProvider,
  type PasswordCredential,
  type PropertySource,
  type ProviderOptions,
  SpnegoSecurityProvider,
} from 'secprov';
import { connectStream, SaslClient, type SaslClientOptions } from 'secprov/sasl';

type Released = PasswordCredential | NtHashCredential | undefined;

/** Written for the first release, where options held no other credential. */
export class ReadsCredential extends NtlmSecurityProvider {
  given: Released;

  constructor(properties?: PropertySource, options?: ProviderOptions) {
    super(properties, options);
    this.given = options?.credential ?? this.options.credential;
  }
  override fork(options?: ForkOptions): this {
    this.given = options?.credential;
    return super.fork(options);
  }
}

export const userOf = (options: SaslClientOptions) => options.credential?.name;

/** A caller may give any credential. */
export function callers(socket: Socket) {
  const provider = createProvider({}, { credential: { ccache: true }, providers: { own: ReadsCredential } });
  return [
    provider.fork({ credential: new KeytabCredential('svc@corp.test', 'svc.keytab') }),
    new SpnegoSecurityProvider({}, { credential: { ccache: true } }).fork({ credential: { ccache: 'file' } }),
    new NtlmSecurityProvider({}, { credential: { username: 'alice', password: 'secret' } }),
    new SaslClient(provider, { credential: { ccache: true }, mechanism: 'GSSAPI' }),
    connectStream(socket, provider, { credential: { ccache: true }, maxFrameBytes: 1024 }),
  ];
}
