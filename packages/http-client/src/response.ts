import type { IncomingMessage } from 'node:http';
import { pipeline, type Readable, type Transform } from 'node:stream';
import { constants, createBrotliDecompress, createGunzip, createInflate } from 'node:zlib';
import type { Call } from './call.js';

const NO_BODY = [204, 205, 304];
const MAX_STATUS = 599;
const MAX_CODINGS = 5;
/** A body up to this size leaves its connection free even if nobody reads it. */
const BUFFERED_BYTES = 64 * 1024;

export function toResponse(message: IncomingMessage, call: Call, redirected: boolean): Response {
  const { statusCode: status = 0, statusMessage: statusText, rawHeaders } = message;
  const empty = call.method === 'HEAD' || NO_BODY.includes(status);
  if (empty) message.resume();
  const response = new Response(empty ? null : toStream(decoded(message), call.signal), {
    status: Math.min(status, MAX_STATUS),
    statusText,
  });
  const { headers } = response;
  for (let at = 0; at < rawHeaders.length; at += 2)
    headers.append(rawHeaders[at] ?? '', rawHeaders[at + 1] ?? '');
  // A jar would take the proxy's cookies for the origin's.
  if (status === 407) headers.delete('set-cookie');
  for (const field of call.cookies.unseen(message, call.url)) headers.append('set-cookie', field);
  return located(response, call.url.href, redirected, status);
}

/** The constructor of `Response` takes no URL, and no status over 599. Wrappers redefine these. */
function located(response: Response, url: string, redirected: boolean, status: number): Response {
  return Object.defineProperties(response, {
    status: { value: status, configurable: true },
    url: { value: url, configurable: true },
    redirected: { value: redirected, configurable: true },
    type: { value: 'basic', configurable: true },
    clone: {
      value: () =>
        located(Response.prototype.clone.call(response), response.url, response.redirected, status),
      configurable: true,
      writable: true,
    },
  });
}

function decoded(message: IncomingMessage): Readable {
  const codings = message.headers['content-encoding']?.toLowerCase().split(',');
  if (!codings) return message;
  if (codings.length > MAX_CODINGS) throw new Error('The response has too many content codings');
  const decoders = codings.reverse().map((coding) => decoderFor(coding.trim()));
  if (!decoders.every((decoder) => decoder !== undefined)) return message;
  return decoders.reduce<Readable>((source, decoder) => pipeline(source, decoder(), () => {}), message);
}

/** Like browsers, these take an empty body or a missing trailer. HTTP's own framing shows a truncation. */
function decoderFor(coding: string): (() => Transform) | undefined {
  const finishFlush = constants.Z_SYNC_FLUSH;
  if (coding === 'gzip' || coding === 'x-gzip') return () => createGunzip({ finishFlush });
  if (coding === 'deflate') return () => createInflate({ finishFlush });
  if (coding === 'br') return () => createBrotliDecompress({ finishFlush: constants.BROTLI_OPERATION_FLUSH });
  return undefined;
}

function toStream(source: Readable, signal: AbortSignal | undefined): ReadableStream<Uint8Array> {
  let open = true;
  return new ReadableStream<Uint8Array>(
    {
      start(controller) {
        const fail = (cause: unknown) =>
          controller.error(signal?.aborted ? signal.reason : new TypeError('terminated', { cause }));
        if (source.destroyed) fail(source.errored);
        source.on('error', fail).on('end', () => open && controller.close());
        source.on('data', (chunk: Buffer) => {
          if (!open) return;
          // A copy: the chunk's memory may hold other bytes of the connection.
          controller.enqueue(new Uint8Array(chunk));
          if ((controller.desiredSize ?? 0) < 0) source.pause();
        });
      },
      pull: () => void source.resume(),
      cancel() {
        open = false;
        source.destroy();
      },
    },
    { highWaterMark: BUFFERED_BYTES, size: (chunk) => chunk.length },
  );
}
