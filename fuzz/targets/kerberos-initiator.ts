import { encodeApRep } from '../../packages/kerberos/src/ap-reply.js';
import { frameReply } from '../../packages/kerberos/src/ap-request.js';
import { findEncryptionType } from '../../packages/kerberos/src/crypto/encryption-types.js';
import { Key } from '../../packages/kerberos/src/crypto/key.js';
import {
  applicationTag,
  element,
  fields,
  integer,
  octets,
  time,
} from '../../packages/kerberos/src/der/index.js';
import { decodeEncApRepPart, verifyApReply } from '../../packages/kerberos/src/initiator/ap-exchange.js';
import { chooseLayer, readChoice } from '../../packages/kerberos/src/security-layer.js';
import { Oid } from '../../packages/spnego/src/negotiation/mechanisms.js';

const bytes = Buffer.alloc(32, 7);
const key = new Key(findEncryptionType(18), bytes);
const sent = { ctime: 1_800_000_000_000, cusec: 5 };
const reply = encodeApRep(key, sent, { etype: 18, key: bytes, sendSequence: 9 }, Buffer.alloc(16));
const subkey = fields(integer(18), octets(bytes));

export const initiatorTargets = {
  'ap-reply': {
    format: 'asn1',
    seeds: [frameReply({ oid: Oid.KERBEROS }, reply)],
    parse: (token) => verifyApReply(token, key, sent),
  },
  'ap-reply-part': {
    format: 'asn1',
    seeds: [element(applicationTag(27), fields(time(sent.ctime), integer(5), subkey, integer(9)))],
    parse: decodeEncApRepPart,
  },
  'gssapi-offer': { seeds: [Buffer.of(7, 1, 0, 0)], parse: (offer) => chooseLayer(offer, 'auth-int') },
  'gssapi-choice': { seeds: [Buffer.from('\x04\x01\0\0alice')], parse: (choice) => readChoice(choice, 6) },
};
