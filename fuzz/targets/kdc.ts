import {
  decodeEncKdcRepPart,
  decodeEtypeInfo2,
  decodeKdcReply,
  decodeMethodData,
} from '../../packages/kerberos/src/kdc/replies.js';
import {
  asReply,
  etypeInfo,
  krbError,
  methodData,
  replyPart,
} from '../../packages/kerberos/test/made-kdc-replies.js';

const SALT = 'MADE.TESTalice';

export const kdcTargets = {
  'kdc-reply': {
    format: 'asn1',
    seeds: [asReply(Buffer.alloc(48)), krbError(25, methodData(SALT))],
    parse: decodeKdcReply,
  },
  'kdc-reply-part': { format: 'asn1', seeds: [replyPart(7, 'HTTP/web')], parse: decodeEncKdcRepPart },
  'kdc-method-data': { format: 'asn1', seeds: [methodData(SALT)], parse: decodeMethodData },
  'kdc-key-info': { format: 'asn1', seeds: [etypeInfo(SALT)], parse: decodeEtypeInfo2 },
};
