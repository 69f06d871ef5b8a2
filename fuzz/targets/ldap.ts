import { SecurityProviderError } from '@secprov/core';
import { BerWriter, MessageParser } from 'ldapts';
import { dnsNameOf, normalizeDn, parseDn } from '../../packages/core/src/identity/dn.js';
import { element, integer } from '../../packages/kerberos/src/der/index.js';
import { EncodedFilter } from '../../packages/ldap/src/codec/filter-encoding.js';
import { checkReplyShape } from '../../packages/ldap/src/codec/reply-shape.js';
import { decodeSaslResult } from '../../packages/ldap/src/codec/sasl-bind.js';
import { SealedLayer } from '../../packages/ldap/src/transport/sealed-layer.js';
import { frames } from './sasl.js';

const texts = (...all) => all.map((text) => Buffer.from(text));
const text = (value) => element(4, Buffer.from(value));
const message = (...parts) => element(0x30, integer(1), ...parts);
const result = (tag, ...more) => element(tag, integer(0, 0x0a), text(''), text('done'), ...more);
const page = element(
  0x30,
  text('1.2.840.113556.1.4.319'),
  element(4, element(0x30, integer(0), text('next'))),
);
const bound = message(result(0x61, element(0xa3, text('ldap://a')), element(0x87, Buffer.from('token'))));
const attribute = element(0x30, text('cn'), element(0x31, text('alice'), text('Alice')));

/** The connection turns whatever these throw into our error, so what is sought here is a hang or an allocation. */
const asConnection = (parse) => (bytes) => {
  try {
    return parse(bytes);
  } catch (cause) {
    throw new SecurityProviderError('STATUS_AUTHORITY_UNAVAILABLE', 'A malformed reply', { cause });
  }
};

/** What passes our check goes on to ldapts, which some malformed replies would hang. */
function readReply(bytes) {
  checkReplyShape(bytes);
  new MessageParser().read(bytes, new Map());
}

export const ldapTargets = {
  'ldap-reply': {
    format: 'asn1',
    seeds: [
      bound,
      message(element(0x64, text('cn=alice'), element(0x30, attribute, attribute))),
      message(element(0x73, text('ldap://a'))),
      message(result(0x65), element(0xa0, page)),
      message(result(0x78, element(0x8a, Buffer.from('1.2')), element(0x8b, Buffer.from('x')))),
    ],
    parse: asConnection(readReply),
  },
  'ldap-sasl-result': {
    format: 'asn1',
    seeds: [bound],
    parse: asConnection((bytes) => decodeSaslResult(1, bytes)),
  },
  'ldap-frames': {
    seeds: [frames(bound, bound)],
    parse: asConnection((bytes) => {
      const layer = new SealedLayer({ unwrap: (frame) => frame });
      return [bytes.subarray(0, 3), bytes.subarray(3)].flatMap((chunk) => layer.open(chunk)).length > 0;
    }),
  },
  'ldap-dn': {
    format: 'text',
    seeds: texts('CN=Lee\\, A+uid=a, DC=corp', '2.5.4.3=\\c3\\bc\\ ,dc=b'),
    parse(bytes) {
      const dn = bytes.toString();
      if (!parseDn(dn)) return false;
      dnsNameOf(normalizeDn(dn));
      return true;
    },
  },
  'ldap-filter': {
    format: 'text',
    seeds: texts('(&(cn=a*b*)(!(sn>=\\c3\\bc))(|(a=*)))', 'member:dn:1.2.840:=x'),
    parse: (bytes) => new EncodedFilter(bytes.toString()).write(new BerWriter()),
  },
};
