import {
  ByteBuffer,
  type FlagName,
  hashChannelBindings,
  SecurityProviderError,
  type StateValue,
  type TokenStep,
} from '@secprov/core';
import type { MechanismHost } from '@secprov/domain';
import type { ServiceTicket } from '../client/service-ticket.js';
import { BLOCK } from '../crypto/aes-cts.js';
import { requireEncryptionType } from '../crypto/encryption-types.js';
import { Key } from '../crypto/key.js';
import { encodeGssChecksum } from '../gss-checksum.js';
import { refused } from '../refusal.js';
import { checkFits, chooseLayer, type Layer } from '../security-layer.js';
import { getMic, isMicOf, unwrap, wipe, wrap } from '../session.js';
import type { KerberosSession } from '../types.js';
import { encodeApRequest, timeOfSkewError, verifyApReply } from './ap-exchange.js';

/** Exported as it stands, so these names are part of the state format. The ticket is never among them. */
type Logon = {
  readonly version: 1;
  readonly name: string;
  readonly expires: number;
  readonly layer: Layer;
  readonly session: KerberosSession | undefined;
  /** Until the server has proved itself: what its reply must match, and the ticket's session key. */
  readonly sent: { readonly ctime: number; readonly cusec: number; readonly key: Uint8Array } | undefined;
  /** SASL's GSSAPI: the least layer, until one is agreed. */
  readonly least: MechanismHost<unknown>['options']['gssapiQop'];
};

/** One Kerberos logon (RFC 4121), as initiator. It is complete only once the server has proved itself. */
export class KerberosInitiator {
  readonly #host: MechanismHost<unknown>;
  #logon: Logon | undefined;

  constructor(host: MechanismHost<unknown>) {
    this.#host = host;
  }

