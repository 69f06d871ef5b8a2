import { invalidState } from './state-seal.js';

export const MAX_RID = 2 ** 32 - 1;
const RID_BITS = 32;
/** So many ones announce a gap that is written in full, so one far RID does not spoil the code for the rest. */
const ESCAPE = 16;

/**
 * Rising RIDs as a Rice code of their gaps. The first byte is a width. Each gap, less one, is then its high part
 * as that many ones and a zero, and `width` low bits. 1,000 RIDs out of 200,000 take about 9 bits each.
 */
export function encodeRids(rids: readonly number[]): Uint8Array {
  const gaps = rids.map((rid, index) => rid - (rids[index - 1] ?? -1) - 1);
  const sizes = Array.from({ length: RID_BITS }, (_, width) => bitsFor(gaps, width));
  const size = Math.min(...sizes);
  const width = sizes.indexOf(size);
  const bytes = new Uint8Array(1 + Math.ceil(size / 8));
  bytes[0] = width;
  let at = 8;
  const write = (value: number, bits: number) => {
    for (let bit = bits - 1; bit >= 0; bit--, at++) {
      bytes[at >>> 3] = (bytes[at >>> 3] ?? 0) | (((value >>> bit) & 1) << (7 - (at & 7)));
    }
  };
  for (const gap of gaps) {
    const high = gap >>> width;
    write(MAX_RID, Math.min(high, ESCAPE));
    if (high < ESCAPE) write(0, 1);
    write(gap, high < ESCAPE ? width : RID_BITS);
  }
  return bytes;
}

/** Each RID takes a bit or more, so the work is bounded by the bytes, whatever `count` says. */
export function decodeRids(bytes: Uint8Array, count: number): number[] {
  const [width = RID_BITS] = bytes;
  if (width >= RID_BITS) throw malformed();
  let at = 8;
  const read = (bits: number) => {
    if (at + bits > 8 * bytes.length) throw malformed();
    let value = 0;
    for (const end = at + bits; at < end; at++) {
      value = 2 * value + (((bytes[at >>> 3] ?? 0) >>> (7 - (at & 7))) & 1);
    }
    return value;
  };
  const rids: number[] = [];
  for (let rid = -1; rids.length < count; ) {
    let high = 0;
    while (high < ESCAPE && read(1) === 1) high++;
    rid += 1 + (high < ESCAPE ? high * 2 ** width + read(width) : read(RID_BITS));
    if (rid > MAX_RID) throw malformed();
    rids.push(rid);
  }
  if (Math.ceil(at / 8) !== bytes.length) throw malformed();
  return rids;
}

function bitsFor(gaps: readonly number[], width: number): number {
  let bits = 0;
  for (const gap of gaps) bits += gap >>> width < ESCAPE ? (gap >>> width) + 1 + width : ESCAPE + RID_BITS;
  return bits;
}

function malformed(): Error {
  return invalidState('The groups in the state are malformed');
}
