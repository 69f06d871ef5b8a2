import type { IncomingMessage, ServerResponse } from 'node:http';
import { ConfigurationError, type Logger, type ProviderRegistry } from '@secprov/core';
import { carryOut, describeRequest } from '../adapters/node-exchange.js';
import { LogonCookies } from '../adapters/sealed-cookie.js';
import { type HttpDecision, type Respond, redirect, respond, withHeaders } from '../decision.js';
import type { HttpRequest } from '../http-request.js';
import { HttpSecurityService } from '../http-security-service.js';
import { Exchange } from '../request/exchange.js';
import { splitUrl } from '../request/urls.js';
import { forwardedRequest } from './forwarded-request.js';
import { identityHeaders } from './identity-headers.js';
import { loginPage, logoutPage } from './pages.js';
import { packed, unpacked } from './relay.js';

export interface GatewayOptions {
  /** The property file. It is watched. */
  readonly file: string;
  readonly registry: ProviderRegistry;
  /** Whether there is a login form without the file's saying so. */
  readonly form: boolean;
  readonly logger?: Logger | undefined;
}

const LOGOUT_PATH = '/secprov/logout';
const DEFAULTS = {
  // The name is all that the application has, so it must not depend on how the user typed it.
  'account.canonicalForm': 3,
  // Any URL with this parameter logs off, so it must be none of the application's.
  'http.parameter.logout.name': 'secprov.logout',
};
const FORM = {
  'fallback.location': '/secprov/login',
  'http.parameter.username.name': 'username',
  'http.parameter.password.name': 'password',
};
const WARNING_INTERVAL_MS = 10_000;

/** What `secprov serve` answers: a proxy's questions, and the pages that the proxy passes on to it. */
export class Gateway {
  readonly #service: HttpSecurityService;
  readonly #cookies: LogonCookies;
  #quietUntil = 0;

  private constructor(service: HttpSecurityService) {
    this.#service = service;
    this.#cookies = new LogonCookies(service, 'secprov-gateway');
  }

  static async open({ file, registry, form, logger }: GatewayOptions): Promise<Gateway> {
    const properties = { ...DEFAULTS, ...(form ? FORM : {}), 'properties.path': file };
    const service = new HttpSecurityService({ properties, registry, logger });
    if (service.getProperty('http.proxies')?.length) return new Gateway(service);
    await service.close();
    const message = 'must name the proxy that asks, such as 127.0.0.1';
    throw new ConfigurationError([{ file, key: 'http.proxies', message }]);
  }

  /** Never rejects. */
  async answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      carryOut(await this.#route(request), response);
    } catch (err) {
      this.#service.configuration.log.error({ err }, 'The gateway could not answer');
      response.destroy();
    }
  }

  close(): Promise<void> {
    return this.#service.close();
  }

  async #route(request: IncomingMessage): Promise<Respond> {
    const { path } = splitUrl(request.url ?? '');
    if (path === '/health') return this.#health();
    if (!this.#service.configuration.proxies.trusts(request.socket))
      return this.#misconfigured(request, 403, 'This address is not in http.proxies');
    if (path === '/auth') return this.#question(request);
    if (path === '/refusal') return unpacked(request.headers['secprov-refusal']) ?? respond(403);
    if (path === LOGOUT_PATH) return this.#logout(request);
    return this.#login(request);
  }

  async #question(question: IncomingMessage): Promise<Respond> {
    const request = forwardedRequest(question);
    if ('fault' in request) return this.#misconfigured(question, 400, request.fault);
    if (this.#isOwnPage(request))
      return this.#misconfigured(
        question,
        403,
        'The proxy must pass /secprov/ to the gateway, without asking',
      );
    const decision = await this.#decide(request);
    if (decision.action === 'continue')
      return { ...respond(200, { ...decision.headers, ...identityHeaders(decision.user) }), body: '' };
    // To a proxy, any 2xx means "let it in". The service answers so to a preflight, and with some pages.
    const refusal = decision.status < 300 ? { ...decision, status: 403 } : decision;
    return question.headers['secprov-relay'] === undefined ? refusal : packed(refusal);
  }

  /** The login page is open to all, so a 200 for it would take a stranger to an app that answers every path. */
  #isOwnPage(request: HttpRequest): boolean {
    const { loginPage, excludes, proxies } = this.#service.configuration;
    const exchange = new Exchange(request, proxies);
    return loginPage.isAt(exchange) && !excludes.has(exchange.path);
  }

  async #login(message: IncomingMessage): Promise<Respond> {
    const config = this.#service.configuration;
    const request = describeRequest(message, {});
    if (!config.loginPage.isAt(new Exchange(request, config.proxies))) return respond(404);
    const decision = await this.#decide(request);
    if (decision.action === 'respond') return decision;
    const query = new URLSearchParams(splitUrl(request.url).query);
    return withHeaders(loginPage(config.settings, query, config.schemes.names.length > 0), decision.headers);
  }

  async #logout(message: IncomingMessage): Promise<Respond> {
    const { settings, proxies } = this.#service.configuration;
    const request = describeRequest(message, {});
    const exchange = new Exchange(request, proxies);
    const sso = settings['http.parameter.sso.name'];
    // With no login page, the page after logout links here to log on again.
    if (exchange.parameter(sso) !== undefined) return redirect(303, `${exchange.peer.basePath}/?${sso}`);
    if (request.method !== 'POST') return logoutPage();
    const url = `${LOGOUT_PATH}?${settings['http.parameter.logout.name']}`;
    const decision = await this.#decide({ ...request, url });
    return decision.action === 'respond' ? decision : respond(404);
  }

  async #decide(request: HttpRequest): Promise<HttpDecision> {
    const session = this.#cookies.open(request);
    const decision = await this.#service.handle({ ...request, session });
    if (session.setCookie === undefined) return decision;
    const cookies = [session.setCookie, decision.headers['Set-Cookie'] ?? []].flat();
    return { ...decision, headers: { ...decision.headers, 'Set-Cookie': cookies } };
  }

  /** The status alone, since anybody who reaches the port may ask. */
  async #health(): Promise<Respond> {
    const { status } = await this.#service.checkHealth();
    const answer = withHeaders(respond(status === 'down' ? 503 : 200), {
      'Content-Type': 'application/json',
    });
    return { ...answer, body: `${JSON.stringify({ status })}\n` };
  }

  /** In the log too, since nginx shows nobody the body. */
  #misconfigured({ socket }: IncomingMessage, status: number, message: string): Respond {
    if (performance.now() >= this.#quietUntil) {
      this.#quietUntil = performance.now() + WARNING_INTERVAL_MS;
      this.#service.configuration.log.warn({ address: socket.remoteAddress }, message);
    }
    return { ...respond(status), body: `${message}\n` };
  }
}
