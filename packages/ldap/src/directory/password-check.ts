import { hostname } from 'node:os';
import { PasswordCredential, SecurityProviderError, sameName } from '@secprov/core';
import { textsOf } from '../codec/attribute-values.js';
import { PasswordPolicyControl } from '../codec/password-messages.js';
import {
  bindError,
  protectedUserError,
  type Result,
  SubCode,
  subCodeOf,
  workstationError,
} from '../codec/results.js';
import type { Configuration } from '../configuration.js';
import type { Binders } from '../transport/binders.js';
import { KerberosFallback } from '../transport/kerberos-fallback.js';
import type { Pools } from '../transport/pools.js';
import type { Dialect, User } from './dialect.js';
import type { Entries } from './entries.js';
import { checkKerberosLogon, checkSealedLogon } from './sealed-logon.js';

/** [MS-DTYP] 2.4.2.4. */
const PROTECTED_USERS = 525;

type Verdict = Promise<SecurityProviderError | undefined>;

/** Checks users' passwords in the way that the configuration and the domain allow. */
export class PasswordCheck {
  readonly #configuration: Configuration;
  readonly #pools: Pools;
  readonly #entries: Entries;
  readonly #binders: Binders | undefined;
  /** That one user is protected says nothing of the next. */
  readonly #fallback = new KerberosFallback(({ reasonCode }) => reasonCode === 'NTLM_BLOCKED');

  constructor(configuration: Configuration, pools: Pools, entries: Entries, binders: Binders | undefined) {
    this.#configuration = configuration;
    this.#pools = pools;
    this.#entries = entries;
    this.#binders = binders;
  }

  /** Resolves with the reason to refuse the logon, if there is one. */
  verdict(user: User, password: string, dialect: Dialect): Verdict {
    const binders = this.#binders;
    if (!binders) return this.#bySimpleBind(user, password, dialect);
    const [name] = textsOf(user.entry, 'sAMAccountName');
    const { sid } = user;
    if (!name || !sid) {
      const message = 'service.acctname may not read sAMAccountName, which a logon without TLS needs';
      throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message);
    }
    return this.#fallback.run(
      async () => {
        const credential = new PasswordCredential(`${dialect.domain.netbiosName}\\${name}`, password);
        return explain(await checkSealedLogon(credential, sid, this.#pools, binders.ntlm), user, dialect);
      },
      async () =>
        (await checkKerberosLogon({ name, password, sid }, this.#pools, binders.kerberos)) ??
        this.#checkWorkstation(user),
    );
  }

  async #bySimpleBind(user: User, password: string, dialect: Dialect): Verdict {
    const policy = this.#configuration.isAds ? undefined : new PasswordPolicyControl();
    const result = await this.#pools.once('password', (connection) =>
      connection.bind(user.entry.dn, password, policy && [policy]),
    );
    return explain(result, user, dialect, policy?.error);
  }

  /** A KDC that is told no workstation may let the restriction pass. */
  async #checkWorkstation({ entry }: User): Verdict {
    const [listed] = textsOf(await this.#entries.read(entry.dn, ['userWorkstations']), 'userWorkstations');
    const own = this.#configuration.workstations.map(
      (name) => name ?? hostname().split('.')[0]?.slice(0, 15),
    );
    if (!listed || listed.split(',').some((each) => own.some((name) => sameName(name, each.trim()))))
      return undefined;
    return workstationError();
  }
}

async function explain(result: Result, user: User, dialect: Dialect, policyError?: number): Verdict {
  if (subCodeOf(result) === SubCode.restriction) {
    const found = await dialect.groupsOf(user).catch(() => undefined);
    const protectedUsers = `${dialect.domain.sid}-${PROTECTED_USERS}`;
    if ([...(found?.groups ?? [])].includes(protectedUsers)) return protectedUserError(result, true);
  }
  return bindError(result, policyError);
}
