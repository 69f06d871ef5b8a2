import { rangeOf } from '../bytes/bounds.js';
import { ByteBuffer } from '../bytes/byte-buffer.js';
import { ConfigurationError, SecurityProviderError } from '../errors.js';
import type { ForkOptions } from './security-provider.js';

// A provider counts any unforeseen error as an outage, so what a caller gives is checked before it is used.

export function wrongArgument(key: string, expected: string): ConfigurationError {
  return new ConfigurationError([{ key, message: `must be ${expected}` }]);
}

export function checkText(key: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw wrongArgument(key, 'a string');
}

/** The attributes to ask for. `null` means the usual ones, as `undefined` does. */
export function checkAttributeNames(key: string, names: unknown): readonly string[] | undefined {
  if (names === undefined || names === null) return undefined;
  if (Array.isArray(names) && [...names].every((name) => typeof name === 'string')) return names;
  throw wrongArgument(key, 'an array of attribute names');
}

/** The arguments of `getAccount` and `getDomain`, with `undefined` for `null`. */
export function checkLookup(
  name: unknown,
  attrs: unknown,
): [name: string | undefined, attrs: readonly string[] | undefined] {
  const named = name !== undefined && name !== null;
  return [named ? checkText('name', name) : undefined, checkAttributeNames('attrs', attrs)];
}

/** The token that a range names. What is not bytes passes, to be refused where that ends the context. */
export function tokenIn<Token>(token: Token, offset?: number, length?: number): Token | Uint8Array {
  return token instanceof Uint8Array ? rangeOf(token, offset, length) : token;
}

export function checkForkOptions({ channelBindings, targetName, replayCache }: ForkOptions): void {
  if (channelBindings && !(channelBindings instanceof Uint8Array)) {
    throw wrongArgument('channelBindings', 'a Uint8Array');
  }
  if (targetName) checkText('targetName', targetName);
  if (replayCache && typeof replayCache.remember !== 'function')
    throw wrongArgument('replayCache', 'a ReplayCache');
}

/** The bytes of an argument of `wrap` or `unwrap`. */
export function messageIn(message: Uint8Array | ByteBuffer): Uint8Array {
  if (message instanceof Uint8Array) return message;
  if (message instanceof ByteBuffer) return message.toBytes();
  throw new SecurityProviderError('STATUS_INVALID_TOKEN', 'A message is a Uint8Array or a ByteBuffer');
}

/** Returns the result of `wrap` or `unwrap`, and leaves it in the argument if that is a `ByteBuffer`. */
export function resultIn(message: Uint8Array | ByteBuffer, result: Uint8Array): Uint8Array {
  if (message instanceof ByteBuffer) message.replace(result);
  return result;
}

const MAX_TOKEN_BYTES = 65_535;

export function checkToken(token: Uint8Array): Uint8Array {
  if (token instanceof Uint8Array && token.length <= MAX_TOKEN_BYTES) return token;
  throw new SecurityProviderError(
    'STATUS_INVALID_TOKEN',
    token instanceof Uint8Array
      ? `A token has at most ${MAX_TOKEN_BYTES} bytes`
      : 'A token must be a Uint8Array: decode text with Buffer.from',
  );
}
