import { parse, serialize } from 'cookie';
import { type Respond, redirect, withHeaders } from '../decision.js';
import type { HttpRequest } from '../http-request.js';
import { leadingTo } from '../policy/login-page.js';
import { splitUrl, withoutParameter } from '../request/urls.js';

/** A query parameter, and then a cookie: which of the offers this browser is to get. It grants nothing. */
const NAME = 'secprov.offer';
const COOKIE = { path: '/', httpOnly: true, sameSite: 'lax', maxAge: 300 } as const;

/**
 * `Headers` folds several offers into one line, which Chromium cannot read. So a browser gets one at a time. It
 * shows the body of a 401 only when it has given up on the offer, and that body asks for the next.
 */
export function oneOfferAtATime(refusal: Respond, { method, url, headers }: HttpRequest): Respond {
  const offers = [refusal.headers['WWW-Authenticate'] ?? []].flat();
  if (offers.length < 2 || !headers['user-agent']?.startsWith('Mozilla/')) return refusal;
  const schemes = offers.map((offer) => offer.replace(/ .*/, ''));
  const remembered = parse(headers.cookie ?? '')[NAME];
  // Another site's link must not choose a weaker scheme.
  const isOwn = (headers['sec-fetch-site'] ?? 'same-origin') === 'same-origin';
  const wish = isOwn ? new URLSearchParams(splitUrl(url).query).get(NAME) : null;
  const asked = schemes.find((scheme) => scheme === wish);
  const index = Math.max(0, schemes.indexOf(asked ?? remembered ?? ''));
  const single = withHeaders(refusal, { 'WWW-Authenticate': offers.slice(index, index + 1) });
  if (method !== 'GET' || !headers.accept?.includes('text/html')) return single;

  // Relative, so that it holds under any prefix and cannot name another site.
  const here = `./${withoutParameter(url, NAME).replace(/^[^?]*\//, '')}`;
  const setCookie = [
    refusal.headers['Set-Cookie'] ?? [],
    serialize(NAME, schemes[index] ?? '', COOKIE),
  ].flat();
  // Only a browser that has shown that it keeps the cookie is sent back, or it would go round for ever.
  if (asked && remembered) return withHeaders(redirect(303, here), { 'Set-Cookie': setCookie });
  const next = schemes[index + 1];
  if (next === undefined) return single;
  const onwards = leadingTo(`${here}${here.includes('?') ? '&' : '?'}${NAME}=${next}`, single);
  return remembered || asked ? onwards : withHeaders(onwards, { 'Set-Cookie': setCookie });
}
