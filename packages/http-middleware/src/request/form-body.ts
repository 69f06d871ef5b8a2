import type { IncomingHttpHeaders } from 'node:http';
import type { Readable } from 'node:stream';
import { withDeadline } from '@secprov/core';

const MAX_FORM_BYTES = 16 * 1024;
const DEADLINE_MS = 10_000;
const FORM_TYPE = /^application\/x-www-form-urlencoded\s*(;|$)/i;

/**
 * The fields of a small URL-encoded body. The bytes are put back, so the application can still read them.
 * `parsed` is what a body parser that ran earlier made of them.
 */
export async function peekForm(
  stream: Readable & { readonly headers: IncomingHttpHeaders },
  parsed?: unknown,
): Promise<URLSearchParams | undefined> {
  const { 'content-type': type = '', 'content-length': length } = stream.headers;
  if (!FORM_TYPE.test(type)) return undefined;
  if (stream.readableDidRead || stream.readableEnded) return fromParsed(parsed);
  // Browsers always give a form's length.
  if (!(Number(length) > 0 && Number(length) <= MAX_FORM_BYTES) || stream.destroyed) return undefined;
  const body = await peek(stream, Number(length));
  return body && new URLSearchParams(body.toString());
}

/** The same of a `Request`, from a copy of it. `parsed` is asked if the body has been read already. */
export async function peekRequestForm(
  request: Request,
  parsed?: () => Promise<unknown>,
): Promise<URLSearchParams | undefined> {
  const { headers } = request;
  if (!FORM_TYPE.test(headers.get('content-type') ?? '')) return undefined;
  if (request.bodyUsed) return fromParsed(await parsed?.());
  if (Number(headers.get('content-length')) > MAX_FORM_BYTES) return undefined;
  const reader = request.clone().body?.getReader();
  if (!reader) return undefined;
  try {
    return await withDeadline(readSmallForm(reader), DEADLINE_MS, 'The form');
  } catch {
    return undefined;
  } finally {
    // Not awaited: it settles only when the application is done with the original.
    reader.cancel().catch(() => {});
  }
}

async function readSmallForm(
  reader: ReadableStreamDefaultReader<Uint8Array>,
): Promise<URLSearchParams | undefined> {
  const chunks: Uint8Array[] = [];
  for (let length = 0; length <= MAX_FORM_BYTES; ) {
    const { done, value } = await reader.read();
    if (done) return new URLSearchParams(Buffer.concat(chunks).toString());
    chunks.push(value);
    length += value.length;
  }
  return undefined;
}

function fromParsed(parsed: unknown): URLSearchParams | undefined {
  if (typeof parsed !== 'object' || parsed === null || parsed instanceof Uint8Array) return undefined;
  return new URLSearchParams(Object.entries(parsed).filter(([, value]) => typeof value === 'string'));
}

function peek(stream: Readable, length: number): Promise<Buffer | undefined> {
  return new Promise((resolve) => {
    const finish = (body?: Buffer) => {
      clearTimeout(timer);
      stream.off('readable', read).off('close', giveUp);
      // In the same tick as the read, or the stream would end.
      if (body) stream.unshift(body);
      // The stream leaves its paused mode a tick after the listener has gone.
      setImmediate(resolve, body);
    };
    const read = () => {
      const body: Buffer | string | null = stream.read(length);
      if (body !== null) finish(Buffer.from(body));
    };
    const giveUp = () => finish();
    const timer = setTimeout(giveUp, DEADLINE_MS);
    stream.on('readable', read).on('close', giveUp);
  });
}
