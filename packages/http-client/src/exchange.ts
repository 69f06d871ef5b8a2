import type { IncomingMessage } from 'node:http';
import type { Call } from './call.js';
import type { Connection, Leg } from './connection.js';
import type { HttpProxy } from './dialer.js';
import { Logon, type Peer } from './logon.js';
import { parseOffers } from './offers.js';
import { ProxyLogon } from './proxy-logon.js';
import { OneShotBody, READ_AHEAD_BYTES, sizeOf } from './request-body.js';

const MAX_LEGS = 16;
const MAX_DIALS = 4;
/** Sending a body of this size twice costs less than it is worth avoiding. */
const SMALL_BODY_BYTES = 64 * 1024;
/** How many requests open a handshake unasked before one tries again whether the connection's logon will do. */
const EAGER_REQUESTS = 100;
/** RFC 9110 9.2.2. */
const IDEMPOTENT = ['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE'];

export interface Route {
  readonly server: Peer;
  /** The proxy that reads the requests. A tunnel does not. */
  readonly proxy: HttpProxy | undefined;
  /** Above zero while the server is taken to authenticate each request, not each connection. */
  eager: number;
}

export interface Answer {
  readonly response: IncomingMessage;
  readonly connection: Connection;
  /** The server was sent an attempt to log on. */
  readonly attempted: boolean;
}

/** What a leg carries: the request, a HEAD in its place, or the request without its body. */
type Load = 'whole' | 'head' | 'empty';

/**
 * One request to one URL, with every leg that the server and the proxy ask for. A server that does not
 * challenge would act on a request without its body, so HEAD goes ahead of a large one. The body is left out only
 * where HEAD is not challenged and the server has just refused this very request.
 */
export class Exchange {
  readonly #call: Call;
  readonly #route: Route;
  readonly #dial: () => Promise<Connection>;
  readonly #server: Logon | undefined;
  readonly #proxy: ProxyLogon | undefined;
  #probed = false;
  #attempted = false;
  /** The server has challenged the whole request, when it had this `Cookie` field. */
  #refused: { readonly cookie: string | undefined } | undefined;

  constructor(call: Call, route: Route, trusted: boolean, dial: () => Promise<Connection>) {
    this.#call = call;
    this.#route = route;
    this.#dial = dial;
    this.#server = trusted ? new Logon(route.server) : undefined;
    this.#proxy = route.proxy?.peer && new ProxyLogon(route.proxy.peer);
  }

