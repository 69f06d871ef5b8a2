import type { PropertySet } from '@secprov/core';
import type { Attempt } from './audit.js';
import type { Configuration } from './configuration.js';
import { type Continue, type HttpDecision, type Respond, respond } from './decision.js';
import type { HttpRequest } from './http-request.js';
import type { Logon } from './logon/logon.js';
import { type Admitted, Logons } from './logon/logons.js';
import { Parameters } from './logon/parameters.js';
import { trailOf } from './logon/trail.js';
import { IgnoredAccountKeys } from './policy/ignored-account-keys.js';
import { modeOf, withMode } from './policy/sso-mode.js';
import { isPreflight, isWebSocket } from './request/cross-site.js';
import { Exchange } from './request/exchange.js';

/** Decides on requests under one configuration. */
export class Gate {
  readonly config: Configuration;
  readonly #logons: Logons;
  readonly #parameters: Parameters | undefined;
  readonly #accountKeys: IgnoredAccountKeys;
  #warnedOfProxy = false;

  constructor(config: Configuration, properties: PropertySet, logons = new Logons(config)) {
    const { properties: ofProvider } = config.provider as { properties?: unknown };
    this.#accountKeys = new IgnoredAccountKeys([properties, ofProvider], config.log);
    this.config = config;
    this.#logons = logons;
    this.#parameters = config.takesParameters ? new Parameters(config, this.#logons) : undefined;
  }

  handle(request: HttpRequest): Promise<HttpDecision> {
    let exchange: Exchange;
    try {
      exchange = new Exchange(request, this.config.proxies);
      trailOf(request)?.met.push(this.config);
    } catch (err) {
      return Promise.resolve(this.#unreadable(err));
    }
    return this.#guarded(exchange, (attempt) => this.#decide(exchange, attempt));
  }

  async #decide(exchange: Exchange, attempt: Attempt): Promise<HttpDecision> {
    const { excludes, loginPage, optional, rule, settings } = this.config;
    const isLoginPage = loginPage.isAt(exchange);
    if (!isLoginPage && excludes.has(exchange.path)) {
      const passed = await this.#open(exchange);
      return (
        (await this.#parameters?.answer(exchange, passed.user && { user: passed.user }, attempt)) ?? passed
      );
    }
    const screened = this.#screen(exchange);
    if (screened) return screened;
    const resumed = await this.#logons.bySession(exchange);
    if (!resumed) this.#noteUnlistedProxy(exchange);
    const answer = this.#parameters && (await this.#parameters.answer(exchange, resumed, attempt));
    if (answer) return answer;
    if (isLoginPage) return this.#open(exchange);
    const outcome = await this.#identify(exchange, resumed, attempt);
    if (outcome) return outcome;
    const anonymous = modeOf(exchange, settings) === 'anonymous' && !rule.allowed?.length;
    return optional || anonymous ? this.#pass(exchange, undefined) : this.#demand(exchange);
  }

  /** Nothing fails behind such a proxy, but its clients share a throttle and cookies lack `Secure`. Once: anybody can ask. */
  #noteUnlistedProxy({ request }: Exchange): void {
    if (this.#warnedOfProxy || !this.config.proxies.ignores(request)) return;
    this.#warnedOfProxy = true;
    this.config.log.warn(
      { address: request.socket.remoteAddress },
      'X-Forwarded-* headers are ignored: if this address is your proxy, name it in http.proxies',
    );
  }

  /** What is answered or refused whoever sent it. */
  #screen(exchange: Exchange): Respond | undefined {
    const { method, headers } = exchange.request;
    if (exchange.request.checksOrigin || isWebSocket(headers)) this.#logons.refuseCrossSite(exchange);
    // A browser sends no credentials with a preflight, and anybody can pose as one.
    return isPreflight(method, headers) ? respond(204) : undefined;
  }

