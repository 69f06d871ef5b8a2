import { decode, encode, Token, Type } from 'cborg';
import type { Account } from '../identity/account.js';
import { Sid } from '../identity/sid.js';
import {
  type AccountV1,
  type AccountV2,
  type Person,
  packAccount,
  unpackAccount,
  unpackAccountV1,
} from './account-codec.js';
import type { GroupSet, GroupSets } from './group-sets.js';
import { invalidState } from './state-seal.js';

/** What a provider can keep in exported state. */
export type StateValue =
  | undefined
  | null
  | boolean
  | number
  | string
  | Uint8Array
  | readonly StateValue[]
  | { readonly [key: string]: StateValue };

/** Exported state on the inside. */
export interface ContextState {
  readonly provider: string;
  readonly authority: string;
  readonly expires: number;
  readonly phase: 'accepting' | 'initiating' | 'complete';
  readonly suppliedName: string | undefined;
  readonly account: Account | undefined;
  /** The provider's own part. */
  readonly mechanism: StateValue;
}

/** State that was read. It has `person` and `groups` if it has an account. */
export interface OpenedState extends Omit<ContextState, 'account'> {
  readonly person: Person | undefined;
  readonly groups: GroupSet | undefined;
}

// CBOR (RFC 8949) with fields by position. New fields go at the end. Formats 1 and 2 differ in the account alone.
type Packed = [string, string, number, ContextState['phase'], string?, (AccountV1 | AccountV2)?, StateValue?];

const TAG = { date: 1, sid: 40_001, bigint: 40_002 } as const;

const tagged = (tag: number, content: Token) => [new Token(Type.tag, tag), content];
const ENCODING = {
  mapSorter: () => 0,
  typeEncoders: {
    Date: (date: Date) => tagged(TAG.date, new Token(Type.float, date.getTime() / 1000)),
    bigint: (value: bigint) => tagged(TAG.bigint, new Token(Type.string, value.toString())),
    Object: (value: object) =>
      value instanceof Sid ? tagged(TAG.sid, new Token(Type.bytes, value.toBytes())) : null,
  },
};
const DECODING = {
  tags: Object.assign([], {
    [TAG.date]: (seconds: number) => new Date(Math.round(seconds * 1000)),
    [TAG.sid]: decodeSid,
    [TAG.bigint]: BigInt,
  }),
};

/** A number in place of the bytes would be taken for the size of a buffer to allocate. */
function decodeSid(content: unknown): Sid {
  if (content instanceof Uint8Array) return Sid.fromBytes(content);
  throw invalidState('A SID in the state is not bytes');
}

/** State without an account stays at format 1, so a handshake can pass between an older process and a newer. */
export function encodeState(
  state: ContextState,
  packGroups: (account: Account) => Uint8Array,
): { version: number; plain: Uint8Array } {
  const { provider, authority, expires, phase, suppliedName, account, mechanism } = state;
  const packed: Packed = [
    provider,
    authority,
    expires,
    phase,
    suppliedName,
    account && packAccount(account, packGroups(account)),
    mechanism,
  ];
  return { version: account ? 2 : 1, plain: encode(packed, ENCODING) };
}

/** For bytes that the seal has authenticated, which are therefore our own. */
export function decodeState(bytes: Uint8Array, version: number | undefined, sets: GroupSets): OpenedState {
  // A Buffer's slices are views, and the caller wipes these bytes; a plain array's slices are copies.
  const plain = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  const [provider, authority, expires, phase, suppliedName, account, mechanism]: Packed = decode(
    plain,
    DECODING,
  );
  let person: Person | undefined;
  let groups: GroupSet | undefined;
  if (account && version === 1) {
    const unpacked = unpackAccountV1(account as AccountV1);
    person = unpacked[0];
    groups = sets.adopt(plain, unpacked[1]);
  } else if (account) {
    if (!(account[4] instanceof Uint8Array)) throw invalidState('The groups in the state are not bytes');
    groups = sets.unpack(account[4]);
    person = unpackAccount(account as AccountV2, groups.current);
  }
  return { provider, authority, expires, phase, suppliedName, person, groups, mechanism };
}
