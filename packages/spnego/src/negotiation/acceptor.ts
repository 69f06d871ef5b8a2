import { SecurityProviderError, type TokenStep } from '@secprov/core';
import type { Mechanism } from '@secprov/domain';
import { malformed, UnusableTicketError } from '@secprov/kerberos';
import { requireMic, signedList } from './mech-list-mic.js';
import { chooseMechanism, type MechanismName, nothingInCommon, Oid } from './mechanisms.js';
import {
  encodeMechList,
  encodeResponse,
  type NegotiateToken,
  NegState,
  type NegTokenInit,
  type NegTokenResp,
} from './tokens.js';
import { usualLists } from './usual-lists.js';

/** Exported as it stands, so these names are part of the state format. */
export type Acceptance = { readonly step: 'bare'; readonly mechanism: MechanismName } | Wrapped;

type Wrapped = {
  /** `mic`: the mechanism has finished, and the client's mechListMIC is still to come. */
  readonly step: 'tokens' | 'mic';
  readonly mechanism: MechanismName;
  /** Empty if the client's first token went elsewhere. */
  readonly mechList: Uint8Array;
  readonly micRequired: boolean;
};

export interface Mechanisms {
  readonly names: readonly MechanismName[];
  get(name: MechanismName): Mechanism;
  /** A proxy may carry each token on another connection, and several clients' tokens on one. */
  readonly overHttp: boolean;
  onFallback(cause: SecurityProviderError): void;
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
    return proceed(state, token, mechanisms).catch((error) => {
      // A client is told our time once, so that it cannot go round for ever.
      if (error instanceof SecurityProviderError) delete error.replyToken;
      throw error;
    });
  }
  if (token.form !== 'bare' || (state && (state.step !== 'bare' || state.mechanism !== token.mechanism))) {
    throw malformed('it does not follow from the tokens before it');
  }
  const { mechanism } = token;
  if (!mechanisms.names.includes(mechanism)) throw nothingInCommon([mechanism], mechanisms.names);
  const step = await mechanisms.get(mechanism).accept(token.mechToken);
  return { token: step.token, next: step.complete ? undefined : { step: 'bare', mechanism }, inner: step };
}

/** Where a negotiation stands whose client has been told to use `mechanism`, if nothing else is known of it. */
export function resumed(mechanism: MechanismName): Acceptance {
  // Kerberos is every client's better choice, and is taken with no list at all when it comes bare.
  return { step: 'tokens', mechanism, mechList: new Uint8Array(), micRequired: mechanism === 'ntlm' };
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
  if (preferred && init.mechToken)
    return proceed(next, init, mechanisms, oid).catch((error) => recover(error, init, next, oid, mechanisms));
  const negState = preferred ? NegState.INCOMPLETE : NegState.REQUEST_MIC;
  return { token: encodeResponse({ negState, supportedMech: oid }), next };
}

/** The optimistic token was refused. Only our first answer can name another mechanism (RFC 4178 4.2.2). */
function recover(
  error: unknown,
  init: NegTokenInit,
  state: Wrapped,
  oid: string,
  mechanisms: Mechanisms,
): AcceptanceStep {
  if (
    error instanceof UnusableTicketError &&
    mechanisms.names.includes('ntlm') &&
    init.mechTypes.includes(Oid.NTLM)
  ) {
    mechanisms.onFallback(error);
    return {
      token: encodeResponse({ negState: NegState.REQUEST_MIC, supportedMech: Oid.NTLM }),
      next: { ...state, mechanism: 'ntlm', micRequired: true },
    };
  }
  // [MS-KILE] 3.4.5: not a rejection, since the client may try again with our time.
  if (error instanceof SecurityProviderError && error.replyToken)
    error.replyToken = encodeResponse({
      negState: NegState.INCOMPLETE,
      supportedMech: oid,
      mechToken: error.replyToken,
    });
  throw error;
}

/** The lists that the client may have sent, where the one that we hold is missing or may be another client's. */
function* otherLists(
  { mechList, micRequired }: Wrapped,
  { names, overHttp }: Mechanisms,
): Generator<Uint8Array> {
  const lost = mechList.length === 0;
  if (!lost && !(overHttp && micRequired)) return;
  for (const list of usualLists()) {
    // Beside a list that we have seen, one that offers a ticket is the very sign of a downgrade.
    const hasKerberos = list.includes(Oid.KERBEROS) || list.includes(Oid.LEGACY_KERBEROS);
    if (lost || (list[0] !== Oid.NTLM && !(hasKerberos && names.includes('kerberos'))))
      yield encodeMechList(list);
  }
}

async function proceed(
  state: Wrapped,
  { mechToken, mechListMic }: NegTokenInit | NegTokenResp,
  mechanisms: Mechanisms,
  supportedMech?: string,
): Promise<AcceptanceStep> {
  const mechanism = mechanisms.get(state.mechanism);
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
  // RFC 4178 5: NTLM that does not sign has no MIC to give. A ticket always has a key for one.
  const required = state.micRequired && (state.mechanism === 'kerberos' || mechanism.agreedFlag('integrity'));
  if (!mechListMic && !required && !mechanism.expectsMic?.(mechToken)) return answer(undefined, step);
  // RFC 4178 5 b: where the last token is ours, the client has no key yet, and our MIC goes first.
  if (!mechListMic && step.token)
    return answer({ ...state, step: 'mic' }, step, mechanism.getMic(state.mechList));
  const mechList = signedList(mechanism, state.mechList, otherLists(state, mechanisms), mechListMic);
  return answer(undefined, step, mechanism.getMic(mechList));
}
