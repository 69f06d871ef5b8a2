import {
  ByteBuffer,
  hashChannelBindings,
  hmacMd5,
  type NtHashCredential,
  type PasswordCredential,
  parseName,
} from '@secprov/core';
import { encodeAuthenticate, MIC_OFFSET } from '../messages/authenticate.js';
import { Av, AvFlag, type AvPairs, avFlags, fileTime } from '../messages/av-pairs.js';
import { decodeChallenge } from '../messages/challenge.js';
import { encodeClientChallenge } from '../messages/client-challenge.js';
import { agree, Flag, has, hasProtection } from '../messages/flags.js';
import { malformed } from '../messages/framing.js';
import { decodeNegotiate } from '../messages/negotiate.js';
import { ntHashOf, prove, responseKey } from '../ntlmv2.js';
import { rc4 } from '../weak-crypto/rc4.js';

export interface Client {
  readonly credential: PasswordCredential | NtHashCredential;
  readonly now: number;
  readonly randomBytes: (length: number) => Uint8Array;
}

export interface Target {
  readonly targetName: string | undefined;
  readonly channelBindings: Uint8Array | undefined;
}

/** [MS-NLMP] 3.3.2. A principal name goes whole into the user field, so that any suffix works. */
export function computeResponse(client: Client, serverChallenge: Uint8Array, pairs: AvPairs) {
  const parsed = parseName(client.credential.name);
  const [user, domain] =
    parsed.form === 'backslash' ? [parsed.name, parsed.domain ?? ''] : [client.credential.name, ''];
  const hash = ntHashOf(client.credential);
  const key = responseKey(hash, user, domain);
  const nonce = client.randomBytes(8);
  const timestamp = pairs.get(Av.Timestamp) ?? fileTime(client.now);
  const clientChallenge = encodeClientChallenge({ timestamp, nonce, pairs });
  const { proof, sessionBaseKey } = prove(key, serverChallenge, clientChallenge);
  // [MS-NLMP] 3.1.5.1.2: no LMv2 response for a server that sends a timestamp.
  const lmResponse = pairs.has(Av.Timestamp)
    ? new Uint8Array(24)
    : Buffer.concat([hmacMd5(key, serverChallenge, nonce), nonce]);
  hash.fill(0);
  key.fill(0);
  return { user, domain, lmResponse, ntResponse: Buffer.concat([proof, clientChallenge]), sessionBaseKey };
}

/** [MS-NLMP] 3.1.5.1.2. Whatever the challenge invites, the answer is NTLMv2 with a MIC. */
export function answerChallenge(
  negotiateToken: Uint8Array,
  challengeToken: Uint8Array,
  client: Client & Target & { readonly workstation: string },
): { token: Uint8Array; flags: number; sessionKey: Uint8Array } {
  const challenge = decodeChallenge(challengeToken);
  const flags = agree(decodeNegotiate(negotiateToken).flags, challenge.flags);
  if ((flags & (Flag.UNICODE | Flag.OEM)) === 0) throw malformed('no character set in common');
  const named = challenge.targetInfo.has(Av.NbComputerName) && challenge.targetInfo.has(Av.NbDomainName);
  if (hasProtection(flags) && !named) throw malformed('the challenge does not name its server');
  const pairs = withClientPairs(challenge.targetInfo, client);
  const { sessionBaseKey, ...response } = computeResponse(client, challenge.serverChallenge, pairs);
  const exchange = has(flags, Flag.KEY_EXCH);
  const sessionKey = exchange ? client.randomBytes(16) : sessionBaseKey;
  const encryptedSessionKey = exchange ? rc4(sessionBaseKey, sessionKey) : new Uint8Array();
  const token = encodeAuthenticate({
    ...response,
    flags,
    workstation: client.workstation,
    encryptedSessionKey,
  });
  token.set(hmacMd5(sessionKey, negotiateToken, challengeToken, token), MIC_OFFSET);
  if (exchange) sessionBaseKey.fill(0);
  return { token, flags, sessionKey };
}

/** These three replace any that the challenge has: a relay must not choose what we vouch for. */
function withClientPairs(targetInfo: AvPairs, { targetName, channelBindings }: Target): AvPairs {
  const flags = (avFlags(targetInfo) & ~AvFlag.UNVERIFIED_TARGET) | AvFlag.MIC;
  return new Map(targetInfo)
    .set(Av.Flags, new ByteBuffer(4).writeInt32LE(flags).toBytes())
    .set(
      Av.ChannelBindings,
      channelBindings ? Buffer.from(hashChannelBindings(channelBindings)) : Buffer.alloc(16),
    )
    .set(Av.TargetName, Buffer.from(targetName ?? '', 'utf16le'));
}
