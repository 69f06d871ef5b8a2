const I = 256;
const J = 257;

/** The state of an RC4 key stream: the permutation, then the two indices. Plain bytes, so it can be exported. */
export function rc4Start(key: Uint8Array): Uint8Array {
  const state = new Uint8Array(258);
  for (let i = 0; i < 256; i++) state[i] = i;
  for (let i = 0, j = 0; i < 256; i++) {
    const held = state[i] as number;
    j = (j + held + (key[i % key.length] as number)) & 0xff;
    state[i] = state[j] as number;
    state[j] = held;
  }
  return state;
}

/** Encrypts or decrypts `data` in place, and moves the stream on. */
export function rc4Apply(state: Uint8Array, data: Uint8Array): void {
  let i = state[I] as number;
  let j = state[J] as number;
  for (let index = 0, end = data.length; index < end; index++) {
    i = (i + 1) & 0xff;
    const a = state[i] as number;
    j = (j + a) & 0xff;
    const b = state[j] as number;
    state[i] = b;
    state[j] = a;
    data[index] = (data[index] as number) ^ (state[(a + b) & 0xff] as number);
  }
  state[I] = i;
  state[J] = j;
}

/** A copy of `data` under a stream that is used once. */
export function rc4(key: Uint8Array, data: Uint8Array): Uint8Array {
  const state = rc4Start(key);
  const result = new Uint8Array(data);
  rc4Apply(state, result);
  state.fill(0);
  return result;
}
