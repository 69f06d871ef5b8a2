import type { X509Certificate } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { Finding } from './logon/finding.js';

/** What an adapter tells the service about a request. */
export interface HttpRequest {
  readonly method: string;
  /** The target as the client sent it, whatever path the middleware is mounted on. */
  readonly url: string;
  readonly headers: IncomingHttpHeaders;
  /** The same object for each request of a connection. It pairs the legs of a handshake that has no id. */
  readonly socket: {
    readonly remoteAddress?: string | undefined;
    readonly destroyed?: boolean;
    readonly encrypted?: boolean;
    getX509Certificate?(): X509Certificate | undefined;
  };
  /** The fields of a small form in the body, which it leaves for the application to read again. */
  readonly readForm?: (() => Promise<URLSearchParams | undefined>) | undefined;
  /** @internal It is refused if it comes from another origin, as a WebSocket is. */
  readonly checksOrigin?: boolean | undefined;
  /** Absent: each request authenticates by itself. */
  readonly session?: HttpSession | undefined;
}

/** The application's session, in which the service keeps one JSON value. */
export interface HttpSession {
  /** The session travels in a cookie, so what is written must be small. */
  readonly inCookie?: boolean | undefined;
  /** @internal Its logon counts, but this request neither begins nor ends one. */
  readonly readOnly?: boolean | undefined;
  /** @internal It stands for a library that is not supported, and holds nothing. */
  readonly unsupported?: boolean | undefined;
  /** @internal For an application that keeps the logon itself, and must learn what lies behind a response. */
  report?(finding: Finding): void;
  /** What `write` was last given, if anything. It must not create a session. */
  read(): unknown;
  /** @internal What Passport keeps in the same session. */
  passport?(): unknown;
  write(value: object): Promise<void>;
  /** Gives the session a new id and makes the old one worthless. */
  renew(options: { readonly keepData: boolean }): Promise<void>;
}
