import {
  dnsNameOf,
  type KeytabCredential,
  PasswordCredential,
  parseName,
  SecurityProviderError,
  strayCharacters,
} from '@secprov/core';
import { bindError, protectedUserError, type Result, SubCode, subCodeOf } from '../codec/results.js';
import type { Binders } from './binders.js';
import { type Connection, ConnectionLost } from './connection.js';
import type { Environment } from './environment.js';
import { KerberosFallback } from './kerberos-fallback.js';
import { isOtherKind, notActiveDirectory, readRoot } from './root-entry.js';

const FIRST_WAIT_MS = 60_000;
const LONGEST_WAIT_MS = 3_600_000;

/** Binds connections as the service account, without locking it out when its password is wrong. */
export class ServiceLogon {
  readonly #credential: PasswordCredential | KeytabCredential;
  readonly #environment: Environment;
  readonly #binders: Binders | undefined;
  readonly #fallback = new KerberosFallback(() => true);
  readonly #isAds: boolean;
  #trial: Promise<void> | undefined;
  #refusal: { readonly error: Error; readonly wait: number; readonly until: number } | undefined;

  /** Without `binders`, the bind is a simple one. */
  constructor(
    credential: PasswordCredential | KeytabCredential,
    isAds: boolean,
    environment: Environment,
    binders: Binders | undefined,
  ) {
    this.#isAds = isAds;
    this.#binders = binders;
    this.#credential = credential;
    this.#environment = environment;
  }

  /** Throws the last refusal until it is time to try again. */
  checkBackOff(): void {
    if (this.#refusal && this.#environment.now() < this.#refusal.until) throw this.#refusal.error;
  }

  /** Of the connections that open together, one tries the password and the others wait for its outcome. */
  async bind(connection: Connection): Promise<void> {
    if (this.#trial !== undefined) return this.#trial.then(() => this.#send(connection));
    this.#trial = this.#send(connection).finally(() => {
      this.#trial = undefined;
    });
    return this.#trial;
  }

  async #send(connection: Connection): Promise<void> {
    this.checkBackOff();
    const refusal = await this.#tryCredential(connection).catch(async (error: unknown) => {
      throw (await this.#wrongKind(connection)) ?? error;
    });
    if (!refusal) {
      this.#refusal = undefined;
      return;
    }
    const error = (await this.#wrongKind(connection)) ?? this.#explain(connection, refusal);
    const wait = Math.min(this.#refusal ? 2 * this.#refusal.wait : FIRST_WAIT_MS, LONGEST_WAIT_MS);
    this.#refusal = { error, wait, until: this.#environment.now() + wait };
    this.#environment.log.error({ err: error, retryInMs: wait }, 'The LDAP service account was refused');
    throw error;
  }

  /** Resolves with the verdict against the account, if there is one. Any other failure is thrown. */
  async #tryCredential(connection: Connection): Promise<SecurityProviderError | undefined> {
    const credential = this.#credential;
    const [ntlm] = this.#binders?.ntlm ?? [];
    const byKerberos = async () => {
      if (!this.#binders) throw new SecurityProviderError('STATUS_INVALID_STATE', 'A keytab needs sealing');
      const result = await this.#binders.kerberos.sealAsService(connection, credential);
      return result instanceof SecurityProviderError ? result : verdictOf(connection, result);
    };
    if (!(credential instanceof PasswordCredential)) return byKerberos();
    if (!ntlm)
      return verdictOf(
        connection,
        await connection.bind(await this.#bindName(connection), credential.getPassword()),
      );
    const byNtlm = async () => {
      const verdict = verdictOf(connection, await ntlm.seal(connection, credential));
      const reasonCode = verdict?.reasonCode;
      if (reasonCode) this.#environment.log.info({ reasonCode }, 'The LDAP service account may not use NTLM');
      return verdict;
    };
    return this.#fallback.run(byNtlm, byKerberos);
  }

  /** [MS-ADTS] 5.1.1.1.1: a simple bind takes neither `bob` nor `corp.test\bob`, both of which NTLM takes. */
  async #bindName(connection: Connection): Promise<string> {
    const text = this.#credential.name;
    if (!this.#isAds || /[=/]|^\{|^S-1-/.test(text)) return text;
    const { form, name, domain } = parseName(text);
    if (form === 'backslash' && domain?.includes('.')) return `${name}@${domain}`;
    if (form !== 'bare') return text;
    const [context] =
      (await readRoot(connection, ['defaultNamingContext'])).get('defaultnamingcontext') ?? [];
    const dnsName = dnsNameOf(context?.toString() ?? '');
    return dnsName === undefined ? text : `${name}@${dnsName}`;
  }

  /** Other servers refuse the binds of Active Directory in many ways, of which one reads as a wrong password. */
  async #wrongKind(connection: Connection): Promise<SecurityProviderError | undefined> {
    return this.#isAds && (await isOtherKind(connection)) ? notActiveDirectory(connection.server) : undefined;
  }

  #explain({ server }: Connection, refusal: SecurityProviderError): SecurityProviderError {
    const { code, reasonCode, authorityStatus } = refusal;
    const password =
      this.#credential instanceof PasswordCredential ? this.#credential.getPassword() : undefined;
    const stray = reasonCode || password === undefined ? undefined : strayCharacters(password);
    const note = stray ? `The password ${stray}. ` : '';
    const cause = new SecurityProviderError(code, note + refusal.message, { reasonCode });
    const secret = password === undefined ? 'kerberos.keytab.path' : 'service.password';
    const advice = reasonCode ? '' : `: check service.acctname and ${secret}`;
    return new SecurityProviderError(
      'STATUS_INVALID_CONFIGURATION',
      `${server} refuses the service account${advice}. ${cause.message}`,
      { authorityStatus, reasonCode, cause },
    );
  }
}

function verdictOf({ server }: Connection, result: Result): SecurityProviderError | undefined {
  if (subCodeOf(result) === SubCode.restriction) return protectedUserError(result, false);
  const error = bindError(result);
  if (error?.code === 'STATUS_AUTHORITY_UNAVAILABLE') throw new ConnectionLost(server, error.message, error);
  if (error?.code === 'STATUS_INVALID_CONFIGURATION') throw error;
  return error;
}
