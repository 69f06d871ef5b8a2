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
        'The HTTP schemes to offer, in order. Default: those that the provider speaks; `Basic` only if listed.',
    },
    'http.realm': {
      type: 'string',
      default: 'Restricted',
      format: { pattern: '^[ !#-[\\]-~]{1,100}$', expected: 'plain ASCII without quotes or backslashes' },
      description: 'The realm of HTTP Basic.',
    },
    'groups.allowed': {
      type: 'list',
      accessRule: true,
      description: 'Groups, by name or SID, of which a user must be in one. Default: any user.',
    },
    'groups.denied': {
      type: 'list',
      accessRule: true,
      description: 'Groups whose members are refused, even if they are allowed.',
    },
    excludes: {
      type: 'list',
      commonName: 'always',
      description: 'Paths that need no logon. `*` stands for any characters, `/` too, and `?` for one.',
    },
    'fallback.location': {
      type: 'string',
      format: {
        pattern: '^(/(?![/\\\\])|https?://)[!-~]*$',
        expected: 'a path that starts with /, or an http(s) URL',
      },
      description: 'The login page, for a browser that cannot or will not do SSO. It needs no logon.',
    },
    'http.parameter.username.name': {
      ...PARAMETER,
      description: "The login form's name field. With the next, it turns form logon on.",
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
      description: 'A query parameter that turns SSO back on after logout or anonymous entry.',
    },
    'http.parameter.return.name': {
      ...PARAMETER,
      default: 'returnTo',
      description: 'The parameter that carries the page asked for through the login form.',
    },
    'http.proxies': {
      type: 'list',
      commonName: 'always',
      description:
        'Addresses or CIDR ranges (or `unix`) whose `X-Forwarded-For`, `-Proto`, `-Host` and `-Prefix` count.',
    },
    'http.basePath': {
      type: 'string',
      format: { pattern: BASE_PATH, expected: 'a path such as /hr' },
      description:
        'The prefix that a proxy strips from each path. Default: `X-Forwarded-Prefix` from `http.proxies`.',
    },
    'http.origins': {
      type: 'list',
      commonName: 'under-heading',
      format: { pattern: '^https?://[^/\\s]+$', expected: 'origins such as https://app.example.com' },
      description:
        "Origins besides the request's own that may post the login form, log off or open a WebSocket.",
    },
    'http.allowInsecurePasswords': {
      type: 'boolean',
      default: false,
      description: 'Take Basic and form logons over plain HTTP from other hosts than this one.',
    },
    'http.throttle.failures': {
      type: 'integer',
      minimum: 0,
      default: 5,
      description:
        'Failed password logons allowed for a name from one address; 4 times as many for a name, 20 times for an address. 0: no limit.',
    },
    'http.throttle.window': {
      type: 'integer',
      duration: true,
      minimum: 1,
      default: 300_000,
      description: 'How long failed password logons count.',
    },
    'bindings.cert.path': {
      type: 'path',
      guard: true,
      description: 'The certificate, or its chain, that clients see, where a proxy ends TLS.',
    },
    'bindings.cert.hash': {
      type: 'string',
      guard: true,
      description:
        "That certificate's hash in hex, by the hash of its signature algorithm (SHA-256 at least).",
    },
    'handshake.store': {
      type: 'string',
      secret: true,
      format: { pattern: '^(memory$|rediss?://)', expected: 'memory, or a redis:// or rediss:// URL' },
      description: 'A `redis://` or `rediss://` URL, for several processes. Default: memory.',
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
        'Bytes of memory for logons too large for a cookie, and as many for the marks of ended logons.',
    },
    'properties.path': {
      type: 'path',
      commonName: 'under-heading',
      description: 'A property file whose values override these. It is watched.',
    },
  },
  { perElement: false },
);

export type HttpSettings = Settings<typeof httpSchema.specs>;
