export { DerReader, malformed } from './der-reader.js';
export { element, fields, integer, octets, time } from './der-writer.js';
export { applicationTag, contextTag, Tag } from './tags.js';
