import { PasswordCredential, SecurityProviderError } from '@secprov/core';
import type { Attempt } from '../audit.js';
import type { Configuration } from '../configuration.js';
import { type Respond, redirect } from '../decision.js';
import { modeOf, withMode } from '../policy/sso-mode.js';
import { hidesOrigin } from '../request/cross-site.js';
import type { Exchange } from '../request/exchange.js';
import { withoutParameter } from '../request/urls.js';
import type { Logon } from './logon.js';
import { isDenial, type Logons } from './logons.js';
import { FORM } from './schemes.js';

/** What `http.parameter.*` turns on: logout, anonymous entry, the login form, and the way back to SSO. */
export class Parameters {
  readonly #config: Configuration;
  readonly #logons: Logons;
  #warnedOfForm = false;

  constructor(config: Configuration, logons: Logons) {
    this.#config = config;
    this.#logons = logons;
  }

  /** Gives nothing if the request asks for none of them. */
  async answer(
    exchange: Exchange,
    resumed: Pick<Logon, 'user'> | undefined,
    attempt: Attempt,
  ): Promise<Respond | undefined> {
    const { settings, loginPage, sessions, audit, rule } = this.#config;
    const { request } = exchange;
    const form = request.method === 'POST' ? await request.readForm?.() : undefined;
    const given = (name: string | undefined): name is string =>
      name !== undefined && (form?.has(name) === true || exchange.parameter(name) !== undefined);
    const onwards = (name: string) =>
      redirect(303, loginPage.returnUrl(exchange, form, withoutParameter(request.url, name)));

    const logout = settings['http.parameter.logout.name'];
    if (given(logout)) {
      this.#logons.refuseCrossSite(exchange);
      if (request.method !== 'POST' && hidesOrigin(request.headers)) return loginPage.confirmLogout(logout);
      await sessions.destroy(request.session);
      request.session?.report?.({ kind: 'logout' });
      if (resumed) await audit.logout(exchange, resumed.user);
      return withMode(loginPage.afterLogout(exchange), exchange, 'off');
    }
    const atLoginPage = loginPage.isAt(exchange);
    const mode = modeOf(exchange, settings);
    // A user whose SSO logon has run out is still at work in the application, and is about to get a new one.
    const atWork =
      !atLoginPage &&
      (resumed !== undefined || (mode === 'sso' && !loginPage.hasSent(exchange) && hadSso(exchange)));
    const inHandshake = mode === 'sso' && request.headers.authorization !== undefined;
    const mayBeOurs = atLoginPage || !(atWork || inHandshake);
    // The application's own forms may have the same fields as the login page.
    const ofLoginPage = mayBeOurs && (atLoginPage || !loginPage.exists || loginPage.hasSent(exchange));
    const chosen = (name: string | undefined, changesMode: boolean): name is string => {
      if (name === undefined || atWork) return false;
      if (exchange.parameter(name) !== undefined) return true;
      if (!form?.has(name) || !mayBeOurs) return false;
      return atLoginPage || (changesMode && (ofLoginPage || this.#isButton(form, name)));
    };

    const anonymous = settings['http.parameter.anonymous.name'];
    if (!resumed && chosen(anonymous, mode !== 'anonymous')) {
      if (!rule.allowed?.length) return withMode(onwards(anonymous), exchange, 'anonymous');
      throw new SecurityProviderError('STATUS_ACCESS_DENIED', 'groups.allowed rules anonymous entry out');
    }
    const takesForm = atLoginPage || (ofLoginPage && !this.#reachesApplication(exchange));
    const credential = form && takesForm && this.#credential(form);
    if (credential) return this.#byForm(exchange, form, credential, attempt);
    const sso = settings['http.parameter.sso.name'];
    if ((atLoginPage || mode !== 'sso') && chosen(sso, true)) return withMode(onwards(sso), exchange, 'sso');
    if (atLoginPage && request.method === 'POST') this.#noteUnreadForm();
    return undefined;
  }

  /** The post goes on to the application, which mostly answers 404. It names no field that was sent: one may be a password. */
  #noteUnreadForm(): void {
    const { settings, log } = this.#config;
    const fields = [settings['http.parameter.username.name'], settings['http.parameter.password.name']];
    if (this.#warnedOfForm || fields.includes(undefined)) return;
    this.#warnedOfForm = true;
    log.warn(
      {},
      `A post to the login page is no logon: send the fields ${fields.join(' and ')}, URL-encoded, not as JSON or multipart`,
    );
  }

  /** A form that says nothing but `name`, as a button on any page does. */
  #isButton(form: URLSearchParams, name: string): boolean {
    const returnName = this.#config.settings['http.parameter.return.name'];
    return [...form.keys()].every((key) => key === name || key === returnName || /[cx]srf/i.test(key));
  }

  /** Whether a post with no user is the application's. With no login page, a form logon has no other way in. */
  #reachesApplication(exchange: Exchange): boolean {
    const { settings, optional, loginPage, excludes } = this.#config;
    if (excludes.has(exchange.path)) return true;
    return loginPage.exists && (optional || modeOf(exchange, settings) === 'anonymous');
  }

  #credential(form: URLSearchParams): PasswordCredential | undefined {
    const [name, password] = (['username', 'password'] as const).map((field) => {
      const parameter = this.#config.settings[`http.parameter.${field}.name`];
      return parameter === undefined ? null : form.get(parameter);
    });
    return typeof name === 'string' && typeof password === 'string'
      ? new PasswordCredential(name.trim(), password)
      : undefined;
  }

  async #byForm(
    exchange: Exchange,
    form: URLSearchParams,
    credential: PasswordCredential,
    attempt: Attempt,
  ): Promise<Respond> {
    const { loginPage, log, settings } = this.#config;
    try {
      (await this.#logons.byForm(exchange, credential, attempt)).provider.dispose();
    } catch (error) {
      const refusal = await this.#logons.refuse(exchange, error, attempt);
      const wrong = refusal.status < 500 && !isDenial(error) ? 'credentials' : undefined;
      const why = refusal.status === 429 ? 'throttled' : wrong;
      return (why && loginPage.afterFailure(exchange, form, why)) || refusal;
    }
    if (!exchange.request.session) log.error({}, 'Form logon needs session middleware before sso()');
    // SSO stays off if it was: when this session ends, the user must not become whoever is logged on to the PC.
    const onwards = redirect(303, loginPage.returnUrl(exchange, form));
    return modeOf(exchange, settings) === 'anonymous' ? withMode(onwards, exchange, 'off') : onwards;
  }
}

/** Whether the session's last logon was one that the browser repeats by itself. */
function hadSso({ request }: Exchange): boolean {
  const scheme = (request.session?.read() as { scheme?: unknown } | null | undefined)?.scheme;
  return typeof scheme === 'string' && scheme !== FORM;
}
