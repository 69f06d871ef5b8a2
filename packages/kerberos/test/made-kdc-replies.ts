// A KDC's replies, for faults that no real one gives on demand.
import { applicationTag, element, fields, integer, octets, Tag, time } from '../src/der/index.js';
import { encodeFlags } from '../src/kdc/requests.js';

const string = (text) => element(Tag.GENERAL_STRING, Buffer.from(text));
const name = (text) => fields(integer(1), element(Tag.SEQUENCE, ...text.split('/').map(string)));
const encrypted = (cipher) => fields(integer(18), undefined, octets(cipher));
const numbered = (values) => fields(...Object.assign([], values).values());

export const etypeInfo = (salt) =>
  element(
    Tag.SEQUENCE,
    fields(integer(23)),
    fields(integer(18), string(salt), octets(Buffer.of(0, 0, 16, 0))),
  );

export const paData = (type, bytes) => fields(undefined, integer(type), octets(bytes));
export const paList = (entries) =>
  element(Tag.SEQUENCE, ...entries.map(([type, bytes]) => paData(type, bytes)));
export const methodData = (salt) => paList([[19, etypeInfo(salt)]]);

export const krbError = (code, data, { now = 1_800_000_000_000, crealm, text } = {}) =>
  element(
    applicationTag(30),
    numbered({
      0: integer(5),
      1: integer(30),
      4: time(now),
      5: integer(0),
      6: integer(code),
      7: crealm && string(crealm),
      9: string('MADE.TEST'),
      10: name('krbtgt/MADE.TEST'),
      11: text && string(text),
      12: data && octets(data),
    }),
  );

export const replyPart = (nonce, service, { now = Date.now(), ...part } = {}) =>
  element(
    applicationTag(25),
    numbered({
      0: fields(integer(part.etype ?? 18), octets(Buffer.alloc(32, 9))),
      2: integer(nonce),
      4: encodeFlags(part.flags ?? 0),
      5: time(now),
      7: time(now + (part.life ?? 36_000_000)),
      9: string(part.srealm ?? 'MADE.TEST'),
      10: name(service),
      12: part.padata && paList(part.padata),
    }),
  );

export const asReply = (cipher, { type = 11, crealm = 'MADE.TEST', cname = 'alice', ticket } = {}) =>
  element(
    applicationTag(type),
    fields(
      integer(5),
      integer(type),
      methodData('MADE.TESTalice'),
      string(crealm),
      name(cname),
      ticket ??
        element(
          applicationTag(1),
          fields(integer(5), string('MADE.TEST'), name('HTTP/web'), encrypted(Buffer.alloc(32))),
        ),
      encrypted(cipher),
    ),
  );
