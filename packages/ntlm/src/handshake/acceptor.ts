import { constantTimeEqual, hmacMd5, SecurityProviderError } from '@secprov/core';
import { type DecodedAuthenticate, MIC_BYTES } from '../messages/authenticate.js';
import { Av, AvFlag, type AvPairs, avFlags, encodeAvPairs, fileTime } from '../messages/av-pairs.js';
import { decodeChallenge, encodeChallenge } from '../messages/challenge.js';
import { decodeClientChallenge } from '../messages/client-challenge.js';
import { agree, Flag, has } from '../messages/flags.js';
import { malformed } from '../messages/framing.js';
import { PROOF_BYTES } from '../ntlmv2.js';
import { rc4 } from '../weak-crypto/rc4.js';

/** Who issues a challenge. A controller checks the two NetBIOS names against the secure channel's account. */
export interface ServerNames {
  readonly computer: string;
  readonly domain: string;
  readonly dnsComputer: string;
  readonly dnsDomain: string | undefined;
}

/** The tokens so far, as they were on the wire. The MIC covers both. */
export type Transcript = { readonly negotiate: Uint8Array; readonly challenge: Uint8Array };

const V1_RESPONSE_BYTES = 24;
const MAX_NAME = 512;

export function targetInfo(names: ServerNames, timestamp: Buffer): AvPairs {
  const texts = [
    [Av.NbDomainName, names.domain],
    [Av.NbComputerName, names.computer],
    [Av.DnsDomainName, names.dnsDomain],
    [Av.DnsComputerName, names.dnsComputer],
  ] as const;
  const pairs = new Map<number, Buffer>();
  for (const [id, text] of texts) if (text) pairs.set(id, Buffer.from(text, 'utf16le'));
  return pairs.set(Av.Timestamp, timestamp);
}

/** [MS-NLMP] 3.2.5.1.1. `random` is 11 bytes. */
export function issueChallenge(
  agreed: number,
  names: ServerNames,
  now: number,
  random: Uint8Array,
): Uint8Array {
  // Clients return the timestamp, so it names the handshake. Its low 24 bits span under two seconds.
  const timestamp = fileTime(now);
  timestamp.set(random.subarray(8, 11));
  const charset = has(agreed, Flag.UNICODE) ? 0 : Flag.OEM;
  const always = Flag.NTLM | Flag.REQUEST_TARGET | Flag.TARGET_TYPE_DOMAIN | Flag.TARGET_INFO;
  return encodeChallenge({
    flags: (agreed | charset | always) >>> 0,
    targetName: names.domain,
    serverChallenge: random.subarray(0, 8),
    targetInfo: targetInfo(names, timestamp),
  });
}

export function handshakeId(pairs: AvPairs): string | undefined {
  return pairs.get(Av.Timestamp)?.toString('hex');
}

type Answer = Pick<DecodedAuthenticate, 'user' | 'domain' | 'workstation' | 'ntResponse'> &
  Partial<Pick<DecodedAuthenticate, 'flags' | 'lmResponse'>>;

/** The AV pairs of an NTLMv2 answer. Every other kind is refused, by name. */
export function requireNtlmV2(answer: Answer): AvPairs {
  const { user, domain, workstation, ntResponse, lmResponse, flags = 0 } = answer;
  const refuse = (what: string) =>
    new SecurityProviderError('STATUS_INVALID_CREDENTIALS', `${what} is refused`);
  const unanswered = ntResponse.length === 0 && (lmResponse?.length ?? 0) <= 1;
  if (unanswered || has(flags, Flag.ANONYMOUS)) throw refuse('An anonymous logon');
  if (user === '') throw refuse('An empty user name');
  if (ntResponse.length === 0) throw refuse('An LM response');
  if (ntResponse.length === V1_RESPONSE_BYTES) throw refuse('An NTLMv1 response');
  if ([user, domain, workstation].some((name) => name.length > MAX_NAME || /\p{Cc}/u.test(name))) {
    throw malformed('a name is too long or has control characters');
  }
  return decodeClientChallenge(ntResponse.subarray(PROOF_BYTES)).pairs;
}

/** The proof covers this flag, so a MIC cannot be removed unnoticed. */
export function promisesMic(pairs: AvPairs): boolean {
  return has(avFlags(pairs), AvFlag.MIC);
}

/** [MS-NLMP] 3.2.5.1.2, as far as it goes without the authority. */
export function readAnswer(transcript: Transcript, token: Uint8Array, message: DecodedAuthenticate) {
  const pairs = requireNtlmV2(message);
  const challenge = decodeChallenge(transcript.challenge);
  const id = handshakeId(pairs);
  if (id !== undefined && id !== handshakeId(challenge.targetInfo))
    throw malformed('it answers another challenge');
  const flags = agree(challenge.flags, message.flags);
  const exchange = has(flags, Flag.KEY_EXCH);
  if (exchange && message.encryptedSessionKey.length !== 16) throw malformed('the exchanged key is missing');
  const micOffset = promisesMic(pairs) ? message.micOffset : null;
  if (micOffset === undefined) throw malformed('its MIC was removed');
  const targetVerified = !has(avFlags(pairs), AvFlag.UNVERIFIED_TARGET);

  return {
    flags,
    answer: Object.assign({}, message, {
      challenge: Buffer.from(challenge.serverChallenge),
      targetInformation: encodeAvPairs(challenge.targetInfo),
    }),
    claims: {
      bindingsHash: pairs.get(Av.ChannelBindings),
      targetName: targetVerified ? pairs.get(Av.TargetName)?.toString('utf16le') : undefined,
    },
    /** The rest, once the authority has accepted the response. Returns the session key. */
    finish(sessionBaseKey: Uint8Array): Uint8Array {
      const key = exchange
        ? rc4(sessionBaseKey, message.encryptedSessionKey)
        : new Uint8Array(sessionBaseKey);
      if (micOffset === null) return key;
      const blanked = Buffer.from(token).fill(0, micOffset, micOffset + MIC_BYTES);
      const expected = hmacMd5(key, transcript.negotiate, transcript.challenge, blanked);
      if (constantTimeEqual(expected, token.subarray(micOffset, micOffset + MIC_BYTES))) return key;
      key.fill(0);
      throw malformed('its MIC is wrong, so the handshake was changed on the way');
    },
  };
}
