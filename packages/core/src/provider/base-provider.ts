import type { ByteBuffer } from '../bytes/byte-buffer.js';
import { withDeadline } from '../deadline.js';
import { SecurityProviderError } from '../errors.js';
import type { Account } from '../identity/account.js';
import { canonicalIdentity } from '../identity/canonical-form.js';
import { type Credential, checkCredential } from '../identity/credentials.js';
import { Domain } from '../identity/domain.js';
import { checkInitiator } from '../identity/initiator-credential.js';
import { namesDomain, sameName } from '../identity/names.js';
import type { PropertySource } from '../properties/property-set.js';
import type { GroupNameSource } from '../state/left-out-names.js';
import type { StateValue } from '../state/state-codec.js';
import { invalidState } from '../state/state-seal.js';
import { checkForkOptions, checkLookup, checkToken, messageIn, resultIn, tokenIn } from './arguments.js';
import { hasOverride, type Inquiry, surroundOverride } from './authenticate-override.js';
import { ConfiguredProvider } from './configured-provider.js';
import {
  type Context,
  expectKeys,
  expectPhase,
  HANDSHAKE_LIFETIME_MS,
  requireAccount,
  type TokenStep,
} from './context-phase.js';
import { cannotDelegate } from './delegation.js';
import { observeLogon } from './diagnostics.js';
import { type Health, HealthCheck, measure, TIMEOUTS_PER_PROBE } from './health.js';
import type { ProviderOptions } from './provider-registry.js';
import type { ProviderSpecs } from './provider-schema.js';
import { openContext, sealContext } from './sealed-context.js';
import type { ExportOptions, FlagName, SecurityProvider, WithAnyCredential } from './security-provider.js';

export type { TokenStep };

const ATTEMPTS_PER_CALL = 6;

/**
 * The life of a context, the same for every provider: one logon, a deadline on each call, failure that
 * stays, and sealed state. A subclass overrides the protected methods for what it can do, and the rest
 * throw `STATUS_UNSUPPORTED`. A password-only provider needs `name` and `verify`.
 *
 * @example
 * declare function passwordIsRight(name: string, password: string): Promise<boolean>;
 *
 * class AppProvider extends BaseSecurityProvider {
 *   readonly name = 'app';
 *
 *   protected override async verify(credential: Credential): Promise<Account> {
 *     if (!(credential instanceof PasswordCredential)) throw this.unsupported('check this credential');
 *     const { name } = parseName(credential.name);
 *     if (await passwordIsRight(name, credential.getPassword())) return new Account({ name, domain: 'APP' });
 *     throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'Wrong name or password');
 *   }
 * }
 *
 * const provider = createProvider({ 'provider.classname': 'app' }, { providers: { app: AppProvider } });
 */
