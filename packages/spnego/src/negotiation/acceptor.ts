import type { TokenStep } from '@secprov/core';
import type { Mechanism } from '@secprov/domain';
import { malformed } from '@secprov/kerberos';
import { requireMic } from './mech-list-mic.js';
import { chooseMechanism, type MechanismName, nothingInCommon } from './mechanisms.js';
import {
  encodeResponse,
  type NegotiateToken,
  NegState,
  type NegTokenInit,
  type NegTokenResp,
} from './tokens.js';

/** Exported as it stands, so these names are part of the state format. */
export type Acceptance = { readonly step: 'bare'; readonly mechanism: MechanismName } | Wrapped;

type Wrapped = {
  /** `mic`: the mechanism has finished, and the client's mechListMIC is still to come. */
  readonly step: 'tokens' | 'mic';
  readonly mechanism: MechanismName;
  readonly mechList: Uint8Array;
  readonly micRequired: boolean;
};

export interface Mechanisms {
  readonly names: readonly MechanismName[];
  get(name: MechanismName): Mechanism;
}

export interface AcceptanceStep {
  readonly token: Uint8Array | undefined;
  /** Undefined once the client has logged on. */
  readonly next: Acceptance | undefined;
  /** What the mechanism made of its token, if it was given one. */
  readonly inner?: TokenStep | undefined;
}

/** RFC 4178 3.2, the target's side. The answer has the form of the question. */
export async function acceptToken(
  state: Acceptance | undefined,
  token: NegotiateToken,
  mechanisms: Mechanisms,
): Promise<AcceptanceStep> {
  if (token.form === 'init' && !state) return open(token, mechanisms);
  if (token.form === 'response' && state && state.step !== 'bare') {
    if (token.negState === NegState.REJECT) throw malformed('the client gave up the negotiation');
    return proceed(state, token, mechanisms.get(state.mechanism));
  }
  if (token.form !== 'bare' || (state && (state.step !== 'bare' || state.mechanism !== token.mechanism))) {
    throw malformed('it does not follow from the tokens before it');
  }
  const { mechanism } = token;
  if (!mechanisms.names.includes(mechanism)) throw nothingInCommon([mechanism], mechanisms.names);
  const step = await mechanisms.get(mechanism).accept(token.mechToken);
  return { token: step.token, next: step.complete ? undefined : { step: 'bare', mechanism }, inner: step };
}

async function open(init: NegTokenInit, mechanisms: Mechanisms): Promise<AcceptanceStep> {
  const { mechanism, oid, preferred } = chooseMechanism(init.mechTypes, mechanisms.names);
  // RFC 4178 5: any choice but the client's first may be the work of somebody in between.
  const next: Wrapped = {
    step: 'tokens',
    mechanism,
    mechList: new Uint8Array(init.mechList),
    micRequired: !preferred,
  };
  if (preferred && init.mechToken) return proceed(next, init, mechanisms.get(mechanism), oid);
  const negState = preferred ? NegState.INCOMPLETE : NegState.REQUEST_MIC;
  return { token: encodeResponse({ negState, supportedMech: oid }), next };
}

async function proceed(
  state: Wrapped,
  { mechToken, mechListMic }: NegTokenInit | NegTokenResp,
  mechanism: Mechanism,
  supportedMech?: string,
): Promise<AcceptanceStep> {
  const answer = (next: Acceptance | undefined, inner?: TokenStep, mic?: Uint8Array) => {
    const negState = next ? NegState.INCOMPLETE : NegState.COMPLETED;
    return {
      token: encodeResponse({ negState, supportedMech, mechToken: inner?.token, mechListMic: mic }),
      next,
      inner,
    };
  };
  if (state.step === 'mic') {
    if (mechToken) throw malformed('the mechanism has finished');
    requireMic(mechanism, state.mechList, mechListMic);
    return answer(undefined);
  }
  if (!mechToken) throw malformed("the mechanism's token is missing");
  const step = await mechanism.accept(mechToken);
  if (!step.complete) {
    if (mechListMic) throw malformed('a mechListMIC came before there was a key for it');
    return answer(state, step);
  }
  if (!mechListMic && !state.micRequired && !mechanism.expectsMic?.(mechToken))
    return answer(undefined, step);
  // RFC 4178 5 b: where the last token is ours, the client has no key yet, and our MIC goes first.
  if (!mechListMic && step.token)
    return answer({ ...state, step: 'mic' }, step, mechanism.getMic(state.mechList));
  requireMic(mechanism, state.mechList, mechListMic);
  return answer(undefined, step, mechanism.getMic(state.mechList));
}
