import { type ErrorCode, SecurityProviderError } from '../errors.js';

/** The outcome of a health check. It is plain data, and holds no secret. */
export interface Health {
  readonly name: string;
  /** `degraded`: some elements of a chain are down, or a store is short of room. `unknown`: there is no way to ask. */
  readonly status: 'up' | 'degraded' | 'down' | 'unknown';
  readonly durationMs: number;
  readonly error?: { readonly code: ErrorCode; readonly message: string };
  /** Of a store in memory. `shortages` counts the entries that it has ever refused or dropped early. */
  readonly usage?: { readonly used: number; readonly capacity: number; readonly shortages: number };
  /** The elements of a chain, the provider and the handshake store of the HTTP service, or stores in memory. */
  readonly parts?: readonly Health[];
}

export type Finding = Pick<Health, 'status' | 'error' | 'parts'>;

/** Time to give up on a DNS server and on a controller, and still ask the next. */
export const TIMEOUTS_PER_PROBE = 3;

/** Runs one probe at a time, for all who ask meanwhile. */
export class HealthCheck {
  #running: Promise<Health> | undefined;

  /** Never rejects. `probe` must have a deadline. */
  run(name: string, probe: () => Promise<Finding>): Promise<Health> {
    this.#running ??= measure(name, probe).finally(() => {
      this.#running = undefined;
    });
    return this.#running;
  }
}

/** Adds parts without which some logons fail, and the rest go on. */
export function withParts<T extends Finding>(whole: T, parts: readonly Health[]): T {
  const short = whole.status !== 'down' && parts.some(({ status }) => status === 'degraded');
  return { ...whole, status: short ? 'degraded' : whole.status, parts: [...(whole.parts ?? []), ...parts] };
}

export async function measure(name: string, probe: () => Promise<Finding>): Promise<Health> {
  const start = performance.now();
  const finding = await probe().catch((cause: unknown): Finding => {
    const { code, message } = SecurityProviderError.from(
      cause,
      'STATUS_AUTHORITY_UNAVAILABLE',
      'The check failed',
    );
    return { status: 'down', error: { code, message } };
  });
  return { ...finding, name, durationMs: performance.now() - start };
}
