import {
  type Account,
  type Credential,
  NtlmResponse,
  PasswordCredential,
  SecurityProviderError,
} from '@secprov/core';
import type { Validation } from '@secprov/domain';
import type { LocalAccount } from './authority/local-authority.js';
import { openLocal } from './authority/open-authority.js';
import { requireNtlmV2, targetInfo } from './handshake/acceptor.js';
import { type Client, computeResponse } from './handshake/initiator.js';
import { PendingResponse } from './handshake/pending-response.js';
import { fileTime } from './messages/av-pairs.js';
import { malformed } from './messages/framing.js';
import { type NtlmHost, requireAuthority, serverNames } from './ntlm-host.js';

export async function checkWithAuthority(host: NtlmHost, credential: Credential): Promise<Account> {
  const response = await responseFor(host, credential);
  return settle(response, await requireAuthority(host).validate(response));
}

export async function checkAgainst(
  host: NtlmHost,
  credential: Credential,
  stored: LocalAccount | undefined,
): Promise<Account> {
  if (credential instanceof PasswordCredential && !credential.getPassword()) {
    throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'The password is empty');
  }
  const response = await responseFor(host, credential);
  // Local accounts take any domain that is the workstation's name, which the proof does not cover.
  const local = { ...response, workstation: response.domain, ntResponse: response.getNtResponse() };
  const authority = openLocal({ findAccount: () => stored }, host.settings());
  return settle(response, await authority.validate(new NtlmResponse(local)));
}

function settle(response: NtlmResponse, { account, sessionBaseKey }: Validation): Account {
  PendingResponse.settle(response, sessionBaseKey);
  return account;
}

async function responseFor(host: NtlmHost, credential: Credential): Promise<NtlmResponse> {
  if (credential instanceof PendingResponse) return credential;
  const response =
    credential instanceof NtlmResponse ? credential : await answerOwnChallenge(host, credential);
  if (response.challenge.length !== 8) throw malformed('a challenge is 8 bytes');
  requireNtlmV2({ ...response, ntResponse: response.getNtResponse() });
  return response;
}

/** A password is checked as a response to a challenge of our own, so it never leaves the process. */
async function answerOwnChallenge(host: NtlmHost, credential: Client['credential']): Promise<NtlmResponse> {
  const names = await serverNames(host);
  const challenge = host.randomBytes(8);
  const client = { credential, now: host.now(), randomBytes: host.randomBytes };
  const pairs = targetInfo(names, fileTime(client.now));
  const { sessionBaseKey, ...answer } = computeResponse(client, challenge, pairs);
  sessionBaseKey.fill(0);
  return new NtlmResponse({ ...answer, challenge, workstation: names.computer });
}
