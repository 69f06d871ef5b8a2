import { SecurityProviderError, type TokenStep } from '@secprov/core';
import type { Mechanism } from '@secprov/domain';
import { applicationTag, malformed } from '@secprov/kerberos';
import { requireMic } from './mech-list-mic.js';
import { Oid } from './mechanisms.js';
import { decodeToken, encodeInit, encodeMechList, encodeResponse, NegState } from './tokens.js';

/** Exported as it stands, so these names are part of the state format. */
export type Initiation =
  | { readonly step: 'offered' }
  | { readonly step: 'answered'; readonly suppliedName: string | undefined; readonly micRequired: boolean };

/** RFC 4178 3.2, the initiator's side, with NTLM alone on offer. */
export async function initiateToken(
  state: Initiation | undefined,
  input: Uint8Array | undefined,
  mechanism: Mechanism,
  wantsIntegrity: boolean,
): Promise<TokenStep & { readonly next?: Initiation }> {
  const mechList = encodeMechList([Oid.NTLM]);
  if (!state) {
    // [MS-SPNG] 3.2.5.2: a server may speak first, with hints that cannot change our one offer.
    if (input && input[0] !== applicationTag(0)) throw malformed('it is no SPNEGO offer');
    const { token } = await mechanism.initiate(undefined);
    return { token: encodeInit(mechList, token), complete: false, next: { step: 'offered' } };
  }
  const response = input && decodeToken(input);
  if (response?.form !== 'response') throw malformed("the server's SPNEGO response is missing");
  const { negState, supportedMech, mechToken, mechListMic } = response;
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
    const micRequired = wantsIntegrity || negState === NegState.REQUEST_MIC;
    return { token: answer, complete: false, next: { step: 'answered', suppliedName, micRequired } };
  }
  if (mechToken || (negState ?? NegState.COMPLETED) !== NegState.COMPLETED)
    throw malformed('the server did not finish');
  if (mechListMic || state.micRequired) requireMic(mechanism, mechList, mechListMic);
  return { complete: true, suppliedName: state.suppliedName };
}
