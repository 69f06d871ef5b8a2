import { SecurityProviderError } from '@secprov/core';
import { type BerWriter, PresenceFilter } from 'ldapts';

/** A BER element of RFC 4511 4.5.1. */
type Element = readonly [tag: number, content: Buffer | readonly Element[]];

const OPERATORS: Readonly<Record<string, number>> = { '&': 0xa0, '|': 0xa1, '!': 0xa2 };
const COMPARISONS: Readonly<Record<string, number>> = { '=': 0xa3, '>=': 0xa5, '<=': 0xa6, '~=': 0xa8 };
const TAG = { octets: 0x04, sequence: 0x30, substrings: 0xa4, present: 0x87, extensible: 0xa9 } as const;
const ITEM = /^([a-z\d][\w.;-]*)?(:dn)?(?::([\w.-]+))?([:<>~]?=)([^(]*)$/is;
const MAX_DEPTH = 64;

/** A filter for ldapts to send. Its own parser would take escaped bytes from 0x80 up for characters. */
export class EncodedFilter extends PresenceFilter {
  readonly #root: Element;

  /** Throws `STATUS_INVALID_CONFIGURATION` unless `text` is one filter of RFC 4515. */
  constructor(text: string) {
    super();
    const whole = inBrackets(text);
    const [root, end] = readFilter(whole, 0, 0);
    if (end !== whole.length) throw malformed();
    this.#root = root;
  }

  override write(writer: BerWriter): void {
    writeElement(writer, this.#root);
  }
}

/** A filter may be written without its outer brackets. */
export function inBrackets(text: string): string {
  return text.trimStart().startsWith('(') ? text.trim() : `(${text})`;
}

/** RFC 4515 has no spaces between terms, but OpenLDAP's and Windows' tools take them. In a value they count. */
function skipSpaces(text: string, start: number): number {
  let at = start;
  while (/\s/.test(text.charAt(at))) at++;
  return at;
}

function writeElement(writer: BerWriter, [tag, content]: Element): void {
  if (Buffer.isBuffer(content)) {
    writer.writeBuffer(content, tag);
    return;
  }
  writer.startSequence(tag);
  for (const element of content) writeElement(writer, element);
  writer.endSequence();
}

function readFilter(text: string, start: number, depth: number): [Element, end: number] {
  if (text[start] !== '(') throw malformed();
  if (depth > MAX_DEPTH) throw malformed(`it is nested more than ${MAX_DEPTH} deep`);
  const first = skipSpaces(text, start + 1);
  const operator = OPERATORS[text.charAt(first)];
  if (operator === undefined) {
    const close = text.indexOf(')', start);
    if (close < 0) throw malformed();
    return [readItem(text.slice(first, close)), close + 1];
  }
  const members: Element[] = [];
  let at = skipSpaces(text, first + 1);
  while (text[at] !== ')') {
    const [member, end] = readFilter(text, at, depth + 1);
    members.push(member);
    at = skipSpaces(text, end);
  }
  if (operator === OPERATORS['!'] && members.length !== 1) throw malformed();
  return [[operator, members], at + 1];
}

function readItem(item: string): Element {
  const [, attribute, dn, rule, comparison = '', value = ''] = ITEM.exec(item) ?? [];
  if (comparison === ':=' && (attribute ?? rule) !== undefined) {
    const parts: Element[] = [];
    if (rule !== undefined) parts.push([0x81, Buffer.from(rule)]);
    if (attribute !== undefined) parts.push([0x82, Buffer.from(attribute)]);
    parts.push([0x83, readValue(value)]);
    if (dn !== undefined) parts.push([0x84, Buffer.of(0xff)]);
    return [TAG.extensible, parts];
  }
  const tag = COMPARISONS[comparison];
  if (tag === undefined || attribute === undefined || (dn ?? rule) !== undefined) throw malformed();
  const name: Element = [TAG.octets, Buffer.from(attribute)];
  if (comparison !== '=' || !value.includes('*')) return [tag, [name, [TAG.octets, readValue(value)]]];
  const pieces = value.split('*');
  const substrings = pieces.flatMap((piece, index): Element[] => {
    const place = index === 0 ? 0x80 : index < pieces.length - 1 ? 0x81 : 0x82;
    return piece === '' ? [] : [[place, readValue(piece)]];
  });
  return substrings.length === 0
    ? [TAG.present, name[1]]
    : [TAG.substrings, [name, [TAG.sequence, substrings]]];
}

function readValue(value: string): Buffer {
  if (/\*|\\(?![\da-f]{2})/i.test(value)) throw malformed();
  const pieces = value.split(/\\(..)/);
  return Buffer.concat(pieces.map((piece, index) => Buffer.from(piece, index % 2 ? 'hex' : 'utf8')));
}

function malformed(reason?: string): SecurityProviderError {
  return new SecurityProviderError(
    'STATUS_INVALID_CONFIGURATION',
    `The search filter is malformed (${reason ?? 'RFC 4515'})`,
  );
}
