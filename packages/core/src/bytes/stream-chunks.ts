import type { Readable, Writable } from 'node:stream';

/** What the stream has or gets next, and nothing once it has ended. The stream stays open. */
export async function readChunk(stream: Readable): Promise<Uint8Array> {
  if (typeof stream?.iterator !== 'function')
    throw new TypeError('The stream must be a Readable of node:stream');
  for await (const chunk of stream.iterator({ destroyOnReturn: false })) {
    if (!(chunk instanceof Uint8Array)) throw new TypeError('The stream must give bytes: set no encoding');
    if (chunk.length > 0) return chunk;
  }
  return new Uint8Array();
}

export function writeChunk(stream: Writable, bytes: Uint8Array): Promise<void> {
  if (typeof stream?.write !== 'function')
    throw new TypeError('The stream must be a Writable of node:stream');
  return new Promise((resolve, reject) => {
    // A copy, because a stream may keep a chunk after it has called back.
    stream.write(Buffer.from(bytes), (error) => (error ? reject(error) : resolve()));
  });
}
