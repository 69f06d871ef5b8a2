import { withDeadline } from '../deadline.js';
import { type Health, measure, TIMEOUTS_PER_PROBE } from './health.js';
import type { SecurityProvider } from './security-provider.js';

/** Any provider's health. It never rejects or hangs, even if the provider's own `checkHealth` does. */
export function healthOf(provider: SecurityProvider, name = provider.name): Promise<Health> {
  return measure(name, async () => {
    // A chain's elements have timeouts of their own, which may be the longer ones.
    const timeout = provider.getProperty('authority.timeout') ?? 5000;
    const ms = Math.min(2 * TIMEOUTS_PER_PROBE * timeout, 2 ** 31 - 1);
    return (await withDeadline(provider.checkHealth?.(), ms, name)) ?? { status: 'unknown' };
  });
}