  async run(kept: Connection | undefined): Promise<Answer> {
    try {
      for (let dials = 0; dials < MAX_DIALS; dials++) {
        const connection = dials === 0 && kept?.usable ? kept : await this.#dial();
        if (connection !== kept) await this.#proxy?.open(connection.bindings);
        if (dials > 0 || this.#opensUnasked(connection)) await this.#server?.open(this.#bindings(connection));
        const response = await this.#converse(connection);
        if (response) return { response, connection, attempted: this.#attempted };
      }
      throw new Error('The server keeps closing the connection; a logon needs keep-alive');
    } finally {
      this.#server?.reset();
      this.#proxy?.reset();
    }
  }

  #opensUnasked(connection: Connection): boolean {
    // A cookie may be a session, which a new logon would replace.
    if (!this.#server || this.#cookie()) return false;
    return !connection.authenticated || (this.#route.eager > 0 && this.#route.eager-- > 0);
  }

  /** No response: the connection was lost where it is safe to start again on another. */
  async #converse(connection: Connection): Promise<IncomingMessage | undefined> {
    for (let legs = 0; legs < MAX_LEGS; legs++) {
      this.#call.signal?.throwIfAborted();
      if (!connection.usable) return undefined;
      const load = this.#load();
      const leg = this.#leg(load);
      this.#attempted ||= this.#server?.proves === true;
      let response: IncomingMessage;
      try {
        response = await connection.send(leg);
      } catch (error) {
        const repeatable = IDEMPOTENT.includes(leg.method) && !(leg.body instanceof OneShotBody);
        if (connection.stale && repeatable && !this.#server?.proves && !this.#proxy?.proves) return undefined;
        throw error;
      }
      const { statusCode: status = 0 } = response;
      const proved =
        this.#server?.proves || this.#proxy?.proves || (status === 407 && this.#proxy?.sendsBasic);
      if (await this.#answer(response, connection)) {
        if (status === 401 && load === 'whole' && !leg.headers.authorization) {
          this.#refused = { cookie: leg.headers.cookie };
        }
      } else {
        const refused = status === 401 || status === 407;
        if (load === 'whole' || (refused && (proved || load === 'empty'))) return response;
        await this.#giveUp(load, status, connection);
      }
      this.#call.cookies.keep(response, this.#call.url);
      await connection.discard(response);
    }
    throw new Error('The handshake does not end');
  }

  /** A leg without the body has not brought the handshake forward, so no other of its kind is sent. */
  async #giveUp(load: Load, status: number, connection: Connection): Promise<void> {
    if (load === 'empty' && (status < 400 || status >= 500)) {
      throw new Error(
        `The server asked for a logon, then answered its first step, which has no body, with ${status}`,
      );
    }
    this.#probed = true;
    this.#server?.reset();
    this.#proxy?.reset();
    if (this.#refused) await this.#server?.open(this.#bindings(connection));
    if (load === 'empty') this.#refused = undefined;
  }

  /** Whether the response is a challenge to which there is now an answer. */
  async #answer({ statusCode, headers }: IncomingMessage, connection: Connection): Promise<boolean> {
    const [server, proxy] = [this.#server, this.#proxy];
    if (statusCode === 407) {
      return proxy?.answerField(headers['proxy-authenticate'], connection.bindings) ?? false;
    }
    if (proxy?.header) await proxy.finish(parseOffers(headers['proxy-authenticate']));
    if (!server) return false;
    if (statusCode === 401) {
      const offers = parseOffers(headers['www-authenticate']);
      // RFC 4559 6: a proxy that does not say this may lend the connection, once logged on, to other clients.
      const shared =
        this.#route.proxy && !/session-based-authentication/i.test(`${headers['proxy-support']}`);
      if (shared) offers.delete('Negotiate');
      if (connection.authenticated && !server.header && offers.size > 0) this.#route.eager = EAGER_REQUESTS;
      connection.authenticated = false;
      return server.answer(offers, this.#bindings(connection));
    }
    if (!server.header) return false;
    if (server.proves) {
      connection.authenticated = true;
      // IIS and mod_auth_gssapi say whether the logon lasts.
      const lasts = headers['persistent-auth'];
      if (lasts) this.#route.eager = lasts === 'true' ? 0 : EAGER_REQUESTS;
    }
    await server.finish(parseOffers(headers['www-authenticate']));
    return false;
  }

  #load(): Load {
    if (this.#probes()) return 'head';
    const opens = this.#server?.header && !this.#server.proves;
    // With another cookie, the request might pass.
    const refused = this.#refused && this.#refused.cookie === this.#cookie();
    return opens && refused && sizeOf(this.#call.body) > SMALL_BODY_BYTES ? 'empty' : 'whole';
  }

  #probes(): boolean {
    const size = sizeOf(this.#call.body);
    if (size <= SMALL_BODY_BYTES || this.#probed || this.#server?.proves) return false;
    if (!this.#server) return this.#proxy !== undefined && !this.#proxy.proves;
    if (this.#server.header || this.#proxy?.header) return true;
    return size > READ_AHEAD_BYTES;
  }

  #leg(load: Load): Leg {
    const { url, method, body } = this.#call;
    if (body instanceof OneShotBody && body.used) {
      throw new Error(
        'The body is a stream and has been sent, but is asked for again: use a Blob or a Buffer',
      );
    }
    const headers: Record<string, string> = { host: url.host, ...this.#call.headers };
    if (this.#server?.header) headers.authorization = this.#server.header;
    const [cookie, forProxy] = [this.#cookie(), this.#proxy?.authorization];
    if (cookie === undefined) delete headers.cookie;
    else headers.cookie = cookie;
    if (forProxy) headers['proxy-authorization'] = forProxy;
    if (!this.#route.proxy) delete headers['proxy-authorization'];
    const path = this.#route.proxy ? url.href : url.pathname + url.search;
    const keep = [this.#server, this.#proxy].some((logon) => logon?.header && !logon.proves);
    if (load === 'whole') return { method, path, headers, body, keep };
    for (const name of Object.keys(headers)) if (name.startsWith('content-')) delete headers[name];
    if (load === 'empty') return { method, path, headers, body: new Uint8Array(), keep };
    return { method: 'HEAD', path, headers };
  }

  #cookie(): string | undefined {
    return this.#call.cookies.header(this.#call.url, this.#call.headers.cookie);
  }

  /** The certificate of a proxy is not the server's. */
  #bindings(connection: Connection): Uint8Array | undefined {
    return this.#route.proxy ? undefined : connection.bindings;
  }
}
