import type { Sid } from './sid.js';

type SingleValue = string | number | bigint | boolean | Date | Sid | Uint8Array;

/** The value of a directory attribute, or the list of them where it has several. */
export type AttributeValue = SingleValue | readonly SingleValue[];

/** What an authority says of an account or a domain, by directory attribute name. */
export type Attributes = Readonly<Record<string, AttributeValue | undefined>>;
