import { type Respond, redirect, respond, withHeaders } from '../decision.js';
import type { HttpSettings } from '../http-schema.js';
import { readBasePath, under } from '../request/base-path.js';
import type { Exchange } from '../request/exchange.js';
import { localUrl, splitUrl } from '../request/urls.js';

/** The ways to `fallback.location` and back. */
export class LoginPage {
  readonly #place: { readonly host: string | undefined; readonly path: string } | undefined;
  readonly #origin: URL | undefined;
  readonly #location: string | undefined;
  readonly #basePath: string;
  readonly #returnName: string;
  readonly #ssoName: string;

  constructor(settings: HttpSettings) {
    this.#location = settings['fallback.location'];
    this.#basePath = readBasePath(settings['http.basePath']);
    this.#returnName = settings['http.parameter.return.name'];
    this.#ssoName = settings['http.parameter.sso.name'];
    const url =
      this.#location !== undefined && URL.canParse(this.#location) ? new URL(this.#location) : undefined;
    this.#origin = url && new URL(url.origin);
    this.#place =
      this.#location === undefined
        ? undefined
        : {
            host: url?.hostname,
            path: url?.pathname ?? splitUrl(under(this.#basePath, this.#location)).path,
          };
  }

  get exists(): boolean {
    return this.#place !== undefined;
  }

  /** Whether this is a request for the page. Only its path opens, and only on its own host. */
  isAt(exchange: Exchange): boolean {
    // Not `X-Forwarded-Prefix`: a proxy may pass on a client's own, which must not choose the path that opens.
    if (this.#basePath + exchange.path !== this.#place?.path) return false;
    return this.#place.host === undefined || this.#place.host === exchange.peer.host.replace(/:\d+$/, '');
  }

  /** Whether the page is on another site and has sent this request. Such a page can post to any path of ours. */
  hasSent({ request: { headers }, peer }: Exchange): boolean {
    const source = headers.origin ?? headers.referer;
    if (!this.#origin || source === undefined || !URL.canParse(source)) return false;
    const own = headers['sec-fetch-site'] === 'same-origin' || this.#origin.host === peer.host;
    return !own && new URL(source).origin === this.#origin.origin;
  }

  /** For a logout link whose origin cannot be told: the button's POST will have one. */
  confirmLogout(name: string): Respond {
    return page(respond(200), `<form method="post"><button name="${name}">Log off</button></form>`);
  }

  /** A browser shows the body of a 401 when it has given up on the offers: that body leads to the login page. */
  behind(refusal: Respond, exchange: Exchange): Respond {
    const url = this.#url(exchange, askedFor(exchange));
    return url === undefined || refusal.status !== 401 ? refusal : leadingTo(url, refusal);
  }

  /** For a request with no user that is offered no SSO. */
  insteadOfSso(exchange: Exchange, otherwise = this.#loggedOff(403)): Respond {
    const url = this.#url(exchange, askedFor(exchange));
    return url === undefined ? otherwise : redirect(303, url);
  }

  afterLogout(exchange: Exchange): Respond {
    const location = this.#locationFor(exchange);
    return location === undefined ? this.#loggedOff(200) : redirect(303, location);
  }

  /** Back to the form, if the client is a browser and there is one. */
  afterFailure(exchange: Exchange, form: URLSearchParams, error: string): Respond | undefined {
    const url = this.#url(exchange, this.returnUrl(exchange, form), { error });
    return url === undefined ? undefined : redirect(303, url);
  }

  /** Where to go once in. Never another site. */
  returnUrl(exchange: Exchange, form?: URLSearchParams, self = exchange.request.url): string {
    const asked = form?.get(this.#returnName) ?? exchange.parameter(this.#returnName);
    if (asked === undefined) return exchange.publicUrl(this.isAt(exchange) ? '/' : self) ?? home(exchange);
    // Ours have the prefix. One that the application wrote may not.
    return under(exchange.peer.basePath, localUrl(asked) ?? '/');
  }

  #locationFor({ peer }: Exchange): string | undefined {
    return this.#location?.startsWith('/') ? under(peer.basePath, this.#location) : this.#location;
  }

  #url(exchange: Exchange, returnUrl: string, more: Record<string, string> = {}): string | undefined {
    const location = exchange.wantsPage ? this.#locationFor(exchange) : undefined;
    if (location === undefined) return undefined;
    const query = new URLSearchParams({ [this.#returnName]: returnUrl, ...more });
    return `${location}${location.includes('?') ? '&' : '?'}${query}`;
  }

  #loggedOff(status: number): Respond {
    return page(respond(status), `<p>You are logged off. <a href="?${this.#ssoName}">Log on again</a>`);
  }
}

/** The refusal, with a page that sends a browser on to `url`. */
export function leadingTo(url: string, refusal: Respond): Respond {
  const href = url.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  return page(refusal, `<meta http-equiv="refresh" content="0; url=${href}"><p><a href="${href}">Log on</a>`);
}

function askedFor(exchange: Exchange): string {
  const { method, url } = exchange.request;
  return (method === 'GET' ? exchange.publicUrl(url) : undefined) ?? home(exchange);
}

function home({ peer }: Exchange): string {
  return `${peer.basePath}/`;
}

function page(decision: Respond, content: string): Respond {
  const body = `<!doctype html><html lang="en"><title>Log on</title>${content}\n`;
  return { ...withHeaders(decision, { 'Content-Type': 'text/html; charset=utf-8' }), body };
}
