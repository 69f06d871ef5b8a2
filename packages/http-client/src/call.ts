import { CallCookies } from './call-cookies.js';
import { httpUrl } from './options.js';
import { extractBody, isStream, OneShotBody, type RequestBody } from './request-body.js';

const STANDARD_METHOD = /^(?:DELETE|GET|HEAD|OPTIONS|POST|PUT)$/i;
const METHOD = /^(?!(?:CONNECT|TRACE|TRACK)$)[\w!#$%&'*+.^`|~-]+$/i;
/** These describe the connection, which is not the caller's. */
const OWN_HEADERS = ['host', 'connection', 'keep-alive', 'transfer-encoding', 'upgrade', 'expect'];
const SECRET_HEADERS = ['authorization', 'proxy-authorization', 'cookie'];
const BODY_HEADERS = ['encoding', 'language', 'length', 'location', 'type'].map((name) => `content-${name}`);

/** The arguments of `fetch`, checked. Header names are in lower case. */
export interface Call {
  readonly url: URL;
  readonly method: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: RequestBody | undefined;
  readonly cookies: CallCookies;
  readonly redirect: string;
  readonly signal: AbortSignal | undefined;
}

/** Builds no `Request`: that would cost time, and turn every body into a stream. */
export async function readCall(
  input: string | URL | Request,
  init: RequestInit,
  signal: AbortSignal | undefined,
): Promise<Call> {
  const request = input instanceof Request ? input : undefined;
  const url = withoutSecrets(httpUrl(request?.url ?? String(input)));
  const given = init.method ?? request?.method ?? 'GET';
  if (!METHOD.test(given)) throw new TypeError(`${JSON.stringify(given)} is not a method that fetch can use`);
  const method = STANDARD_METHOD.test(given) ? given.toUpperCase() : given;
  const redirect = init.redirect ?? request?.redirect ?? 'follow';
  if (!['follow', 'manual', 'error'].includes(redirect)) throw new TypeError('Unknown redirect mode');

  if (init.integrity ?? request?.integrity) throw new TypeError('The integrity option is not supported');

  const headers: Record<string, string> = { accept: '*/*', 'user-agent': 'secprov' };
  const fields = init.headers ? new Headers(init.headers) : request?.headers;
  for (const [name, value] of fields ?? []) if (!OWN_HEADERS.includes(name)) headers[name] = value;
  headers['accept-encoding'] ??= headers.range ? 'identity' : 'gzip, deflate, br';

  const source = init.body ?? request?.body ?? undefined;
  if (source !== undefined && (method === 'GET' || method === 'HEAD')) {
    throw new TypeError(`A ${method} request cannot have a body`);
  }
  const { body, type } = source === undefined ? { body: undefined, type: null } : await extractBody(source);
  if (type) headers['content-type'] ??= type;
  const declared = headers['content-length'];
  // A stream that ends early looks whole, and only the caller's length shows that it is not.
  if (declared && isStream(source) && body instanceof Uint8Array && Number(declared) !== body.length) {
    throw new TypeError(`The body has ${body.length} bytes, which is not its Content-Length`);
  }
  if (!(body instanceof OneShotBody)) delete headers['content-length'];
  return { url, method, headers, body, cookies: new CallCookies(), redirect, signal };
}

/** The Fetch standard's "HTTP-redirect fetch". */
export function redirected(call: Call, status: number, location: string): Call {
  // Node.js reads header bytes as Latin-1; servers write UTF-8.
  const url = withoutSecrets(httpUrl(Buffer.from(location, 'latin1').toString(), call.url));
  const toGet = status === 303 ? call.method !== 'HEAD' : status < 303 && call.method === 'POST';
  const dropped = [...(toGet ? BODY_HEADERS : []), ...(url.origin === call.url.origin ? [] : SECRET_HEADERS)];
  const headers = Object.fromEntries(
    Object.entries(call.headers).filter(([name]) => !dropped.includes(name)),
  );
  return toGet ? { ...call, url, headers, method: 'GET', body: undefined } : { ...call, url, headers };
}

function withoutSecrets(url: URL): URL {
  if (url.username || url.password) throw new TypeError('A URL to fetch cannot include credentials');
  if (url.href.includes('#')) url.hash = '';
  return url;
}
