import { setMaxListeners } from 'node:events';
import {
  ConfigurationError,
  type DnsClient,
  foldName,
  type LocationSettings,
  Log,
  locationSchema,
  PropertySet,
  parseBindString,
  SecurityProviderError,
  sameName,
  withDeadline,
} from '@secprov/core';
import { quoted } from '../refusal.js';
import { KdcCode, KdcError } from './kdc-error.js';
import { type Kdc, KdcList, type KdcListOptions, type KdcName } from './kdc-list.js';
import { decodeKdcReply } from './replies.js';
import { type KdcTransport, tcpTransport } from './transport.js';

const MAX_REALMS = 32;
const LDAP_PORTS = [389, 636, 3268, 3269];
/** A KDC can name any realm in a referral, and the name goes into DNS queries and messages. */
const DNS_NAME = /^[\p{L}\d_][\p{L}\d_.-]{0,252}$/u;

export interface KdcRouterOptions {
  /** The home realm's domain, or its KDCs as `host` or `host:port`. Other realms are found in DNS. */
  readonly bindstr?: string | undefined;
  /** The realm that `bindstr` serves. Default: what its servers or DNS say, or else the client's. */
  readonly realm?: string | undefined;
  readonly settings?: LocationSettings | undefined;
  /** Milliseconds for one request, over all of a realm's KDCs. Default: 5000. */
  readonly timeout?: number | undefined;
  readonly log?: Log | undefined;
  readonly dns?: DnsClient | undefined;
  readonly now?: (() => number) | undefined;
}

/** What is known of a realm before any KDC has been asked. */
export interface RealmInfo extends Pick<Kdc, 'netbiosDomain' | 'isController'> {
  readonly realm: string;
}

const unavailable = (message: string) => new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', message);

/** Finds each realm's KDCs, and fails over between them. It holds no secret, so clients can share one. */
export class KdcRouter {
  readonly now: () => number;
  readonly log: Log;
  readonly #options: KdcListOptions;
  readonly #home: readonly KdcList[];
  readonly #realm: string | undefined;
  /** The realms that `bindstr` is taken to serve. */
  readonly #homeRealms = new Set<string>();
  readonly #others = new Map<string, KdcList>();
  readonly #closing = new AbortController();

