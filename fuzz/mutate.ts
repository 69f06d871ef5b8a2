// Turns a list of numbers into a changed copy of a valid input, so that any source of numbers can drive it.
import { element } from '../packages/kerberos/src/der/index.js';

/** One edit takes this many numbers: its kind, a place, and two more. */
export const EDIT_SIZE = 4;
export const MAX_EDITS = 4;

const EDGES = [0, 1, 2, 3, 4, 8, 15, 16, 0x7f, 0x80, 0x84, 0xff, 0x100, 0x7fff, 0xffff, 0x100_0000];
const LARGE = [0x3fff_ffff, 0x7fff_ffff, 0x8000_0000, 0xffff_fffc, 0xffff_ffff];
const WORDS = [
  ...'\\ \\\\ \\u \\u0000 \\ff \\2c " \' “ = : , + * ( ) (& (! # ; . / // @ % $ __proto__ constructor'.split(
    ' ',
  ),
  ...['${', '}', ' ', '\t', '\n', '\r\n', '\\\n', '\0', '\x1b', '\ufeff', '\u202e', 'ß', '😀', '99999999999'],
].map((word) => Buffer.from(word));

const pick = (list, number) => list[number % list.length];
const splice = (bytes, at, removed, added = bytes.subarray(0, 0)) =>
  Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
const slice = (bytes, start, length) => bytes.subarray(start % (bytes.length || 1)).subarray(0, length);

/** Changes a length, an offset or a count: to an edge, to about what is left, or by a little. */
function changeNumber(bytes, place, form, value) {
  const size = pick([1, 2, 2, 4, 4], form);
  const at = form & 0x300 ? place - (place % size) : place;
  if (at + size > bytes.length) return bytes;
  const order = form & 0xc00 ? 'LE' : 'BE';
  const step = ((value >> 8) % 9) - 4;
  const near = [bytes[`readUInt${order}`](at, size) + step, bytes.length - at + step, bytes.length + step];
  const chosen = pick(pick([EDGES, LARGE, near, near], value), value >> 16);
  bytes[`writeUInt${order}`]((chosen >>> 0) % 256 ** size, at, size);
  return bytes;
}

const setByte = (bytes, at, value) => bytes.fill(value & 0xff, at, Math.min(at + 1, bytes.length));
const flipBit = (bytes, at, bit) => setByte(bytes, at, bytes[at] ^ (1 << (bit % 8)));
const truncate = (bytes, at) => bytes.subarray(0, at);
const remove = (bytes, at, length) => splice(bytes, at, 1 + (length % 16));
const insertWord = (bytes, at, word, over) => splice(bytes, at, over % 2, pick(WORDS, word));
const crossOver = (bytes, at, from, length, other) =>
  splice(bytes, at, length & 0x100 ? length % 48 : 0, slice(other, from, length % 48));
function repeat(bytes, at, length, times) {
  const piece = slice(bytes, at, 1 + (length % 12));
  const count = times % 64 === 0 ? 200 : 1 + (times % 4);
  return splice(bytes, at, 0, Buffer.concat(Array(count).fill(piece)));
}

const ANY = [setByte, flipBit, truncate, remove, crossOver, repeat];
const BINARY = [...ANY, flipBit, changeNumber, changeNumber, changeNumber, changeNumber];
const TEXT = [...ANY, insertWord, insertWord, insertWord, insertWord];

/** The [start, start of contents, end] of each ASN.1 element, if `bytes` is a run of them. */
function elementsOf(bytes) {
  const found = [];
  for (let at = 0; at < bytes.length; at = found.at(-1)[2]) {
    const extra = bytes[at + 1] > 0x80 ? bytes[at + 1] - 0x80 : 0;
    const start = at + 2 + extra;
    if (extra > 4 || start > bytes.length) return [];
    const end = start + (extra ? bytes.readUIntBE(at + 2, extra) : bytes[at + 1]);
    if (end > bytes.length) return [];
    found.push([at, start, end]);
  }
  return found;
}

/** Edits, drops or doubles one element, and mends the lengths around it. */
function editElement(bytes, path, edit) {
  const elements = elementsOf(bytes);
  if (elements.length === 0) return edit(bytes);
  const [at, start, end] = pick(elements, path >>> 8);
  if (path % 32 === 0) return splice(bytes, at, end - at);
  if (path % 32 === 1) return splice(bytes, at, 0, bytes.subarray(at, end));
  const contents = editElement(bytes.subarray(start, end), Math.imul(path, 0x9e37_79b1) >>> 3, edit);
  return splice(bytes, at, end - at, element(bytes[at], contents));
}

/** `numbers` are below 2^31: the first chooses the seed, and the rest are edits. */
export function mutate({ seeds, format }, numbers) {
  let bytes = Buffer.from(pick(seeds, numbers[0]));
  for (let index = 1; index + EDIT_SIZE <= numbers.length; index += EDIT_SIZE) {
    const [kind, place, a, b] = numbers.slice(index, index + EDIT_SIZE);
    const change = pick(format === 'text' ? TEXT : BINARY, kind);
    const edit = (part) => change(part, place % (part.length || 1), a, b, pick(seeds, kind >> 12));
    bytes = format === 'asn1' && kind & 0x300 ? editElement(bytes, place, edit) : edit(bytes);
  }
  return bytes;
}
