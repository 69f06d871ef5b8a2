import { type ServerResponse, STATUS_CODES } from 'node:http';
import { type HttpHeaders, type Respond, withHeaders } from '../decision.js';
import { leadingTo } from '../policy/login-page.js';
import { carryOut } from './node-exchange.js';

export type ExpressResponse = ServerResponse & { redirect?(...args: unknown[]): unknown };

const OFFERS = 'WWW-Authenticate';

/**
 * Passport takes one line of challenge from a strategy, and no other header or body. Browsers need a line for
 * each scheme. A strategy cannot tell whether it is the last of a list, so this waits for the answer: it replaces
 * Passport's bare one, and adds our offers to a 401 of the application's own.
 */
export function completeRefusal(response: ServerResponse, refusal: Respond, status: number): void {
  const end = response.end as (...args: unknown[]) => ServerResponse;
  let waiting = true;
  response.end = (...args: unknown[]) => {
    const ours = waiting && !response.headersSent && response.statusCode === status;
    waiting = false;
    if (!ours) return end.apply(response, args);
    const offers = [refusal.headers[OFFERS] ?? [], response.getHeader(OFFERS) ?? []].flat().map(String);
    const merged: HttpHeaders = offers.length > 0 ? { [OFFERS]: [...new Set(offers)] } : {};
    if (args[0] === STATUS_CODES[status] && !response.hasHeader('Content-Type')) {
      carryOut(withHeaders(refusal, merged), response);
      return response;
    }
    const retry = refusal.headers['Retry-After'];
    if (retry) response.setHeader('Retry-After', retry);
    if (merged[OFFERS]) response.setHeader(OFFERS, merged[OFFERS]);
    return end.apply(response, args);
  };
}

/**
 * A browser sends credentials only after a 401, so to redirect at once would turn single sign-on off. In place of
 * the redirect to `url` it gets the offers, with a page that leads there if it takes none of them.
 */
export function offerBeforeRedirect(
  request: { readonly user?: unknown },
  response: ExpressResponse,
  challenge: Respond,
  url: string,
): void {
  const { redirect } = response;
  const { user } = request;
  if (!redirect) return;
  response.redirect = (...args) =>
    // With another user, a later strategy has succeeded, and this redirect is the application's own.
    args[0] === url && request.user === user
      ? carryOut(leadingTo(url, challenge), response)
      : redirect.apply(response, args);
}
