// A KDC's replies, for faults that no real one gives on demand.
import { applicationTag, element, fields, integer, octets, Tag, time } from '../src/der/index.js';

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

export const methodData = (salt) =>
  element(Tag.SEQUENCE, fields(undefined, integer(19), octets(etypeInfo(salt))));

export const krbError = (code, data) =>
  element(
    applicationTag(30),
    numbered({
      0: integer(5),
      1: integer(30),
      4: time(1_800_000_000_000),
      5: integer(0),
      6: integer(code),
      9: string('MADE.TEST'),
      10: name('krbtgt/MADE.TEST'),
      12: data && octets(data),
    }),
  );

export const replyPart = (nonce, service) =>
  element(applicationTag(25), numbered({ 2: integer(nonce), 9: string('MADE.TEST'), 10: name(service) }));

export const asReply = (cipher) =>
  element(
    applicationTag(11),
    fields(
      integer(5),
      integer(11),
      methodData('MADE.TESTalice'),
      string('MADE.TEST'),
      name('alice'),
      element(
        applicationTag(1),
        fields(integer(5), string('MADE.TEST'), name('HTTP/web'), encrypted(Buffer.alloc(32))),
      ),
      encrypted(cipher),
    ),
  );