export abstract class BaseSecurityProvider<
    Specs extends ProviderSpecs = ProviderSpecs,
    Options extends ProviderOptions = ProviderOptions,
  >
  extends ConfiguredProvider<Specs, Options>
  implements SecurityProvider
{
  abstract readonly name: string;
  #context: Context = { phase: 'fresh' };
  #inquiry: Inquiry | undefined;
  #inOverride = false;

  constructor(properties?: PropertySource, options?: WithAnyCredential<Options>) {
    super(properties, options);
    if (hasOverride(this, BaseSecurityProvider.prototype)) {
      surroundOverride(this, (credential, override) => this.#runOverride(credential, override));
    }
  }

  async initSecContext(
    token?: Uint8Array | null,
    offset?: number,
    length?: number,
  ): Promise<Uint8Array | undefined> {
    const given = tokenIn(token, offset, length) ?? undefined;
    const step = await this.#advance('initiating', () => {
      if (this.options.credential) checkInitiator(this.options.credential);
      return this.initiate(given === undefined || given.length === 0 ? undefined : checkToken(given));
    });
    return step.token;
  }

  async acceptSecContext(
    token: Uint8Array,
    offset?: number,
    length?: number,
  ): Promise<Uint8Array | undefined> {
    const given = tokenIn(token, offset, length);
    const run = () => this.#advance('accepting', () => this.accept(checkToken(given)));
    return (await (this.options.nested ? run() : observeLogon(this, { token: given }, run))).token;
  }

  async authenticate(credential: Credential): Promise<Account> {
    const inquiry = this.#inquiry;
    if (inquiry && inquiry.credential === credential) {
      inquiry.verdict ??= this.verify(credential);
      inquiry.account = await inquiry.verdict;
      return inquiry.account;
    }
    expectPhase(this.#context, 'fresh');
    const run = () =>
      this.#advance('accepting', async () => {
        checkCredential(credential);
        return { complete: true, account: await this.verify(credential), suppliedName: credential.name };
      });
    const quiet = this.options.nested || this.#inOverride;
    return (await (quiet ? run() : observeLogon(this, { credential }, run))).account;
  }

  /** @internal For `accept`: has `authenticate` judge a token's credential, as part of the same logon. */
  async authenticateInLoop(credential: Credential): Promise<Account> {
    const inquiry: Inquiry = { credential };
    this.#inquiry = inquiry;
    try {
      const answer = await this.authenticate(credential);
      return requireAccount(this.name, answer === undefined ? inquiry.account : answer);
    } finally {
      this.#inquiry = undefined;
    }
  }

  /** @internal An authority that can name groups again lets exported state leave a long list of names out. */
  groupNameSource(): GroupNameSource | undefined {
    return undefined;
  }

  /** @internal Whether names that imported state left out are still missing. Only that state can tell. */
  lacksLeftOutNames(): boolean {
    return this.#context.phase === 'complete' && this.#context.leftOut?.areFound === false;
  }

  /** Calls that overlap, on any fork, share one probe. */
  async checkHealth(): Promise<Health> {
    try {
      return await this.shared('core.health', () => new HealthCheck()).run(this.name, async () => {
        const ms = TIMEOUTS_PER_PROBE * this.settings['authority.timeout'];
        const probe = this.probeAuthority();
        if (probe === undefined) return { status: 'unknown' };
        await withDeadline(probe, ms, 'The authority');
        return { status: 'up' };
      });
    } catch (closed) {
      return measure(this.name, () => Promise.reject(closed));
    }
  }

  /** An initiator that acts as the user who logged on. Here it rejects: a provider that can delegate overrides it. */
  async delegate(): Promise<SecurityProvider> {
    throw cannotDelegate(this.name);
  }

  isComplete(): boolean {
    return this.#context.phase === 'complete';
  }

  getIdentity(): string | undefined {
    const logon = this.#context.phase === 'complete' ? this.#context : this.#provisional();
    if (!logon) return undefined;
    const { account, suppliedName } = logon;
    if (!account) return suppliedName;
    return canonicalIdentity(account, this.settings['account.canonicalForm'], suppliedName);
  }

  async getAccount(name?: string | null, attrs?: readonly string[] | null): Promise<Account> {
    const [named, wanted] = checkLookup(name, attrs);
    if (named !== undefined) return this.bounded(() => this.findAccount(named, wanted));
    const { account: held } = this.#provisional() ?? expectPhase(this.#context, 'complete');
    if (!held) throw invalidState('An initiator has no account from the authority: ask for it by name');
    const leftOut = this.#context.phase === 'complete' ? this.#context.leftOut : undefined;
    const account = leftOut ? await leftOut.restore(held, () => this.groupNameSource()) : held;
    return wanted === undefined ? account : this.bounded(() => this.addAttributes(account, wanted));
  }

  async getDomain(name?: string | null, attrs?: readonly string[] | null): Promise<Domain> {
    const [named, wanted] = checkLookup(name, attrs);
    const domain = await this.bounded(() => this.findDomain(named, wanted));
    if (named === undefined) this.family.homeDomain = domain;
    return domain;
  }

  wrap(message: Uint8Array | ByteBuffer): Uint8Array {
    expectKeys(this.#context);
    return resultIn(message, this.protect(messageIn(message)));
  }

  unwrap(message: Uint8Array | ByteBuffer): Uint8Array {
    expectKeys(this.#context);
    try {
      return resultIn(message, this.unprotect(messageIn(message)));
    } catch (cause) {
      const error = SecurityProviderError.from(cause, 'STATUS_INVALID_TOKEN', 'The message is malformed');
      if (error.code !== 'STATUS_UNSUPPORTED' && error.code !== 'STATUS_INVALID_STATE') this.#end('failed');
      throw error;
    }
  }

  exportState({ keys = true }: ExportOptions = {}): Uint8Array {
    const context = keys
      ? expectPhase(this.#context, 'accepting', 'initiating', 'complete')
      : expectPhase(this.#context, 'complete');
    const logon = context.phase === 'complete' ? context : undefined;
    if (logon && keys) expectKeys(this.#context);
    const state = sealContext(
      this.family,
      {
        provider: this.name,
        authority: this.authorityName(),
        expires: context.expires,
        phase: context.phase,
        suppliedName: logon?.suppliedName,
        account: logon?.account,
        mechanism: this.saveMechanism(keys),
      },
      { leftOut: logon?.leftOut, source: () => this.groupNameSource() },
    );
    if (logon && keys && this.hasSessionKeys()) {
      this.wipe();
      this.#context = { ...logon, retired: true };
    }
    return state;
  }

  importState(state: Uint8Array): void {
    expectPhase(this.#context, 'fresh', 'accepting', 'initiating', 'complete');
    this.#end('failed');
    try {
      const reader = { provider: this.name, authority: this.authorityName(), now: this.now() };
      const { opened, account, unchanged } = openContext(this.family, state, reader);
      const { mechanism, phase, expires, groups, suppliedName } = opened;
      this.restoreMechanism(mechanism);
      this.#context = { phase, expires, account, suppliedName, leftOut: groups?.leftOut };
      if (unchanged && !this.hasSessionKeys()) this.family.opened.keep(state, unchanged);
    } catch (cause) {
      throw SecurityProviderError.from(cause, 'STATUS_INVALID_STATE', 'The state cannot be read');
    }
  }

  override getFlag(name: FlagName): boolean {
    // First, because it refuses a misspelt name.
    const wanted = super.getFlag(name);
    return this.isComplete() ? this.agreedFlag(name) : wanted;
  }

  override setFlag(name: 'integrity' | 'confidentiality', value: boolean): void {
    expectPhase(this.#context, 'fresh');
    super.setFlag(name, value);
  }

  dispose(): void {
    this.#end('disposed');
  }

  protected override liveProperties(): Readonly<Record<string, () => unknown>> {
    const logon = this.#context.phase === 'complete' ? this.#context : undefined;
    const home = this.family.homeDomain ?? logon?.account?.homeDomain;
    return Object.assign({}, super.liveProperties(), {
      'domain.netbios.name': () => this.settings['domain.netbios.name'] ?? home?.netbiosName,
      'domain.dns.name': () => this.settings['domain.dns.name'] ?? home?.dnsName,
    });
  }

  /** Checks a credential with the authority, and returns the authority's account or throws. */
  protected verify(_credential: Credential): Promise<Account> {
    throw this.unsupported('check this kind of credential');
  }

  /** For `checkHealth`: a harmless call that reaches the authority, past any cache. It rejects if that fails. */
  protected probeAuthority(): Promise<unknown> | undefined {
    return undefined;
  }

  protected accept(_token: Uint8Array): Promise<TokenStep> {
    throw this.unsupported('accept tokens');
  }

  protected initiate(_token: Uint8Array | undefined): Promise<TokenStep> {
    throw this.unsupported('initiate a context');
  }

  protected findAccount(_name: string, _attrs: readonly string[] | undefined): Promise<Account> {
    throw this.unsupported('look accounts up');
  }

  /** The account that logged on, with the further attributes that the authority has of those asked for. */
  protected async addAttributes(account: Account, _attrs: readonly string[]): Promise<Account> {
    return account;
  }

  /** Default: the domain that `domain.netbios.name` and `domain.dns.name` describe. */
  protected async findDomain(
    name: string | undefined,
    _attrs: readonly string[] | undefined,
  ): Promise<Domain> {
    const netbiosName = this.settings['domain.netbios.name'];
    if (netbiosName === undefined) throw this.unsupported('tell its domain without domain.netbios.name');
    const domain = new Domain({ netbiosName, dnsName: this.settings['domain.dns.name'] });
    if (name === undefined || namesDomain(name, domain)) return domain;
    throw new SecurityProviderError('STATUS_ACCOUNT_NOT_FOUND', 'There is no such domain');
  }

  protected protect(_message: Uint8Array): Uint8Array {
    throw this.unsupported('wrap messages');
  }

  protected unprotect(_message: Uint8Array): Uint8Array {
    throw this.unsupported('unwrap messages');
  }

  /** The protection that the completed context has. */
  protected agreedFlag(_name: FlagName): boolean {
    return false;
  }

  /** Whether exporting would hand over live cipher state. */
  protected hasSessionKeys(): boolean {
    return false;
  }

  /** The provider's own part of exported state. Never a password; session keys only if `keys`. */
  protected saveMechanism(_keys: boolean): StateValue {
    return undefined;
  }

  protected restoreMechanism(_saved: StateValue): void {}

  /** Overwrites and drops this context's keys. */
  protected wipe(): void {}

  /** Tells one authority's state from another's. It comes from the configuration alone. */
  protected authorityName(): string {
    const { bindstr, 'domain.netbios.name': netbiosName, 'domain.dns.name': dnsName } = this.settings;
    return [bindstr, netbiosName, dnsName].join('|').toLowerCase();
  }

  protected unsupported(what: string): SecurityProviderError {
    return new SecurityProviderError('STATUS_UNSUPPORTED', `The ${this.name} provider cannot ${what}`);
  }

  /** Runs a call to the authority under a deadline. An unforeseen error counts as an outage. */
  protected async bounded<T>(call: () => Promise<T>): Promise<T> {
    try {
      return await withDeadline(
        call(),
        ATTEMPTS_PER_CALL * this.settings['authority.timeout'],
        'The authority',
      );
    } catch (cause) {
      throw SecurityProviderError.from(cause, 'STATUS_AUTHORITY_UNAVAILABLE', 'The authority failed');
    }
  }

  async #advance<Step extends TokenStep>(
    role: 'accepting' | 'initiating',
    run: () => Promise<Step>,
  ): Promise<Step> {
    const before = expectPhase(this.#context, 'fresh', role);
    const busy: Context = { phase: 'busy' };
    this.#context = busy;
    try {
      if ('expires' in before && before.expires <= this.now())
        throw invalidState('The handshake has expired');
      checkForkOptions(this.options);
      const step = await this.bounded(run);
      if (this.#context !== busy) throw invalidState('The context was disposed of');
      this.#context = this.#after(step, role);
      return step;
    } catch (error) {
      this.#end(this.#context === busy ? 'failed' : 'disposed');
      throw error;
    }
  }

  async #runOverride(credential: Credential, override: () => Promise<Account>): Promise<Account> {
    if (this.#inOverride || this.#inquiry?.credential === credential) return override();
    expectPhase(this.#context, 'fresh');
    const run = async () => {
      this.#inOverride = true;
      try {
        const answer = await override();
        const context = expectPhase(this.#context, 'fresh', 'complete');
        const logon = context.phase === 'complete' ? context : undefined;
        const account = requireAccount(this.name, answer === undefined ? logon?.account : answer);
        const suppliedName = logon?.suppliedName ?? credential.name;
        this.#context = this.#after({ complete: true, account, suppliedName }, 'accepting');
        return account;
      } catch (error) {
        this.#end(this.#context.phase === 'disposed' ? 'disposed' : 'failed');
        throw error;
      } finally {
        this.#inOverride = false;
      }
    };
    return this.options.nested ? run() : observeLogon(this, { credential }, run);
  }

  /** What an override sees after `super.authenticate` in the token loop, as it would outside it. */
  #provisional(): { account: Account; suppliedName: string } | undefined {
    const inquiry = this.#context.phase === 'busy' ? this.#inquiry : undefined;
    return inquiry?.account && { account: inquiry.account, suppliedName: inquiry.credential.name };
  }

  #after({ complete, account, suppliedName }: TokenStep, role: 'accepting' | 'initiating'): Context {
    if (!complete) return { phase: role, expires: this.now() + HANDSHAKE_LIFETIME_MS };
    if (role === 'accepting') requireAccount(this.name, account);
    const home = account?.homeDomain;
    // A ticket with no NetBIOS name has its realm in that place, which is not worth keeping for other forks.
    if (home && !this.family.homeDomain && !sameName(home.netbiosName, home.dnsName))
      this.family.homeDomain = home;
    return { phase: 'complete', expires: this.now() + this.settings['state.ttl'], account, suppliedName };
  }

  #end(phase: 'failed' | 'disposed'): void {
    this.#context = { phase };
    this.wipe();
  }
}
