import {
  type Account,
  checkExtendedProtection,
  type FlagName,
  MemoryReplayCache,
  SecurityProviderError,
  type StateValue,
  sameName,
  type TokenPlace,
  type TokenStep,
} from '@secprov/core';
import { describeVouched, type Mechanism, type MechanismHost } from '@secprov/domain';
import { acceptLayer } from './accept-layer.js';
import { acceptApRequest } from './acceptor.js';
import { peekTicket } from './ap-request.js';
import { naming, unusable } from './refusal.js';
import { checkFits } from './security-layer.js';
import type { ServiceKeys } from './service-keys.js';
import { getMic, isMicOf, unwrap, wipe, wrap } from './session.js';
import { keepTicket, type Ticket } from './ticket.js';
import type { KerberosSession } from './types.js';

/** The service that tickets are for. */
export interface KerberosService {
  readonly realm: string;
  readonly keys: ServiceKeys;
}

type KerberosSettings = Parameters<typeof checkExtendedProtection>[2] & {
  readonly 'domain.netbios.name'?: string | undefined;
  readonly 'kerberos.mappedRealms'?: readonly string[] | undefined;
  readonly 'kerberos.requirePac': boolean;
  readonly 'kerberos.skew': number;
  readonly 'replay.maxEntries'?: number | undefined;
};

/** What Kerberos needs of a provider. */
export interface KerberosHost extends MechanismHost<KerberosSettings> {
  service(): KerberosService | undefined;
  /** Gives the provider, and so any subclass, the last word on a logon. */
  verifyTicket(account: Account): Promise<Account>;
}

/** One Kerberos logon (RFC 4121), as acceptor. */
export class KerberosMechanism implements Mechanism {
  readonly #host: KerberosHost;
  #ticket: Ticket | undefined;

  constructor(host: KerberosHost) {
    this.#host = host;
  }

