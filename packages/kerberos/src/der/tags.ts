/** Identifier octets, X.690 8.1.2. */
export const Tag = {
  INTEGER: 0x02,
  BIT_STRING: 0x03,
  OCTET_STRING: 0x04,
  OID: 0x06,
  ENUMERATED: 0x0a,
  GENERALIZED_TIME: 0x18,
  GENERAL_STRING: 0x1b,
  SEQUENCE: 0x30,
} as const;

/** The identifier of `[APPLICATION number]`, constructed. */
export const applicationTag = (number: number): number => 0x60 | number;

/** The identifier of `[number]`, constructed. */
export const contextTag = (number: number): number => 0xa0 | number;
