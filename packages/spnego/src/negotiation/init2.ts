import { SecurityProviderError } from '@secprov/core';
import { applicationTag, contextTag, DerReader, Tag } from '@secprov/kerberos';
import { Oid } from './mechanisms.js';

const readOid = (reader: DerReader) => reader.contents(Tag.OID).toString('hex');

/** [MS-SPNG] 2.2.1: the offer of a server that speaks first. Undefined for any other token. */
export function decodeInit2(token: Uint8Array) {
  try {
    return DerReader.parse(token, (reader) =>
      reader.within(applicationTag(0), () =>
        readOid(reader) === Oid.SPNEGO ? reader.field(0, () => reader.sequence(readInit2)) : undefined,
      ),
    );
  } catch (error) {
    if (error instanceof SecurityProviderError) return undefined;
    throw error;
  }
}

function readInit2(reader: DerReader) {
  const mechTypes = reader.optional(0, () => reader.sequenceOf(readOid, 16)) ?? [];
  reader.optional(1, () => reader.bits());
  const mechToken = reader.optional(2, () => reader.octets());
  // Without hints or a MIC in its later place, it cannot be told from a NegTokenInit.
  if (reader.peekTag() !== contextTag(3) && reader.peekTag() !== contextTag(4)) return undefined;
  const hintName = reader.optional(3, () => reader.sequence(readHintName));
  return { mechTypes, mechToken, hintName, mechListMic: reader.optional(4, () => reader.octets()) };
}

function readHintName(reader: DerReader): string | undefined {
  const name = reader.optional(0, () => reader.contents(Tag.GENERAL_STRING).toString());
  reader.optional(1, () => reader.octets());
  return name;
}
