// RFC 4178 3.2, the initiator's side, once the mechanism is Kerberos.
import { SecurityProviderError, type TokenStep } from '@secprov/core';
import { type KerberosInitiator, malformed } from '@secprov/kerberos';
import { requireMic } from './mech-list-mic.js';
import { mechanismOf, Oid } from './mechanisms.js';
import { encodeMechList, encodeResponse, NegState, type NegTokenResp } from './tokens.js';

/** Exported as it stands, so these names are part of the state format. */
export type KerberosInitiation =
  /**
   * The ticket has gone out. `second`: the server chose it over NTLM, which came first in our list.
   * `retried`: it has gone out again, with the server's time.
   */
  | { readonly step: 'ticket'; readonly second: boolean; readonly retried?: true }
  /** The server has proved itself, and our mechListMIC has gone out. `owed`: the server's is still to come. */
  | {
      readonly step: 'mic';
      readonly second: boolean;
      readonly owed: boolean;
      readonly suppliedName: string | undefined;
    };

/** With a ticket in hand NTLM is not offered, so nobody in between can have the client fall back to it. */
export function kerberosList(second: boolean): Uint8Array {
  return encodeMechList(second ? [Oid.NTLM, Oid.KERBEROS] : [Oid.KERBEROS]);
}

export function answerKerberos(
  state: KerberosInitiation,
  { negState, supportedMech, mechToken, mechListMic }: NegTokenResp,
  kerberos: KerberosInitiator,
): TokenStep & { readonly next?: KerberosInitiation } {
  const { second } = state;
  if (negState === NegState.REJECT) {
    // A Kerberos error says why.
    if (mechToken && state.step === 'ticket') kerberos.proceed(mechToken);
    throw new SecurityProviderError('STATUS_INVALID_CREDENTIALS', 'The server rejected the Kerberos logon');
  }
  if (supportedMech !== undefined && mechanismOf(supportedMech) !== 'kerberos')
    throw malformed('the server chose a mechanism that was not offered');
  const finished = (negState ?? NegState.COMPLETED) === NegState.COMPLETED;
  if (state.step === 'mic') {
    if (mechToken || !finished) throw malformed('the server did not finish');
    if (state.owed) requireMic(kerberos, kerberosList(second), mechListMic);
    return { complete: true, suppliedName: state.suppliedName };
  }
  const { suppliedName } = kerberos.proceed(mechToken);
  // RFC 4178 5: any choice but our first may be the work of somebody in between.
  if (mechListMic || (second && finished)) requireMic(kerberos, kerberosList(second), mechListMic);
  if (finished) return { complete: true, suppliedName };
  const token = encodeResponse({
    negState: NegState.INCOMPLETE,
    mechListMic: kerberos.getMic(kerberosList(second)),
  });
  return { token, complete: false, next: { step: 'mic', second, owed: !mechListMic, suppliedName } };
}