  /** An open path. `Authorization` is the application's own there, and a session counts if it passes the rules. */
  async #open(exchange: Exchange): Promise<Continue> {
    const { groups, rule } = this.config;
    try {
      const logon = this.#screen(exchange) ? undefined : await this.#logons.bySession(exchange);
      if (logon) await groups.check(logon.user, rule);
      return this.#pass(exchange, logon && resumedAs(logon), true);
    } catch {
      return this.#pass(exchange, undefined, true);
    }
  }

  /** Gives nothing if the request has neither credentials nor a session. */
  async #identify(
    exchange: Exchange,
    resumed: Logon | undefined,
    attempt: Attempt,
  ): Promise<HttpDecision | undefined> {
    const { settings, loginPage, groups, rule } = this.config;
    // A token comes before the session: a client that opens a handshake holds its request body back.
    // With SSO off, a browser still sends what it remembers, and that must log nobody on.
    const ssoOn = modeOf(exchange, settings) === 'sso';
    const outcome = ssoOn || resumed ? await this.#logons.byHeader(exchange, attempt, { ssoOn }) : undefined;
    if (outcome)
      return 'action' in outcome ? loginPage.behind(outcome, exchange) : this.#pass(exchange, outcome);
    if (!resumed) return undefined;
    attempt.user = resumed.user;
    await groups.check(resumed.user, rule);
    return this.#pass(exchange, resumedAs(resumed));
  }

  #pass(exchange: Exchange, admitted: Admitted | undefined, open = false): Continue {
    const { user, provider, headers = {} } = admitted ?? {};
    if (user) this.#accountKeys.note(user);
    const require = (groups: readonly string[]) =>
      this.#guarded(exchange, async (attempt) => {
        const decision = open ? await this.#identifyLate(exchange, admitted, attempt) : user && passed;
        if (decision?.action === 'respond') return decision;
        if (!decision?.user) return this.#demand(exchange);
        // From here on the logon stands, and only this route can be refused.
        Object.assign(attempt, { user: decision.user, scheme: undefined });
        // A lone name would be read letter by letter.
        const allowed = typeof groups === 'string' ? [groups] : groups;
        await this.config.groups.check(decision.user, { allowed });
        return decision;
      });
    const passed: Continue = { action: 'continue', headers, user, provider, require };
    return passed;
  }

  /** What was left undone on an open path, for a route there that needs a user after all. */
  async #identifyLate(
    exchange: Exchange,
    known: Logon | undefined,
    attempt: Attempt,
  ): Promise<HttpDecision | undefined> {
    const screened = this.#screen(exchange);
    if (screened) return screened;
    return this.#identify(exchange, known ?? (await this.#logons.bySession(exchange)), attempt);
  }

  #demand(exchange: Exchange): Respond {
    const { loginPage, settings } = this.config;
    exchange.request.session?.report?.({ kind: 'nobody' });
    const mode = modeOf(exchange, settings);
    if (mode === 'off') return loginPage.insteadOfSso(exchange);
    const offers = this.#logons.challenge(exchange);
    const challenge =
      offers.status === 401 ? loginPage.behind(offers, exchange) : loginPage.insteadOfSso(exchange, offers);
    // An anonymous visitor has reached a route that needs a user.
    return mode === 'anonymous' ? withMode(challenge, exchange, 'sso') : challenge;
  }

  /** Whatever goes wrong is logged and becomes a response. */
  async #guarded(
    exchange: Exchange,
    decide: (attempt: Attempt) => Promise<HttpDecision>,
  ): Promise<HttpDecision> {
    const attempt: Attempt = {};
    try {
      return await decide(attempt);
    } catch (error) {
      try {
        return this.config.loginPage.behind(await this.#logons.refuse(exchange, error, attempt), exchange);
      } catch (err) {
        return this.#unreadable(err);
      }
    }
  }

  #unreadable(err: unknown): Respond {
    this.config.log.error(
      { err },
      'A request cannot be read: the adapter must give method, url, headers and socket',
    );
    return respond(500);
  }
}

/** Not a spread: adding a key to one is slow, and this runs for each request of a session. */
function resumedAs({ user, provider }: Logon): Admitted {
  return { user, provider, headers: {} };
}
