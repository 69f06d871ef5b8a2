import { type PasswordCredential, RestartError, SecurityProviderError } from '@secprov/core';
import type { Attempt } from '../audit.js';
import type { Configuration } from '../configuration.js';
import { type HttpHeaders, type Respond, respond, unauthorized, unavailable } from '../decision.js';
import { AccountDomains } from '../policy/account-domains.js';
import { isVerdict, ThrottledError } from '../policy/password-throttle.js';
import { decodeBasic, decodeToken, formatChallenge, parseAuthorization } from '../request/authorization.js';
import { isCrossSite } from '../request/cross-site.js';
import type { Exchange } from '../request/exchange.js';
import { type HandshakeStep, Handshakes } from './handshakes.js';
import { type Logon, logonOf } from './logon.js';
import { clientOf, Restarts } from './restarts.js';
import { BASIC, FORM } from './schemes.js';
import { SessionTrust } from './session-trust.js';
import { trailOf } from './trail.js';

export type Admitted = Logon & { readonly headers: HttpHeaders };

/** The ways to log on: tokens, Basic and the form. Each notes in `attempt` what it learns, and throws to refuse. */
export class Logons {
  readonly #config: Configuration;
  readonly #handshakes: Handshakes;
  readonly #trust: SessionTrust;
  readonly #domains: AccountDomains;
  readonly #restarts = new Restarts();

  constructor(config: Configuration) {
    this.#config = config;
    this.#trust = new SessionTrust(config);
    this.#domains = new AccountDomains(config.provider, config.timeout);
    this.#handshakes = new Handshakes(config.provider, config.store, config.timeout);
  }

  bySession({ request }: Exchange): Promise<Logon | undefined> {
    return this.#trust.resume(request);
  }

