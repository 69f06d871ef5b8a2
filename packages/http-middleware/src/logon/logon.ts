import {
  type DelegatingProvider,
  type SecurityProvider,
  SecurityProviderError,
  withDelegate,
} from '@secprov/core';
import { HttpUser } from '../http-user.js';

/** A completed context and its user. */
export interface Logon {
  readonly user: HttpUser;
  readonly provider: DelegatingProvider;
}

export async function logonOf(provider: SecurityProvider, scheme: string): Promise<Logon> {
  const identity = provider.isComplete() ? provider.getIdentity() : undefined;
  if (identity === undefined) throw new SecurityProviderError('STATUS_INVALID_STATE', 'Nobody has logged on');
  const user = new HttpUser(await provider.getAccount(), { identity, scheme });
  return { user, provider: withDelegate(provider) };
}
