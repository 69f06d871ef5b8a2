import { copyOfLogon } from '../state/opened-states.js';
import { type ContextState, decodeState, encodeState } from '../state/state-codec.js';
import { invalidState } from '../state/state-seal.js';
import type { ProviderFamily } from './provider-family.js';

export function sealContext(family: ProviderFamily, context: ContextState): Uint8Array {
  const plain = encodeState(context);
  const state = family.seal.seal(plain);
  plain.fill(0);
  return state;
}

/** Opens the state and checks whose it is. `unchanged` is a copy to keep, if the family has none. */
export function openContext(
  family: ProviderFamily,
  state: Uint8Array,
  reader: { readonly provider: string; readonly authority: string; readonly now: number },
): { opened: ContextState; unchanged: ReturnType<typeof copyOfLogon> | undefined } {
  const known = family.opened.get(state);
  const opened = known ?? unseal(family, state);
  if (opened.provider !== reader.provider || opened.authority !== reader.authority) {
    throw invalidState('The state belongs to another provider or authority');
  }
  if (opened.expires <= reader.now) throw invalidState('The state has expired');
  return { opened, unchanged: known ? undefined : copyOfLogon(opened) };
}

function unseal(family: ProviderFamily, state: Uint8Array): ContextState {
  const plain = family.seal.open(state);
  const opened = decodeState(plain);
  plain.fill(0);
  return opened;
}
