import { Account } from '../identity/account.js';
import type { GroupNameSource, LeftOutNames } from '../state/left-out-names.js';
import { copyOfLogon } from '../state/opened-states.js';
import { type ContextState, decodeState, encodeState, type OpenedState } from '../state/state-codec.js';
import { invalidState } from '../state/state-seal.js';
import type { ProviderFamily } from './provider-family.js';

/** `leftOut` is of a context that was itself imported without the names of its groups. */
export function sealContext(
  family: ProviderFamily,
  context: ContextState,
  names: { readonly leftOut: LeftOutNames | undefined; readonly source: () => GroupNameSource | undefined },
): Uint8Array {
  const { version, plain } = encodeState(
    context,
    (account) => names.leftOut?.bytes ?? family.groupSets.pack(account, names.source()),
  );
  const state = family.seal.seal(plain, version);
  plain.fill(0);
  return state;
}

/** Opens the state and checks whose it is. `unchanged` is a copy to keep, if the family has none. */
export function openContext(
  family: ProviderFamily,
  state: Uint8Array,
  reader: { readonly provider: string; readonly authority: string; readonly now: number },
): { opened: OpenedState; account: Account | undefined; unchanged: OpenedState | undefined } {
  const known = family.opened.get(state);
  const opened = known ?? unseal(family, state);
  if (opened.provider !== reader.provider || opened.authority !== reader.authority) {
    throw invalidState('The state belongs to another provider or authority');
  }
  if (opened.expires <= reader.now) throw invalidState('The state has expired');
  return { opened, account: accountOf(opened), unchanged: known ? undefined : copyOfLogon(opened) };
}

function unseal(family: ProviderFamily, state: Uint8Array): OpenedState {
  const plain = family.seal.open(state);
  const opened = decodeState(plain, state[0], family.groupSets);
  plain.fill(0);
  return opened;
}

function accountOf({ person, groups: set }: OpenedState): Account | undefined {
  if (!person || !set) return undefined;
  const { name, domain, dnsDomain, sid, homeDomain } = person;
  const { groups, groupNames, membership } = set.current;
  const attributes = Object.freeze(person.attributes);
  return new Account({
    name,
    domain,
    dnsDomain,
    sid,
    groups,
    groupNames,
    membership,
    homeDomain,
    attributes,
  });
}
