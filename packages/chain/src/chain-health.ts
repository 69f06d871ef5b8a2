import { type Health, healthOf, withParts } from '@secprov/core';
import { asFailure } from './answer-cache.js';
import type { Chain } from './open-chain.js';

export async function probeChain({
  elements,
  authorities,
}: Chain): Promise<Omit<Health, 'name' | 'durationMs'>> {
  const parts = await Promise.all(elements.map(({ provider, name }) => healthOf(provider, name)));
  const all = (status: Health['status']) => parts.every((part) => part.status === status);
  if (all('down')) return { status: 'down', parts };
  if (parts.some(({ status }) => status === 'down')) return { status: 'degraded', parts };
  try {
    // Elements that all answer can still clash, and then every logon is refused.
    await authorities.survey();
    return withParts({ status: all('unknown') ? 'unknown' : 'up' }, parts);
  } catch (cause) {
    const { code, message } = asFailure(cause);
    return { status: 'down', error: { code, message }, parts };
  }
}
