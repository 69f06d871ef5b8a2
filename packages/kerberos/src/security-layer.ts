// RFC 4752 3.1 to 3.3: the round in which the two sides of SASL's GSSAPI agree on a security layer.
import { isUtf8 } from 'node:buffer';
import { type ForkOptions, SecurityProviderError } from '@secprov/core';
import { requireEncryptionType } from './crypto/encryption-types.js';
import { malformed } from './der/index.js';
import type { KerberosSession } from './types.js';

type Qop = NonNullable<ForkOptions['gssapiQop']>;

/** Exported as it stands, so these names are part of the state format. */
export type Layer = {
  readonly integrity: boolean;
  readonly confidentiality: boolean;
  /** The largest wrapped message that the peer takes, if it named one. */
  readonly maxBytes?: number | undefined;
};

const BITS = { auth: 1, 'auth-int': 2, 'auth-conf': 4 } as const;
const MAX_BUFFER = 0xff_ffff;
const MAX_IDENTITY_BYTES = 1024;

/** The server's bit mask: the layers that it can give, from `least` up. */
export function layersFrom(least: Qop, can: Layer): number {
  const able =
    BITS.auth | (can.integrity ? BITS['auth-int'] : 0) | (can.confidentiality ? BITS['auth-conf'] : 0);
  const layers = able & -BITS[least];
  if (layers === 0) throw tooWeak(least);
  return layers;
}

/** An offer or a choice. Without a layer, the size must be zero. */
export function encodeLayers(layers: number): Buffer {
  const message = Buffer.of(layers, 0, 0, 0);
  if (layers !== BITS.auth) message.writeUIntBE(MAX_BUFFER, 1, 3);
  return message;
}

/** The client takes the least layer on offer that will do. */
export function chooseLayer(offer: Uint8Array, least: Qop): { choice: Buffer; layer: Layer } {
  if (offer.length !== 4) throw malformed('the offer of security layers is not four bytes');
  const bit = Object.values(BITS).find((each) => each >= BITS[least] && each & (offer[0] ?? 0));
  if (!bit) throw tooWeak(least);
  return { choice: encodeLayers(bit), layer: layerOf(bit, offer) };
}

/** The server's reading of the choice. `identity` is whom the client wants to act as, or empty. */
export function readChoice(choice: Uint8Array, offered: number): { layer: Layer; identity: string } {
  const identity = choice.subarray(4);
  if (choice.length < 4 || identity.length > MAX_IDENTITY_BYTES || !isUtf8(identity))
    throw malformed('the choice of a security layer cannot be read');
  const bit = Object.values(BITS).find((each) => each === choice[0] && each & offered);
  if (!bit) throw malformed('the client chose a security layer that was not offered');
  // Some clients end the name as C does.
  return { layer: layerOf(bit, choice), identity: Buffer.from(identity).toString().replace(/\0$/, '') };
}

/** Asked before wrapping, so that a refusal uses up no sequence number. */
export function checkFits(
  { maxBytes, confidentiality }: Layer,
  { etype }: KerberosSession,
  length: number,
): void {
  if (!maxBytes) return;
  // RFC 4121 4.2.4: a header and a checksum, and when sealed a confounder and the header again.
  const most =
    maxBytes - (confidentiality ? 48 : 16) - requireEncryptionType(etype, 'Kerberos context').macBytes;
  if (length > most)
    throw new SecurityProviderError('STATUS_UNSUPPORTED', `The peer takes messages of at most ${most} bytes`);
}

function layerOf(bit: number, message: Uint8Array): Layer {
  const maxBytes = Buffer.from(message).readUIntBE(1, 3);
  return { integrity: bit !== BITS.auth, confidentiality: bit === BITS['auth-conf'], maxBytes };
}

function tooWeak(least: Qop): SecurityProviderError {
  return new SecurityProviderError(
    'STATUS_UNSUPPORTED',
    `The peer cannot agree on ${least}, which is required`,
  );
}
