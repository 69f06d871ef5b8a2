import { type Account, BaseSecurityProvider, PropertySet } from '@secprov/core';
import type { Attempt } from '../audit.js';
import type { Configuration } from '../configuration.js';
import { Gate } from '../gate.js';
import { type Logon, logonOf } from '../logon/logon.js';
import { type Admitted, Logons } from '../logon/logons.js';
import { FORM } from '../logon/schemes.js';
import { GroupRules } from '../policy/group-rules.js';
import type { Exchange } from '../request/exchange.js';
import { resolveFor, type TestUserOptions, testAccount } from './test-account.js';

export interface TestUser extends TestUserOptions {
  readonly name: string;
}

/** A gate with the application's own rules and hooks, at which this user logs on and no authority is asked. */
export async function testGate(real: Configuration, user: TestUser): Promise<Gate> {
  const home = real.provider.getProperty('domain.netbios.name');
  const account = testAccount(user.name, user, typeof home === 'string' ? home : undefined);
  const provider = new TestProvider(account, user.name, real.provider.getProperty('account.canonicalForm'));
  await provider.acceptSecContext(Uint8Array.of(1));
  const logon = await logonOf(provider, user.scheme ?? real.schemes.names[0] ?? FORM);
  const config = { ...real, groups: new GroupRules(provider, real.log) };
  return new Gate(config, PropertySet.from({}), new TestLogons(config, logon));
}

class TestProvider extends BaseSecurityProvider {
  readonly name = 'test';
  readonly #account: Account;
  readonly #suppliedName: string;

  constructor(account: Account, suppliedName: string, canonicalForm: unknown) {
    super({ 'log.level': 0, 'account.canonicalForm': canonicalForm, 'domain.netbios.name': account.domain });
    this.#account = account;
    this.#suppliedName = suppliedName;
  }

  async resolveGroup(name: string): Promise<string> {
    return resolveFor(this.#account, name);
  }

  protected override async accept() {
    return { complete: true, account: this.#account, suppliedName: this.#suppliedName };
  }
}

/** Each request is a logon, which is put in no session: one cookie jar may serve several users. */
class TestLogons extends Logons {
  readonly #config: Configuration;
  readonly #logon: Logon;

  constructor(config: Configuration, logon: Logon) {
    super(config);
    this.#config = config;
    this.#logon = logon;
  }

  override async bySession(): Promise<Logon> {
    return this.#logon;
  }

  override async byHeader(exchange: Exchange, attempt: Attempt): Promise<Admitted> {
    const { groups, rule, audit } = this.#config;
    const { user } = this.#logon;
    attempt.user = user;
    await groups.check(user, rule);
    await audit.logon(exchange, user);
    return { ...this.#logon, headers: {} };
  }
}
