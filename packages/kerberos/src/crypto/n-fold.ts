/** RFC 3961 5.1: stretches or shrinks `input` to `length` bytes. */
export function nFold(input: Uint8Array, length: number): Buffer {
  const [inputBits, outputBits] = [BigInt(input.length * 8), BigInt(length * 8)];
  let copy = BigInt(`0x${Buffer.from(input).toString('hex')}`);
  const turn = 13n % inputBits;
  let sum = 0n;
  let bits = 0n;
  do {
    sum = (sum << inputBits) | copy;
    bits += inputBits;
    copy = (copy >> turn) | (BigInt.asUintN(Number(turn), copy) << (inputBits - turn));
  } while (bits % outputBits !== 0n);
  // Adding the high part to the low part until it fits is ones' complement addition of the chunks.
  while (sum >> outputBits !== 0n) sum = (sum >> outputBits) + BigInt.asUintN(length * 8, sum);
  return Buffer.from(sum.toString(16).padStart(length * 2, '0'), 'hex');
}