  /** The first token. */
  present({ client, ticket, key, expires, clockOffset }: ServiceTicket): Uint8Array {
    const host = this.#host;
    const { channelBindings, gssapiQop: least } = host.options;
    // GSSAPI chooses its layer later, so its context must be able to give any.
    const wants = (flag: FlagName) => least !== undefined || host.wants(flag);
    const layer = { integrity: wants('integrity'), confidentiality: wants('confidentiality') };
    const { etype, keyBytes } = key.type;
    const random = new ByteBuffer(host.randomBytes(BLOCK + keyBytes + 4));
    const subkey = Uint8Array.from(random.readBytes(keyBytes));
    // 30 bits, for peers that take the number as signed.
    const sequence = random.readUint32BE() >>> 2;
    const now = Math.floor(host.now() + clockOffset);
    // RFC 4120 3.2.2: a server may tell authenticators apart by their time alone, and our clock has no microseconds.
    const counter = host.shared('kerberos.microseconds', () => ({ next: sequence }));
    const time = { ctime: now - (now % 1000), cusec: (now % 1000) * 1000 + (counter.next++ % 1000) };
    const token = encodeApRequest({
      client,
      ticket,
      key,
      checksum: encodeGssChecksum(layer, channelBindings && hashChannelBindings(channelBindings)),
      bound: Boolean(channelBindings),
      ctime: time.ctime,
      cusec: time.cusec,
      subkey,
      sequence,
      confounder: random.readBytes(BLOCK),
    });
    random.toBytes().fill(0);
    this.#logon = {
      version: 1,
      name: `${client.name}@${client.realm}`,
      expires,
      layer,
      session: {
        etype,
        key: subkey,
        acceptorSubkey: false,
        sendSequence: sequence,
        receiveSequence: 0,
        initiator: true,
      },
      sent: { ctime: time.ctime, cusec: time.cusec, key: key.copyBytes() },
      least,
    };
    return token;
  }

  /**
   * [MS-KILE] 3.2.5.8: the ticket again, with the time in a server's skew error. Undefined for any other token.
   * Anybody can send such an error, so its time serves this one token, and only before the ticket's end.
   */
  async presentAgain(
    error: Uint8Array,
    getTicket: () => Promise<ServiceTicket>,
  ): Promise<Uint8Array | undefined> {
    const serverTime = timeOfSkewError(error);
    if (serverTime === undefined) return undefined;
    const ticket = await getTicket();
    if (serverTime < 0 || serverTime >= ticket.expires + ticket.clockOffset) return undefined;
    this.wipe();
    return this.present({ ...ticket, clockOffset: serverTime - this.#host.now() });
  }

  /** Takes the server's proof, and then in GSSAPI its offer of layers. */
  proceed(token: Uint8Array | undefined): TokenStep {
    const logon = this.#logon;
    if (!logon?.session) throw noKeys();
    const { session, sent, least, name: suppliedName } = logon;
    if (!token) throw refused('The server did not prove who it is: its Kerberos reply is missing');
    if (sent) {
      this.#logon = { ...logon, session: verified(session, sent, token), sent: undefined };
      // RFC 4752 3.1: an empty response asks for the offer.
      return least ? { token: new Uint8Array(), complete: false } : { complete: true, suppliedName };
    }
    if (!least) throw refused('The Kerberos logon has finished');
    const { choice, layer } = chooseLayer(unwrap(session, token), least);
    this.#logon = { ...logon, layer, least: undefined };
    return { token: wrap(session, choice, false), complete: true, suppliedName };
  }

  getMic(mechList: Uint8Array): Uint8Array {
    return getMic(this.#established().session, mechList);
  }

  verifyMic(mechList: Uint8Array, mic: Uint8Array): boolean {
    return isMicOf(this.#established().session, mechList, mic);
  }

  wrap(message: Uint8Array): Uint8Array {
    const { session, layer } = this.#protection();
    checkFits(layer, session, message.length);
    return wrap(session, message, layer.confidentiality, this.#host.randomBytes);
  }

  unwrap(message: Uint8Array): Uint8Array {
    const { session, layer } = this.#protection();
    return unwrap(session, message, layer.confidentiality);
  }

  agreedFlag(name: FlagName): boolean {
    return this.#logon?.layer[name === 'confidentiality' ? name : 'integrity'] ?? false;
  }

  hasSessionKeys(): boolean {
    return this.#logon?.session !== undefined && this.#logon.layer.integrity;
  }

  liveProperties(complete: boolean): Readonly<Record<string, () => unknown>> {
    const session = complete ? this.#logon?.session : undefined;
    return { 'kerberos.sessionKey': () => session && Buffer.from(session.key) };
  }

  save(keys: boolean): StateValue {
    return this.#logon && !keys ? { ...this.#logon, session: undefined, sent: undefined } : this.#logon;
  }

  restore(saved: StateValue): void {
    const logon = saved as Logon;
    const invalid = (message: string) => new SecurityProviderError('STATUS_INVALID_STATE', message);
    if (logon.version !== 1) throw invalid('The state comes from a later version');
    if (logon.expires <= this.#host.now()) throw invalid('The state has expired with its ticket');
    this.#logon = logon;
  }

  wipe(): void {
    if (this.#logon?.session) wipe(this.#logon.session);
    this.#logon?.sent?.key.fill(0);
    this.#logon &&= { ...this.#logon, session: undefined, sent: undefined };
  }

  #protection(): { session: KerberosSession; layer: Layer } {
    if (!this.agreedFlag('integrity')) throw this.#host.unsupported('protect messages: that was not agreed');
    return this.#established();
  }

  #established(): { session: KerberosSession; layer: Layer } {
    const logon = this.#logon;
    if (!logon?.session || logon.sent) throw noKeys();
    return { session: logon.session, layer: logon.layer };
  }
}

/** RFC 4121 2: the server's subkey, if it gives one, replaces ours. */
function verified(
  ours: KerberosSession,
  sent: NonNullable<Logon['sent']>,
  token: Uint8Array,
): KerberosSession {
  const key = new Key(requireEncryptionType(ours.etype, 'Kerberos session key'), sent.key);
  const { subkey, sequence: receiveSequence } = verifyApReply(token, key, sent);
  sent.key.fill(0);
  if (!subkey) return { ...ours, receiveSequence };
  const { etype } = new Key(requireEncryptionType(subkey.type, "server's Kerberos subkey"), subkey.bytes)
    .type;
  const session = {
    ...ours,
    etype,
    key: Uint8Array.from(subkey.bytes),
    acceptorSubkey: true,
    receiveSequence,
  };
  subkey.bytes.fill(0);
  wipe(ours);
  return session;
}

function noKeys(): SecurityProviderError {
  return new SecurityProviderError('STATUS_INVALID_STATE', 'This state has no session keys');
}