  async accept(token: Uint8Array): Promise<TokenStep> {
    if (this.#ticket?.sasl) return this.#agreeOnLayer(this.#ticket, token);
    const host = this.#host;
    const service = host.service();
    if (!service) throw host.unsupported('accept tickets');
    const settings = host.settings();
    const serviceNames = settings['bindings.targetSpns'];
    const accepted = await acceptApRequest(token, {
      keys: service.keys,
      checkRealm: (realm) => checkRealm(service, realm),
      now: host.now,
      skew: settings['kerberos.skew'],
      serviceNames: serviceNames?.length ? serviceNames : undefined,
      checkBindings: (claims) => checkExtendedProtection(claims, host.options.channelBindings, settings),
      replayCache: host.options.replayCache ?? this.#openReplayCache(),
      randomBytes: host.randomBytes,
    });
    try {
      this.#ticket = keepTicket(accepted, {
        realm: service.realm,
        requirePac: settings['kerberos.requirePac'],
        mappedRealms: settings['kerberos.mappedRealms'],
        integrity: host.wants('integrity'),
        confidentiality: host.wants('confidentiality'),
      });
    } catch (error) {
      throw naming(error, accepted.client);
    }
    const least = host.options.gssapiQop;
    if (!least) return { token: accepted.replyToken, complete: true };
    this.#ticket = { ...this.#ticket, sasl: { least, offered: 0 } };
    if (accepted.replyToken) return { token: accepted.replyToken, complete: false };
    return this.#agreeOnLayer(this.#ticket, new Uint8Array());
  }

  async initiate(): Promise<TokenStep> {
    throw this.#host.unsupported('initiate with a context that accepts');
  }

  /** It does not wait out an outage of the domain. */
  async conclude(): Promise<Pick<TokenStep, 'account' | 'suppliedName'>> {
    if (!this.#ticket?.user) return {};
    const host = this.#host;
    const { user } = this.#ticket;
    this.#ticket = { ...this.#ticket, user: undefined };
    try {
      const known = await host.authority()?.recall?.(user.groups ?? [], { sid: user.sid });
      const account = await host.verifyTicket(
        describeVouched(user, known, host.settings()['domain.netbios.name']),
      );
      return { account, suppliedName: `${account.domain}\\${account.name}` };
    } catch (error) {
      throw naming(error, user);
    }
  }

  checkAddressee(token: Uint8Array): void {
    const service = this.#host.service();
    if (service) checkRealm(service, peekTicket(token)?.realm);
  }

  placeToken(): TokenPlace {
    return { first: true };
  }

  /** A ticket hides its user, so its name is `@` and the realm that issued it. */
  peekName(token: Uint8Array): string | undefined {
    const realm = peekTicket(token)?.realm;
    return realm && `@${realm}`;
  }

  getMic(mechList: Uint8Array): Uint8Array {
    return getMic(this.#session(), mechList);
  }

  verifyMic(mechList: Uint8Array, mic: Uint8Array): boolean {
    return isMicOf(this.#session(), mechList, mic);
  }

  wrap(message: Uint8Array): Uint8Array {
    const session = this.#protection();
    if (this.#ticket) checkFits(this.#ticket, session, message.length);
    return wrap(session, message, this.agreedFlag('confidentiality'), this.#host.randomBytes);
  }

  unwrap(message: Uint8Array): Uint8Array {
    return unwrap(this.#protection(), message, this.agreedFlag('confidentiality'));
  }

  agreedFlag(name: FlagName): boolean {
    return (name === 'confidentiality' ? this.#ticket?.confidentiality : this.#ticket?.integrity) ?? false;
  }

  hasSessionKeys(): boolean {
    return this.#ticket?.session !== undefined && this.#ticket.integrity;
  }

  liveProperties(complete: boolean): Readonly<Record<string, () => unknown>> {
    const session = complete ? this.#ticket?.session : undefined;
    return { 'kerberos.sessionKey': () => session && Buffer.from(session.key) };
  }

  save(keys: boolean): StateValue {
    return this.#ticket && !keys ? { ...this.#ticket, session: undefined } : this.#ticket;
  }

  restore(saved: StateValue): void {
    const ticket = saved as Ticket;
    if (ticket.expires <= this.#host.now()) {
      throw new SecurityProviderError('STATUS_INVALID_STATE', 'The state has expired with its ticket');
    }
    this.#ticket = ticket;
  }

  wipe(): void {
    if (this.#ticket?.session) wipe(this.#ticket.session);
    this.#ticket &&= { ...this.#ticket, session: undefined };
  }

  #agreeOnLayer(ticket: Ticket, response: Uint8Array): TokenStep {
    const { next, token } = acceptLayer(ticket, this.#session(), response);
    this.#ticket = next;
    return { token, complete: !next.sasl };
  }

  #openReplayCache(): MemoryReplayCache {
    const slot = replaySlot(this.#host);
    slot.cache ??= new MemoryReplayCache({ maxEntries: this.#host.settings()['replay.maxEntries'] });
    return slot.cache;
  }

  #protection(): KerberosSession {
    if (!this.#ticket?.integrity) throw this.#host.unsupported('protect messages: that was not agreed');
    return this.#session();
  }

  #session(): KerberosSession {
    if (this.#ticket?.session) return this.#ticket.session;
    throw new SecurityProviderError('STATUS_INVALID_STATE', 'This state has no session keys');
  }
}

/** The cache that a provider without the `replayCache` option has, from its first ticket on. */
export function ownReplayCache(host: MechanismHost<unknown>): MemoryReplayCache | undefined {
  return replaySlot(host).cache;
}

function replaySlot(host: MechanismHost<unknown>): { cache?: MemoryReplayCache } {
  return host.shared('kerberos.replays', () => ({}));
}

/** One provider is one authority, whatever else its keytab holds. */
function checkRealm(service: KerberosService, realm: string | undefined): void {
  if (realm === undefined || sameName(realm, service.realm)) return;
  throw unusable(
    `The Kerberos ticket is for another service, in the realm ${JSON.stringify(realm.slice(0, 255))}: ours is ${service.realm}`,
  );
}
