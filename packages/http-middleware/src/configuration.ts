import {
  ConfigurationError,
  type ConfigurationProblem,
  createLog,
  type ForkOptions,
  type Log,
  PropertySet,
  type PropertySource,
  type ProviderOptions,
  providerSchema,
  type SecurityProvider,
} from '@secprov/core';
import { Audit, type HttpHooks } from './audit.js';
import { elementReplayBounds } from './chain-elements.js';
import { type HttpSettings, httpSchema } from './http-schema.js';
import { chooseSchemes, type Schemes } from './logon/schemes.js';
import { SessionLogons } from './logon/session-logons.js';
import { type BindingsOf, channelBindings } from './policy/channel-bindings.js';
import { Excludes } from './policy/excludes.js';
import { type GroupRule, GroupRules, type KnownGroups } from './policy/group-rules.js';
import { LoginPage } from './policy/login-page.js';
import type { PasswordThrottle } from './policy/password-throttle.js';
import { Proxies } from './request/peer.js';
import type { HandshakeStore } from './stores/handshake-store.js';
import type { MemoryHandshakeStore } from './stores/memory-handshake-store.js';
import { RedisHandshakeStore } from './stores/redis-handshake-store.js';

/** Give a `provider`, or a `registry` in which `provider.classname` finds one. */
export interface HttpSecurityOptions extends Omit<ProviderOptions, keyof ForkOptions>, HttpHooks {
  /** A file named here, or by `properties.path`, is watched. */
  readonly properties?: PropertySource | undefined;
  /**
   * Forked for each request. It stays the caller's to close. The group rules and other HTTP properties that
   * it was given hold too.
   */
  readonly provider?: SecurityProvider | undefined;
  /** In place of `handshake.store`. It stays the caller's to close. */
  readonly handshakeStore?: HandshakeStore | undefined;
  /** Let a request with no credentials through, with no user. `requireUser` and `requireGroup` still challenge. */
  readonly optional?: boolean | undefined;
}

/** What outlasts a change of the properties. */
export interface Lasting {
  readonly memoryStore: MemoryHandshakeStore;
  readonly knownGroups: KnownGroups;
  readonly throttle: PasswordThrottle;
}

/** Everything that follows from one reading of the properties. */
export interface Configuration {
  readonly settings: HttpSettings;
  readonly provider: SecurityProvider;
  readonly store: HandshakeStore;
  readonly log: Log;
  readonly timeout: number;
  readonly optional: boolean;
  readonly takesParameters: boolean;
  readonly schemes: Schemes;
  readonly proxies: Proxies;
  readonly excludes: Excludes;
  readonly loginPage: LoginPage;
  readonly bindingsOf: BindingsOf;
  readonly groups: GroupRules;
  readonly rule: GroupRule;
  readonly throttle: PasswordThrottle;
  readonly sessions: SessionLogons;
  readonly audit: Audit;
  close(): Promise<void>;
}

/** Throws one `ConfigurationError` for the faults that can be seen without the network. It opens no connection. */
export function configure(
  properties: PropertySet,
  options: HttpSecurityOptions,
  lasting: Lasting,
  warnings: readonly ConfigurationProblem[] = [],
): Configuration {
  const problems: ConfigurationProblem[] = [];
  const checked = <T>(build: () => T): T | undefined => {
    try {
      return build();
    } catch (error) {
      if (!(error instanceof ConfigurationError)) throw error;
      const known = problems.map((problem) => JSON.stringify(problem));
      problems.push(...error.problems.filter((problem) => !known.includes(JSON.stringify(problem))));
      return undefined;
    }
  };
  const provider = options.provider ?? checked(() => createProvider(properties, options));
  const settings = checked(() => httpSchema.read(properties));
  if (!provider || !settings) throw new ConfigurationError(problems);

  const common = checked(() => providerSchema.read(inherited(provider).with(properties)));
  const schemes = checked(() => chooseSchemes(settings, properties, provider));
  const proxies = checked(
    () => new Proxies(settings['http.proxies'] ?? [], properties, settings['http.basePath']),
  );
  const bindingsOf = checked(() => channelBindings(settings, properties, provider));
  const url = options.handshakeStore ? undefined : settings['handshake.store'];
  const redis = url?.startsWith('redis') ? checked(() => new RedisHandshakeStore(url)) : undefined;
  const [username, password, logout, anonymous] = (
    ['username', 'password', 'logout', 'anonymous'] as const
  ).map((field) => settings[`http.parameter.${field}.name`]);
  if ((username === undefined) !== (password === undefined)) {
    const missing = username === undefined ? 'username' : 'password';
    problems.push(properties.problem(`http.parameter.${missing}.name`, 'is needed too, for form logon'));
  }
  if (!common || !schemes || !proxies || !bindingsOf || problems.length > 0)
    throw new ConfigurationError(problems);

  const timeout = common['authority.timeout'];
  const log = createLog(common, options.logger);
  // A provider that is made from these properties has warned of its own.
  const schemas = options.provider ? [httpSchema, providerSchema] : [httpSchema];
  for (const { key, file, line, message } of [
    ...warnings,
    ...elementReplayBounds(provider),
    ...schemas.flatMap((each) => each.warnings(properties)),
  ])
    log.warn({ file, line }, `${key ?? 'A key'} ${message}`);
  const { 'groups.allowed': allowed = [], 'groups.denied': denied = [], excludes = [] } = settings;
  const open = options.optional === true || anonymous !== undefined;
  log.info(
    { 'groups.allowed': allowed, 'groups.denied': denied, excludes, anonymous: open },
    'The access rules in force',
  );
  lasting.memoryStore.resize({
    maxBytes: settings['handshake.maxBytes'],
    maxLogonBytes: settings['handshake.logons.maxBytes'],
    maxReplayEntries: common['replay.maxEntries'],
  });
  const store = options.handshakeStore ?? redis ?? lasting.memoryStore;
  return {
    settings,
    provider,
    store,
    log,
    timeout,
    optional: options.optional === true,
    takesParameters: (password ?? logout ?? anonymous) !== undefined,
    schemes,
    proxies,
    excludes: new Excludes(settings.excludes ?? []),
    loginPage: new LoginPage(settings),
    bindingsOf,
    groups: new GroupRules(provider, log, lasting.knownGroups),
    rule: { allowed: settings['groups.allowed'], denied: settings['groups.denied'] },
    throttle: lasting.throttle,
    sessions: new SessionLogons(provider, store, log, timeout),
    audit: new Audit(options, log, timeout),
    async close() {
      await Promise.all([redis?.close(), options.provider ? undefined : provider.close()]);
    },
  };
}

function createProvider(properties: PropertySet, options: HttpSecurityOptions): SecurityProvider {
  if (options.registry) return options.registry.create(properties, options);
  throw new ConfigurationError([{ message: 'Give a provider or a registry' }]);
}

/** The provider's settings that hold for the service too, unless its own properties say otherwise. */
function inherited(provider: SecurityProvider): PropertySet {
  const keys = ['log.level', 'log.path', 'authority.timeout', 'replay.maxEntries'];
  return PropertySet.from(Object.fromEntries(keys.map((key) => [key, provider.getProperty(key)])));
}
