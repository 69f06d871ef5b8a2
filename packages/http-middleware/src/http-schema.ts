import { PropertySchema, type Settings } from '@secprov/core';
import { BASE_PATH } from './request/base-path.js';
import { DEFAULT_HANDSHAKE_BYTES, DEFAULT_LOGON_BYTES } from './stores/memory-handshake-store.js';

const PARAMETER = {
  type: 'string',
  format: { pattern: '^[\\w.-]+$', expected: 'a parameter name' },
} as const;

/** The properties of the HTTP layer. */
export const httpSchema = new PropertySchema(
  {
    'http.schemes': {
      type: 'list',
      description:
        'The ways to log on that browsers are offered, in order, such as `Negotiate, NTLM`. Default: those that the provider speaks. `Basic` is offered only if you list it.',
    },
    'http.realm': {
      type: 'string',
      default: 'Restricted',
      format: { pattern: '^[ !#-[\\]-~]{1,100}$', expected: 'plain ASCII without quotes or backslashes' },
      description: 'The name of your site in an HTTP Basic prompt, which HTTP calls the realm.',
    },
    'groups.allowed': {
      type: 'list',
      accessRule: true,
      description:
        'Only members of at least one of these groups may log on. Give names or SIDs. Default: any user may.',
    },
    'groups.denied': {
      type: 'list',
      accessRule: true,
      description: 'Members of these groups are refused, even if `groups.allowed` lets them in.',
    },
    excludes: {
      type: 'list',
      commonName: 'always',
      description:
        'Paths that need no logon. `*` stands for any characters, including `/`, and `?` for any one character.',
    },
    'fallback.location': {
      type: 'string',
      format: {
        pattern: '^(/(?![/\\\\])|https?://)[!-~]*$',
        expected: 'a path that starts with /, or an http(s) URL',
      },
      description:
        'The address of your login page, for a browser that does not do single sign-on. The page itself needs no logon.',
    },
    'http.parameter.username.name': {
      ...PARAMETER,
      description:
        "The login form's field for the user name. Set this and `http.parameter.password.name` to turn the form on.",
    },
    'http.parameter.password.name': { ...PARAMETER, description: "The login form's password field." },
    'http.parameter.logout.name': {
      ...PARAMETER,
      description: 'A query parameter or form field that logs the user off.',
    },
    'http.parameter.anonymous.name': {
      ...PARAMETER,
      description: 'A query parameter or form field that lets anybody in, with no user.',
    },
    'http.parameter.sso.name': {
      ...PARAMETER,
      default: 'sso',
      description:
        'A query parameter that turns single sign-on back on, after the user has logged off or entered anonymously.',
    },
    'http.parameter.return.name': {
      ...PARAMETER,
      default: 'returnTo',
      description: 'The parameter that tells the login page where to send the user afterwards.',
    },
    'http.proxies': {
      type: 'list',
      commonName: 'always',
      description:
        'The addresses of your proxies, as single addresses, CIDR ranges or `unix`. secprov believes `X-Forwarded-For`, `-Proto`, `-Host` and `-Prefix` only from these.',
    },
    'http.basePath': {
      type: 'string',
      format: { pattern: BASE_PATH, expected: 'a path such as /hr' },
      description:
        'The prefix that your proxy removes from each path, such as `/hr`. Default: the `X-Forwarded-Prefix` that a proxy in `http.proxies` sends.',
    },
    'http.origins': {
      type: 'list',
      commonName: 'under-heading',
      format: { pattern: '^https?://[^/\\s]+$', expected: 'origins such as https://app.example.com' },
      description:
        'Other sites, such as `https://app.example.com`, whose pages may post the login form, log the user off or open a WebSocket.',
    },
    'http.allowInsecurePasswords': {
      type: 'boolean',
      default: false,
      description:
        'Accept passwords from other machines over plain HTTP, where anybody on the network can read them.',
    },
    'http.throttle.failures': {
      type: 'integer',
      minimum: 0,
      default: 5,
      description:
        'How many wrong passwords one address may try for one name. A name may have 4 times as many in all, and an address 20 times as many. 0 turns the limit off.',
    },
    'http.throttle.window': {
      type: 'integer',
      duration: true,
      minimum: 1,
      default: 300_000,
      description: 'How long a wrong password counts towards `http.throttle.failures`.',
    },
    'bindings.cert.path': {
      type: 'path',
      guard: true,
      description:
        'If a proxy handles TLS, the file of the certificate that it shows to clients. The file may hold the whole chain.',
    },
    'bindings.cert.hash': {
      type: 'string',
      guard: true,
      description:
        "In place of `bindings.cert.path`, the certificate's hash in hex. Use the hash function of its signature, but at least SHA-256.",
    },
    'handshake.store': {
      type: 'string',
      secret: true,
      format: { pattern: '^(memory$|rediss?://)', expected: 'memory, or a redis:// or rediss:// URL' },
      description:
        'A `redis://` or `rediss://` URL, through which several processes share their unfinished logons. Default: each process keeps its own in memory.',
    },
    'handshake.maxBytes': {
      type: 'integer',
      minimum: 65_536,
      maximum: 2 ** 30,
      default: DEFAULT_HANDSHAKE_BYTES,
      description: 'Bytes of memory for unfinished handshakes. Beyond this, the oldest are dropped.',
    },
    'handshake.logons.maxBytes': {
      type: 'integer',
      minimum: 65_536,
      maximum: 2 ** 32,
      default: DEFAULT_LOGON_BYTES,
      description:
        'Bytes of memory for logons that are too large for a cookie. The records of logons that have ended get as many again.',
    },
    'properties.path': {
      type: 'path',
      commonName: 'under-heading',
      description:
        'Another property file, whose values override these. secprov applies changes to it while the app runs.',
    },
  },
  { perElement: false },
);

export type HttpSettings = Settings<typeof httpSchema.specs>;
