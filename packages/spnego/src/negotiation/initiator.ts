import { SecurityProviderError, type TokenStep } from '@secprov/core';
import type { Mechanism } from '@secprov/domain';
import { applicationTag, type KerberosInitiator, malformed, type ServiceTicket } from '@secprov/kerberos';
import { answerKerberos, type KerberosInitiation, kerberosList } from './kerberos-offer.js';
import { requireMic } from './mech-list-mic.js';
import { type MechanismName, mechanismOf, Oid } from './mechanisms.js';
import {
  decodeToken,
  encodeInit,
  encodeMechList,
  encodeResponse,
  NegState,
  type NegTokenResp,
} from './tokens.js';

/** Exported as it stands, so these names are part of the state format. `bare` is SASL's GSSAPI. */
export type Initiation = NtlmInitiation | KerberosInitiation | { readonly step: 'bare' };

/** `both`: Kerberos follows NTLM in the list. */
type NtlmInitiation = { readonly both?: boolean | undefined } & (
  | { readonly step: 'offered' }
  | { readonly step: 'answered'; readonly suppliedName: string | undefined; readonly micRequired: boolean }
);

type Step = TokenStep & { readonly next?: Initiation | undefined };

/** What an initiator has to offer. */
export interface Means {
  /** Best first. */
  order(): readonly MechanismName[];
  /** Kerberos with no SPNEGO around it. */
  readonly bare: boolean;
  readonly wantsIntegrity: boolean;
  ticket(): Promise<ServiceTicket>;
  /** The server could not use the ticket, so the next logon is to get a new one. */
  forgetTicket(): void;
  /** Whether NTLM may follow this failure of `ticket`. */
  mayFallBack(error: unknown): boolean;
  ntlm(): Mechanism;
  kerberos(): KerberosInitiator;
}

/** RFC 4178 3.2, the initiator's side. */
export async function initiateToken(
  state: Initiation | undefined,
  input: Uint8Array | undefined,
  means: Means,
): Promise<Step> {
  if (!state) return open(input, means);
  if (state.step === 'bare') {
    const step = means.kerberos().proceed(input);
    return step.complete ? step : { ...step, next: state };
  }
  // RFC 4178 5 b: a server that has given its proof and its mechListMIC need not answer ours, and MIT's does not.
  if (state.step === 'mic' && !state.owed && !input)
    return { complete: true, suppliedName: state.suppliedName };
  const response = input && decodeToken(input);
  // Some servers answer a ticket with Kerberos's own token. It proves as much, where nothing else was offered.
  if (response?.form === 'bare' && state.step === 'ticket' && !state.second)
    return means.kerberos().proceed(input);
  if (response?.form !== 'response') throw malformed("the server's SPNEGO response is missing");
  if (state.step === 'ticket' && !state.retried && response.negState === NegState.INCOMPLETE) {
    const mechToken =
      response.mechToken && (await means.kerberos().presentAgain(response.mechToken, means.ticket));
    if (mechToken) {
      const token = encodeResponse({ negState: NegState.INCOMPLETE, mechToken });
      return { token, complete: false, next: { ...state, retried: true } };
    }
  }
  if (state.step === 'ticket' || state.step === 'mic')
    return answerKerberos(state, response, means.kerberos());
  const chosen = response.negState === NegState.REJECT ? undefined : mechanismOf(response.supportedMech);
  if (state.step !== 'offered' || !state.both || chosen !== 'kerberos')
    return answerNtlm(state, response, means);
  if (response.negState === NegState.COMPLETED) throw malformed('the server finished too early');
  const mechToken = present(await means.ticket(), means);
  const token = encodeResponse({ negState: NegState.INCOMPLETE, mechToken });
  return { token, complete: false, next: { step: 'ticket', second: true } };
}

async function open(input: Uint8Array | undefined, means: Means): Promise<Step> {
  // [MS-SPNG] 3.2.5.2: a server may speak first. Nothing vouches for its hints, so they change nothing.
  if (input && (means.bare || input[0] !== applicationTag(0))) throw malformed('it is no SPNEGO offer');
  if (means.bare)
    return { token: present(await means.ticket(), means), complete: false, next: { step: 'bare' } };
  const [first, second] = means.order();
  if (first === 'kerberos') {
    const ticket = await means.ticket().catch((error) => {
      if (second !== 'ntlm' || !means.mayFallBack(error)) throw error;
    });
    if (ticket) {
      const token = encodeInit(kerberosList(false), present(ticket, means));
      return { token, complete: false, next: { step: 'ticket', second: false } };
    }
  }
  const next: NtlmInitiation = second === 'kerberos' ? { step: 'offered', both: true } : { step: 'offered' };
  const { token } = await means.ntlm().initiate(undefined);
  return { token: encodeInit(ntlmList(next), token), complete: false, next };
}

function present(ticket: ServiceTicket, means: Means): Uint8Array {
  return means.kerberos().present(ticket);
}

function ntlmList({ both }: NtlmInitiation): Uint8Array {
  return both ? kerberosList(true) : encodeMechList([Oid.NTLM]);
}

async function answerNtlm(state: NtlmInitiation, response: NegTokenResp, means: Means): Promise<Step> {
  const { negState, supportedMech, mechToken, mechListMic } = response;
  const [mechanism, mechList] = [means.ntlm(), ntlmList(state)];
  if (negState === NegState.REJECT) {
    throw new SecurityProviderError(
      state.step === 'offered' ? 'STATUS_UNSUPPORTED' : 'STATUS_INVALID_CREDENTIALS',
      state.step === 'offered' ? 'The server does not take NTLM' : 'The server rejected the logon',
    );
  }
  if (state.step === 'offered') {
    if (supportedMech !== Oid.NTLM) throw malformed('the server chose a mechanism that was not offered');
    if (negState === NegState.COMPLETED || mechListMic) throw malformed('the server finished too early');
    const { token, suppliedName } = await mechanism.initiate(mechToken);
    // [MS-SPNG] 3.1.5.1: our answer has a MIC, which makes the mechListMIC mandatory.
    const answer = encodeResponse({
      negState: NegState.INCOMPLETE,
      mechToken: token,
      mechListMic: mechanism.getMic(mechList),
    });
    // RFC 4178 5: a context without integrity has no MIC to give, and MIT's then gives none.
    const micRequired = means.wantsIntegrity || negState === NegState.REQUEST_MIC;
    return {
      token: answer,
      complete: false,
      next: { ...state, step: 'answered', suppliedName, micRequired },
    };
  }
  if (mechToken || (negState ?? NegState.COMPLETED) !== NegState.COMPLETED)
    throw malformed('the server did not finish');
  if (mechListMic || state.micRequired) requireMic(mechanism, mechList, mechListMic);
  return { complete: true, suppliedName: state.suppliedName };
}
