import { channel } from 'node:diagnostics_channel';
import { type ErrorCode, RestartError, SecurityProviderError } from '../errors.js';
import type { Credential } from '../identity/credentials.js';
import type { SecurityProvider } from './security-provider.js';

interface AttemptMessage {
  /** The provider's `name`. */
  readonly provider: string;
  /** Whether it came through `acceptSecContext` or `authenticate`. */
  readonly method: 'token' | 'credential';
  /** Of the call that ended the logon. Earlier legs of a handshake are not in it. */
  readonly durationMs: number;
}

interface ServerMessage {
  readonly protocol: 'netlogon' | 'ldap';
  /** Its name and address, as a label. */
  readonly server: string;
}

/** What is published on each of the channels of `node:diagnostics_channel`. */
export interface DiagnosticsMessages {
  'secprov:logon': AttemptMessage & {
    readonly identity: string | undefined;
    /** In a chain, the element that took the logon. */
    readonly element: string | undefined;
  };
  'secprov:failure': AttemptMessage & {
    readonly code: ErrorCode;
    readonly reason: string;
    /** The client's own word, unverified. */
    readonly claimedName: string | undefined;
  };
  'secprov:failover': ServerMessage & { readonly state: 'down' | 'up'; readonly reason: string | undefined };
  'secprov:latency': ServerMessage & { readonly durationMs: number; readonly answered: boolean };
}

const CHANNELS = {
  'secprov:logon': channel('secprov:logon'),
  'secprov:failure': channel('secprov:failure'),
  'secprov:failover': channel('secprov:failover'),
  'secprov:latency': channel('secprov:latency'),
};
const MAX_CLAIMED_NAME = 256;

/** The message is built only if somebody has subscribed. */
export function publish<Name extends keyof DiagnosticsMessages>(
  name: Name,
  message: () => DiagnosticsMessages[Name],
): void {
  if (CHANNELS[name].hasSubscribers) CHANNELS[name].publish(message());
}

/** Runs one call of a logon on `context`, and publishes its outcome if it ends the logon. */
export function observeLogon<T>(
  context: SecurityProvider,
  given: { readonly token: Uint8Array } | { readonly credential: Credential },
  run: () => Promise<T>,
  element?: () => string | undefined,
): Promise<T> {
  if (!CHANNELS['secprov:logon'].hasSubscribers && !CHANNELS['secprov:failure'].hasSubscribers) return run();
  const start = performance.now();
  const attempt = (): AttemptMessage => ({
    provider: context.name,
    method: 'token' in given ? 'token' : 'credential',
    durationMs: performance.now() - start,
  });
  const claimedName = (cause: unknown) => {
    if (cause instanceof SecurityProviderError && cause.claimedName)
      return cause.claimedName.slice(0, MAX_CLAIMED_NAME);
    try {
      const name = 'token' in given ? context.peekName?.(given.token) : given.credential.name;
      // `@REALM` names nobody. `@REALM\alice`, which an NTLM client can send, does.
      if ('token' in given && /^@[^\\@]*$/.test(name ?? '')) return undefined;
      return typeof name === 'string' ? name.slice(0, MAX_CLAIMED_NAME) : undefined;
    } catch {
      return undefined;
    }
  };
  return run().then(
    (result) => {
      if (!context.isComplete()) return result;
      publish('secprov:logon', () => ({
        ...attempt(),
        identity: context.getIdentity(),
        element: element?.(),
      }));
      return result;
    },
    (cause: unknown) => {
      // The logon is not over: the client starts again with another authority.
      if (cause instanceof RestartError) throw cause;
      const { code, message: reason } = SecurityProviderError.from(
        cause,
        'STATUS_AUTHORITY_UNAVAILABLE',
        'The authority failed',
      );
      publish('secprov:failure', () => ({ ...attempt(), code, reason, claimedName: claimedName(cause) }));
      throw cause;
    },
  );
}
