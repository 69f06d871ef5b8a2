import type { ByteBuffer } from './byte-buffer.js';

/** The content of the next DER element. */
export function readDerContent(reader: ByteBuffer): Buffer {
  const first = reader.advance(1).readUint8();
  const length =
    first < 0x80 ? first : reader.readBytes(first - 0x80).reduce((sum, byte) => sum * 256 + byte, 0);
  return reader.readBytes(length);
}