  /** A 401 with fresh offers. */
  challenge(exchange: Exchange): Respond {
    return unauthorized(this.#offers(exchange));
  }

  /**
   * Gives nothing if the request has no `Authorization` of a scheme of ours. With SSO off a handshake is still
   * seen through, since its client holds the request's body back, but it logs nobody on.
   */
  async byHeader(
    exchange: Exchange,
    attempt: Attempt,
    { ssoOn }: { ssoOn: boolean },
  ): Promise<Admitted | Respond | undefined> {
    const { authorization } = exchange.request.headers;
    const sent = authorization === undefined ? undefined : parseAuthorization(authorization);
    const scheme = sent && this.#config.schemes.accepted.get(sent.scheme);
    if (!sent || !scheme || (scheme === BASIC && !ssoOn)) return undefined;
    attempt.scheme = scheme;
    const token = decodeToken(sent.credentials);
    if (scheme === BASIC) return this.#byPassword(exchange, scheme, decodeBasic(token), attempt);
    try {
      const step = await this.#accept(exchange, token);
      if (!step.complete) return unauthorized([formatChallenge(scheme, step.token)]);
      if (!ssoOn) {
        step.context.dispose();
        return undefined;
      }
      // RFC 4559 5: a last token, such as Kerberos's proof of the server, goes with the application's answer.
      const headers: HttpHeaders = step.token?.length
        ? { 'WWW-Authenticate': formatChallenge(scheme, step.token) }
        : {};
      return { ...(await this.#admit(exchange, await logonOf(step.context, scheme), attempt)), headers };
    } catch (error) {
      const peeked = this.#config.provider.peekName?.(token);
      // `@REALM` is all that a closed ticket tells, and names nobody. NTLM's `@REALM\alice` does.
      attempt.claimedName =
        (error instanceof SecurityProviderError ? error.claimedName : undefined) ??
        (/^@[^\\@]*$/.test(peeked ?? '') ? attempt.user?.identity : peeked);
      if (!(error instanceof RestartError)) throw error;
      return this.#restarts.answer(exchange, error, attempt.claimedName, this.challenge(exchange));
    }
  }

  async byForm(exchange: Exchange, credential: PasswordCredential, attempt: Attempt): Promise<Admitted> {
    attempt.scheme = FORM;
    this.refuseCrossSite(exchange);
    return this.#byPassword(exchange, FORM, credential, attempt);
  }

  /** Logs what was thrown, and makes a response of it. */
  async refuse(exchange: Exchange, cause: unknown, attempt: Attempt): Promise<Respond> {
    const error = await this.#config.audit.failure(exchange, cause, attempt);
    if (!isVerdict(error)) return unavailable();
    if (error instanceof ThrottledError)
      return respond(429, { 'Retry-After': String(error.retryAfterSeconds) });
    // A refused logon logs the session off. A request that was refused before any logon does not.
    // Nor does one whose logon an earlier `sso()` has accepted: only this part of the site is refused.
    const stands = trailOf(exchange.request)?.loggedOn;
    if (!stands && attempt.scheme !== undefined && (attempt.user || !isDenial(error))) {
      try {
        await this.#config.sessions.end(exchange.request.session);
      } catch (failure) {
        return this.refuse(exchange, failure, {});
      }
    }
    if (isDenial(error)) return respond(403);
    const { scheme } = attempt;
    if (!error.replyToken || scheme === undefined) return this.challenge(exchange);
    const others = this.#offers(exchange).filter((offer) => offer !== scheme);
    return unauthorized([formatChallenge(scheme, error.replyToken), ...others]);
  }

  refuseCrossSite({ request, peer }: Exchange): void {
    if (!isCrossSite(request.headers, peer, this.#config.settings['http.origins'])) return;
    throw new SecurityProviderError(
      'STATUS_ACCESS_DENIED',
      'The request comes from another origin: see http.origins',
    );
  }

  #offers(exchange: Exchange): readonly string[] {
    const { offered, offeredInTheClear } = this.#config.schemes;
    return this.#takesPasswords(exchange) ? offered : offeredInTheClear;
  }

  #accept(exchange: Exchange, token: Uint8Array): Promise<HandshakeStep> {
    const { socket } = exchange.request;
    const options = { client: clientOf(exchange), channelBindings: this.#config.bindingsOf(socket) };
    return this.#handshakes.accept(token, socket, options, trailOf(exchange.request));
  }

  async #byPassword(
    exchange: Exchange,
    scheme: string,
    credential: PasswordCredential,
    attempt: Attempt,
  ): Promise<Admitted> {
    const { provider, throttle, settings } = this.#config;
    attempt.claimedName = credential.name;
    if (!this.#takesPasswords(exchange)) {
      throw new SecurityProviderError(
        'STATUS_ACCESS_DENIED',
        'A password came over plain HTTP: use HTTPS, and name a proxy that ends it in http.proxies',
      );
    }
    const context = provider.fork({ client: clientOf(exchange) });
    const { 'http.throttle.failures': limit, 'http.throttle.window': window } = settings;
    const check = () => context.authenticate(credential);
    await throttle.run(credential.name, exchange.peer.address ?? '', limit, window, check, this.#domains);
    return { ...(await this.#admit(exchange, await logonOf(context, scheme), attempt)), headers: {} };
  }

  async #admit(exchange: Exchange, logon: Logon, attempt: Attempt): Promise<Logon> {
    const { groups, rule, audit, sessions, throttle } = this.#config;
    const { session } = exchange.request;
    attempt.user = logon.user;
    try {
      await groups.check(logon.user, rule);
      await audit.logon(exchange, logon.user);
      if (session) await sessions.begin(session, logon);
      if (session) this.#trust.note(exchange.request, logon.user);
      if (this.#hasPasswords)
        throttle.noteLogon(logon.user, exchange.peer.address ?? '', attempt.claimedName);
      const trail = trailOf(exchange.request);
      if (trail) trail.loggedOn = true;
      return logon;
    } catch (error) {
      logon.provider.dispose();
      throw error;
    }
  }

  get #hasPasswords(): boolean {
    const { schemes, settings } = this.#config;
    return schemes.names.includes(BASIC) || settings['http.parameter.password.name'] !== undefined;
  }

  #takesPasswords({ peer }: Exchange): boolean {
    return peer.https || peer.local || this.#config.settings['http.allowInsecurePasswords'];
  }
}

export function isDenial(error: unknown): boolean {
  return error instanceof SecurityProviderError && error.code === 'STATUS_ACCESS_DENIED';
}
