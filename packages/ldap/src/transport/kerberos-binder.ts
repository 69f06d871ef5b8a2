import {
  dnsNameOf,
  type KeytabCredential,
  PasswordCredential,
  type SecurityProvider,
  SecurityProviderError,
  sameName,
} from '@secprov/core';
import { KdcRouter, KerberosClient, type ServiceTicket } from '@secprov/kerberos';
import { SpnegoSecurityProvider } from '@secprov/spnego';
import type { Result } from '../codec/results.js';
import type { Configuration } from '../configuration.js';
import type { Connection } from './connection.js';
import { type ControllerName, checkDomain, readControllerName } from './controller-name.js';
import type { Environment } from './environment.js';
import { exchangeKerberos, kdcVerdict } from './kerberos-bind.js';
import { KerberosFailure } from './kerberos-fallback.js';
import { bindAndSeal, bindInside, type SealedBind } from './sealed-bind.js';

/** A bind's result, or else the KDC's verdict against the account. */
type Outcome<T> = Promise<T | SecurityProviderError>;

/** The binds of one logon, which share one use of the password. */
export interface UserBinds {
  askInside(sealed: Connection): Outcome<Result>;
  /** Only after `askInside`. */
  seal(fresh: Connection): Outcome<SealedBind>;
  close(): void;
}

interface Realm {
  readonly domain: string;
  readonly router: KdcRouter;
  service?: KerberosClient | undefined;
}

/** SASL binds with Kerberos inside SPNEGO, for Active Directory without TLS. Nothing is opened until one is made. */
export class KerberosBinder {
  readonly #configuration: Configuration;
  readonly #environment: Environment;
  #spnego: SecurityProvider | undefined;
  #realm: Realm | undefined;
  #closed = false;

  constructor(configuration: Configuration, environment: Environment) {
    this.#configuration = configuration;
    this.#environment = environment;
  }

  async sealAsService(
    connection: Connection,
    credential: PasswordCredential | KeytabCredential,
  ): Outcome<SealedBind> {
    const name = await readControllerName(connection);
    const realm = this.#realmOf(name);
    realm.service ??= new KerberosClient(credential, { router: realm.router });
    const client = realm.service;
    const ticket = await client.ticketFor(inRealm(name)).catch(kdcVerdict);
    if (ticket instanceof SecurityProviderError) {
      // The caller decides when to try again. This client would wait for an hour.
      realm.service = undefined;
      return ticket;
    }
    // The account's realm is sure: its KDC has shown that it knows our key.
    const { settings, base, targets } = this.#configuration;
    const written = [settings['domain.dns.name'], dnsNameOf(base ?? ''), ...targets.map((each) => each.name)];
    checkDomain(name, [ticket.client.realm, ...written]);
    return bindAndSeal(connection, this.#fork(name, ticket), exchangeKerberos).catch((error: unknown) => {
      client.forget(inRealm(name));
      throw error;
    });
  }

  /** `account` is a `sAMAccountName` in the domain of the controller that is asked. */
  forUser(account: string, password: string): UserBinds {
    let client: KerberosClient | undefined;
    let domain: string | undefined;
    const bind = async <T>(
      connection: Connection,
      how: (...args: Parameters<typeof bindInside>) => Promise<T>,
    ) => {
      const name = await readControllerName(connection);
      domain ??= name.domain;
      checkDomain(name, [domain]);
      client ??= new KerberosClient(new PasswordCredential(`${domain}\\${account}`, password), {
        router: this.#realmOf(name).router,
      });
      const ticket = await client.ticketFor(inRealm(name)).catch(kdcVerdict);
      if (ticket instanceof SecurityProviderError) return ticket;
      checkClient(ticket.client, account, domain);
      return how(connection, this.#fork(name, ticket), exchangeKerberos);
    };
    return {
      askInside: (sealed) => bind(sealed, bindInside),
      seal: (fresh) => bind(fresh, bindAndSeal),
      close: () => client?.close(),
    };
  }

  close(): void {
    this.#closed = true;
    this.#dropRealm();
  }

  /** The KDCs are the controllers of `bindstr`, whatever its LDAP ports. */
  #realmOf({ domain }: ControllerName): Realm {
    if (this.#closed) throw new SecurityProviderError('STATUS_INVALID_STATE', 'The provider is closed');
    if (this.#realm && sameName(this.#realm.domain, domain)) return this.#realm;
    this.#dropRealm();
    const { settings, targets } = this.#configuration;
    const bindstr = targets.map(({ name }) => (name.includes(':') ? `[${name}]` : name)).join(',');
    const timeout = settings['authority.timeout'];
    const router = new KdcRouter({ ...this.#environment, bindstr, realm: domain, settings, timeout });
    this.#realm = { domain, router };
    return this.#realm;
  }

  #dropRealm(): void {
    this.#realm?.service?.close();
    this.#realm?.router.close();
    this.#realm = undefined;
  }

  #fork({ spn }: ControllerName, ticket: ServiceTicket): SecurityProvider {
    const credential = { ticketFor: async () => ticket };
    this.#spnego ??= new SpnegoSecurityProvider(
      { 'log.level': 0, 'spnego.mechanisms': 'kerberos' },
      { now: this.#environment.now, credential },
    );
    return this.#spnego.fork({ credential, targetName: spn });
  }
}

const inRealm = ({ spn, domain }: ControllerName) => `${spn}@${domain.toUpperCase()}`;

/**
 * A false KDC could hand over a true ticket of its owner's. The controller takes a ticket only with an
 * authenticator in the same name (RFC 4120 3.2.3), and ours has the name that is checked here.
 */
export function checkClient({ name, realm }: ServiceTicket['client'], account: string, domain: string): void {
  if (sameName(name.replace(/\\(.)/g, '$1'), account) && sameName(realm, domain)) return;
  throw new KerberosFailure('STATUS_AUTHORITY_UNAVAILABLE', 'the KDC gave a ticket of another account');
}
