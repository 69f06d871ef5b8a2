/** What openssl, certutil and the certificate dialogs put before the digits. */
const LABEL =
  /^(?:cert hash ?\(sha-?\d+\)|(?:(?:sha|md)-?\d+(?:-\d+)? ?)?(?:(?:finger|thumb)print)?) ?[:=]?/i;
/** Windows copies a left-to-right mark with a thumbprint. A file in ANSI keeps it as `?`. */
const INVISIBLE = /\p{Cf}|^\?|^â€Ž/gu;
/** SHA-224, SHA-256, SHA-384 and SHA-512. */
const DIGITS = [56, 64, 96, 128];
const REMEDY = 'give the SHA-256 fingerprint, or name the certificate in bindings.cert.path';

/** The hash in a pasted fingerprint, or why there is none. */
export function parseCertificateHash(text: string): { hash: Buffer } | { fault: string } {
  const hex = text
    .replace(INVISIBLE, '')
    .replace(/\s+/g, ' ')
    .trim()
    .replace(LABEL, '')
    .replace(/\b0x|[ :,"'\p{Pd}]/giu, '');
  if (/[^\da-f]/i.test(hex))
    return { fault: `must be hex digits, with no comment or file name after them: ${REMEDY}` };
  if (DIGITS.includes(hex.length)) return { hash: Buffer.from(hex, 'hex') };
  if (hex.length === 40)
    return {
      fault: `is a SHA-1 thumbprint, as Windows shows it, and clients never bind to SHA-1: ${REMEDY}`,
    };
  return {
    fault: `has ${hex.length} hex digits, but SHA-256 has 64, SHA-384 has 96 and SHA-512 has 128: ${REMEDY}`,
  };
}
