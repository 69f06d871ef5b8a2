import { SecurityProviderError } from '../errors.js';
import { Account } from '../identity/account.js';
import type { LeftOutNames } from '../state/left-out-names.js';
import { invalidState } from '../state/state-seal.js';

/** The outcome of one token. */
export interface TokenStep {
  /** The token to send. */
  readonly token?: Uint8Array | undefined;
  readonly complete: boolean;
  /** Who logged on. An acceptor must give it when it completes. */
  readonly account?: Account | undefined;
  /** The name as the client gave it. For an initiator, its own. */
  readonly suppliedName?: string | undefined;
}

/** Where a context is in its one logon. */
export type Context =
  | { readonly phase: 'fresh' | 'busy' | 'failed' | 'disposed' }
  | { readonly phase: 'accepting' | 'initiating'; readonly expires: number }
  | {
      readonly phase: 'complete';
      readonly expires: number;
      readonly account: Account | undefined;
      readonly suppliedName: string | undefined;
      /** The account came from state that lacks the names of its groups. */
      readonly leftOut?: LeftOutNames | undefined;
      /** The session keys have left in exported state. */
      readonly retired?: boolean;
    };

export const HANDSHAKE_LIFETIME_MS = 60_000;

export function expectPhase<Phase extends Context['phase']>(
  context: Context,
  ...phases: Phase[]
): Context & { phase: Phase } {
  if (phases.includes(context.phase as Phase)) return context as Context & { phase: Phase };
  const advice = context.phase === 'fresh' ? 'nobody has logged on' : 'fork() gives a fresh one';
  throw invalidState(`The context is ${context.phase}: ${advice}`);
}

export function expectKeys(context: Context): void {
  if (expectPhase(context, 'complete').retired) {
    throw invalidState('The session keys were exported: go on with a context that imports them');
  }
}

export function requireAccount(provider: string, account: unknown): Account {
  if (account instanceof Account) return account;
  throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', `The ${provider} provider gave no account`);
}
