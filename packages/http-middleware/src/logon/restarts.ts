import type { ClientInfo, RestartError } from '@secprov/core';
import { type Respond, redirect, withHeaders } from '../decision.js';
import type { Exchange } from '../request/exchange.js';

const COOKIE = 'secprov.hint';
const COOKIE_SECONDS = 365 * 24 * 3600;

export function clientOf(exchange: Exchange): ClientInfo {
  const { host, address } = exchange.peer;
  const { headers } = exchange.request;
  return { host: host.replace(/\.?(:\d{0,5})?$/, ''), address, headers, hint: exchange.cookie(COOKIE) };
}

/** Has a client that was challenged by the wrong authority start again, and remembers the right one for it. */
export class Restarts {
  /** Who was last sent round on a connection: a client that keeps no cookies must not go round for ever. */
  readonly #last = new WeakMap<object, string>();

  answer(exchange: Exchange, { hint }: RestartError, name: string | undefined, refusal: Respond): Respond {
    const { socket, url } = exchange.request;
    const who = `${hint} ${name}`;
    const again = exchange.cookie(COOKIE) === hint || this.#last.get(socket) === who;
    this.#last.set(socket, who);
    // Without a URL to repeat the request on, the cookie alone puts the next attempt right.
    const location = again ? undefined : exchange.publicUrl(url);
    return withHeaders(
      location ? redirect(307, location) : refusal,
      exchange.setCookie(COOKIE, hint, COOKIE_SECONDS),
    );
  }
}