  /** Nothing is contacted yet. */
  constructor({ bindstr, realm, settings, timeout = 5000, log, dns, now }: KdcRouterOptions = {}) {
    this.now = now ?? Date.now;
    this.log = log ?? new Log(0);
    this.#realm = realm?.toUpperCase();
    this.#options = {
      settings: settings ?? locationSchema.read(PropertySet.from()),
      timeout,
      dns,
      log: this.log,
      now: this.now,
    };
    this.#home = (bindstr ? namesIn(bindstr) : []).map((name) => new KdcList(name, this.#options));
    if (this.#realm) this.#homeRealms.add(foldName(this.#realm));
    setMaxListeners(0, this.#closing.signal);
  }

  /** The realm of `bindstr`, if there is one. Where its servers do not tell, they are taken to serve `assumed`. */
  async home(assumed: string | undefined): Promise<RealmInfo | undefined> {
    if (this.#home.length === 0) return this.#realm === undefined ? undefined : this.find(this.#realm);
    const kdcs = (await this.#locate(this.#home)).map(({ kdc }) => kdc);
    const told = kdcs.find(
      (kdc) => kdc.realm !== undefined && (!this.#realm || sameName(kdc.realm, this.#realm)),
    );
    const realm = this.#realm ?? told?.realm ?? assumed;
    if (realm === undefined) return undefined;
    if (this.#homeRealms.size < MAX_REALMS) this.#homeRealms.add(foldName(realm));
    return { ...told, realm };
  }

  /** Undefined if DNS lists no KDC for `realm`. */
  async find(realm: string): Promise<RealmInfo | undefined> {
    const [first] = await this.#locate(this.#listsFor(realm));
    return first && { ...first.kdc, realm };
  }

  /**
   * Asks one KDC of `realm` after another until one answers. `again` reaches that one alone: a proof of a
   * password goes there, since a KDC that gives no answer may still have counted it.
   */
  async send(realm: string, request: Uint8Array): Promise<{ reply: Uint8Array; again: KdcTransport }> {
    const { timeout } = this.#options;
    const kdcs = await this.#locate(this.#listsFor(realm));
    const deadline = performance.now() + timeout;
    let failure: unknown;
    for (const [index, { kdc, list }] of kdcs.entries()) {
      const left = Math.floor(deadline - performance.now());
      if (left <= 0 || this.#closing.signal.aborted) break;
      try {
        const reply = await this.#ask(
          list,
          kdc,
          request,
          index < kdcs.length - 1 ? Math.ceil(left / 2) : left,
        );
        return { reply, again: (next) => this.#ask(list, kdc, next, timeout) };
      } catch (error) {
        failure = error;
      }
    }
    throw (
      failure ??
      unavailable(`DNS lists no KDC for the realm ${quoted(realm)}: check the name, or set bindstr`)
    );
  }

  /** Calls in flight, and later ones, fail. */
  close(): void {
    this.#closing.abort();
    for (const list of [...this.#home, ...this.#others.values()]) list.close();
  }

  async #ask(list: KdcList, kdc: Kdc, request: Uint8Array, timeout: number): Promise<Uint8Array> {
    try {
      const bytes = await tcpTransport(kdc.address, timeout, kdc.port, this.#closing.signal)(request);
      const reply = decodeKdcReply(bytes);
      if (reply.kind === 'error' && reply.code === KdcCode.SVC_UNAVAILABLE) throw new KdcError(reply);
      list.report(kdc, true);
      return bytes;
    } catch (error) {
      // Active Directory also says that it is unavailable when a trust is down, and any client can name one.
      if (error instanceof KdcError) throw error;
      list.report(kdc, false);
      if (!this.#closing.signal.aborted) this.log.warn({ err: error, host: kdc.host }, 'A KDC failed');
      if (error instanceof SecurityProviderError && error.code === 'STATUS_AUTHORITY_UNAVAILABLE')
        throw error;
      throw unavailable(`The server at ${kdc.address}, port ${kdc.port}, does not answer as a KDC does`);
    }
  }

  async #locate(lists: readonly KdcList[]): Promise<{ kdc: Kdc; list: KdcList }[]> {
    if (this.#closing.signal.aborted) throw unavailable('The Kerberos client is closed');
    const answers = await Promise.allSettled(
      lists.map(async (list) => {
        const kdcs = await withDeadline(list.locate(), this.#options.timeout, 'The search for a KDC');
        return kdcs.map((kdc) => ({ kdc, list }));
      }),
    );
    const found = answers.flatMap((each) => (each.status === 'fulfilled' ? each.value : []));
    const failure = answers.find((each) => each.status === 'rejected');
    if (found.length === 0 && failure) throw failure.reason;
    return found.sort((a, b) => a.list.failedAt - b.list.failedAt);
  }

  #listsFor(realm: string): readonly KdcList[] {
    const key = foldName(realm);
    if (this.#home.length > 0 && this.#homeRealms.has(key)) return this.#home;
    if (!DNS_NAME.test(realm)) return [];
    const settings = { ...this.#options.settings, 'authority.dns.names.resolve': true };
    const list =
      this.#others.get(key) ??
      new KdcList({ name: realm.toLowerCase(), written: false }, { ...this.#options, settings });
    this.#others.delete(key);
    this.#others.set(key, list);
    for (const [oldest, unused] of this.#others) {
      if (this.#others.size <= MAX_REALMS) break;
      this.#others.delete(oldest);
      unused.close();
    }
    return [list];
  }
}

/** The port of an LDAP server says nothing of its KDC. */
function namesIn(bindstr: string): KdcName[] {
  try {
    const isLdap = (port = 0) => LDAP_PORTS.includes(port) || /ldaps?:\/\//i.test(bindstr);
    return parseBindString(bindstr).targets.map(({ name, port }) => ({
      name: name.replace(/\.$/, ''),
      port: isLdap(port) ? undefined : port,
      written: true,
    }));
  } catch (cause) {
    throw new ConfigurationError([{ key: 'bindstr', message: (cause as Error).message }], { cause });
  }
}
