import { type Respond, withHeaders } from '../decision.js';
import type { HttpSettings } from '../http-schema.js';
import type { Exchange } from '../request/exchange.js';

/** Says that this browser has turned SSO off. It grants nothing that a query parameter would not. */
const COOKIE = 'secprov.mode';

export type SsoMode = 'sso' | 'off' | 'anonymous';

export function modeOf(exchange: Exchange, settings: HttpSettings): SsoMode {
  const mode = exchange.cookie(COOKIE);
  const anonymous = settings['http.parameter.anonymous.name'] !== undefined;
  if (mode === 'anonymous' && anonymous) return mode;
  return mode === 'off' && (anonymous || settings['http.parameter.logout.name'] !== undefined) ? mode : 'sso';
}

export function withMode(decision: Respond, exchange: Exchange, mode: SsoMode): Respond {
  // Under a prefix, removing our cookie would uncover one for a shorter path (RFC 6265 5.4).
  const remove = mode === 'sso' && exchange.peer.basePath === '';
  return withHeaders(decision, remove ? exchange.setCookie(COOKIE, '', 0) : exchange.setCookie(COOKIE, mode));
}
