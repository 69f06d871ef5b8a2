import type { ConnectionOptions, SecureContextOptions } from 'node:tls';
import type { Credentials } from './credentials.js';

/** The options of `node:tls` that the client passes on, such as `ca`, `cert` and `key`. */
export type TlsOptions = SecureContextOptions &
  Pick<ConnectionOptions, 'servername' | 'checkServerIdentity' | 'rejectUnauthorized'>;

/** A proxy to send requests through, and how to log on to it. */
export interface ProxyOptions {
  /** Where the proxy is, such as `http://proxy.corp.test:3128`. */
  readonly url: string | URL;
  /** Default: the user and password in `url`, else none. The server's credentials are never used. */
  readonly credentials?: Credentials | undefined;
  /** Default: the `mechanisms` of the fetch. */
  readonly mechanisms?: readonly ('kerberos' | 'ntlm')[] | undefined;
  /**
   * Whether a proxy that offers neither Negotiate nor NTLM gets the password by Basic, which does not hide it.
   * Default: only a password in `url`, or one that is not also the servers', and only without `mechanisms` here.
   */
  readonly basic?: boolean | undefined;
  /** The proxy's service name. Default: `HTTP/` and the host in `url`. */
  readonly targetName?: string | undefined;
}

/** How `createFetch` connects and logs on. Every option may be left out. */
export interface FetchOptions {
  /** Best first. Default: NTLM for a password or its hash, else Kerberos. A provider has its own setting. */
  readonly mechanisms?: readonly ('kerberos' | 'ntlm')[] | undefined;
  /** The service name, or a function that gives it for an origin. Default: `HTTP/` and the URL's host. */
  readonly targetName?: string | ((origin: URL) => string | undefined) | undefined;
  /** The only origins to authenticate to. Default: for each call, the origin of its URL. */
  readonly origins?: readonly (string | URL)[] | undefined;
  /** The environment is never read. */
  readonly proxy?: string | URL | ProxyOptions | undefined;
  /** For `https:` servers: whom to trust, such as your company's `ca`, and a client certificate. */
  readonly tls?: TlsOptions | undefined;
  /** Connections to one origin; more requests wait their turn. Default: 16. */
  readonly maxConnections?: number | undefined;
  /** Milliseconds to connect, tunnel and TLS included, and for each step of a provider. Default: 10,000. */
  readonly connectTimeout?: number | undefined;
  /** Milliseconds that a request or response may go without a byte moving. Default: 120,000. */
  readonly timeout?: number | undefined;
  /** Milliseconds that an unused connection is kept, unless the server announces less. Default: 60,000. */
  readonly idleTimeout?: number | undefined;
}

export type Limits = Readonly<
  Record<'maxConnections' | 'connectTimeout' | 'timeout' | 'idleTimeout', number>
>;

export function readLimits(options: FetchOptions): Limits {
  const read = (name: keyof Limits, fallback: number) => {
    const value = options[name] ?? fallback;
    if (Number.isInteger(value) && value > 0 && value < 2 ** 31) return value;
    throw new TypeError(`${name} must be a whole number from 1 to 2147483647`);
  };
  return {
    maxConnections: read('maxConnections', 16),
    connectTimeout: read('connectTimeout', 10_000),
    timeout: read('timeout', 120_000),
    idleTimeout: read('idleTimeout', 60_000),
  };
}

export function readOrigins({ origins }: FetchOptions): ReadonlySet<string> | undefined {
  const read = (each: string | URL) => {
    const url = httpUrl(each);
    if (url.href === `${url.origin}/` && !url.host.includes('*')) return url.origin;
    throw new TypeError('origins takes a scheme, a host and a port, such as https://app.corp.test');
  };
  return origins && new Set(origins.map(read));
}

export function readProxy({ proxy }: FetchOptions): (ProxyOptions & { readonly url: URL }) | undefined {
  if (proxy === undefined) return undefined;
  const given: ProxyOptions = typeof proxy === 'string' || proxy instanceof URL ? { url: proxy } : proxy;
  const { origin, username, password } = httpUrl(given.url);
  const inUrl = username
    ? { username: decodeURIComponent(username), password: decodeURIComponent(password) }
    : undefined;
  const basic = given.basic ?? (inUrl && !given.credentials && !given.mechanisms ? true : undefined);
  return { ...given, url: new URL(origin), credentials: given.credentials ?? inUrl, basic };
}

/** The error leaves the text out: it may hold a password. */
export function httpUrl(text: string | URL, base?: URL): URL {
  const url = URL.canParse(String(text), base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw new TypeError('Not an http: or https: URL');
}
