import { parse, serialize } from 'cookie';
import type { HttpRequest } from '../http-request.js';
import type { Peer, Proxies } from './peer.js';
import { localUrl, splitUrl } from './urls.js';

/** One request, with what is worked out from it. Each part is worked out when first needed. */
export class Exchange {
  readonly request: HttpRequest;
  readonly path: string;
  readonly #query: string;
  readonly #proxies: Proxies;
  #peer: Peer | undefined;
  #parameters: URLSearchParams | undefined;

  constructor(request: HttpRequest, proxies: Proxies) {
    ({ path: this.path, query: this.#query } = splitUrl(request.url));
    this.request = request;
    this.#proxies = proxies;
  }

  get peer(): Peer {
    this.#peer ??= this.#proxies.peerOf(this.request);
    return this.#peer;
  }

  /** A browser is asking for a page, and can be sent to another. */
  get wantsPage(): boolean {
    return this.request.headers.accept?.includes('text/html') === true;
  }

  /** How a browser reaches a URL of the application. Nothing if it would leave this site. */
  publicUrl(url: string): string | undefined {
    const local = localUrl(url);
    return local && this.peer.basePath + local;
  }

  parameter(name: string | undefined): string | undefined {
    if (name === undefined || this.#query === '') return undefined;
    this.#parameters ??= new URLSearchParams(this.#query);
    return this.#parameters.get(name) ?? undefined;
  }

  cookie(name: string): string | undefined {
    const { cookie } = this.request.headers;
    return cookie?.includes(name) ? parse(cookie)[name] : undefined;
  }

  /** With no `seconds` it lasts until the browser closes; 0 removes it. */
  setCookie(name: string, value: string, seconds?: number): { 'Set-Cookie': string } {
    const options = {
      path: this.peer.basePath || '/',
      httpOnly: true,
      sameSite: 'lax',
      secure: this.peer.https,
      maxAge: seconds,
    } as const;
    return { 'Set-Cookie': serialize(name, value, options) };
  }
}
