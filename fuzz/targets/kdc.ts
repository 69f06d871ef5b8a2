import { readCcache } from '../../packages/kerberos/src/client/ccache.js';
import {
  decodeChecksum,
  decodeEncKdcRepPart,
  decodeEtypeInfo2,
  decodeExtendedError,
  decodeKdcReply,
  decodeMethodData,
} from '../../packages/kerberos/src/kdc/replies.js';
import { makeCcache } from '../../packages/kerberos/test/made-ccache.js';
import {
  asReply,
  etypeInfo,
  krbError,
  methodData,
  paData,
  paList,
  replyPart,
} from '../../packages/kerberos/test/made-kdc-replies.js';

const SALT = 'MADE.TESTalice';

export const kdcTargets = {
  'kdc-reply': {
    format: 'asn1',
    seeds: [asReply(Buffer.alloc(48)), krbError(25, methodData(SALT))],
    parse: decodeKdcReply,
  },
  'kdc-reply-part': {
    format: 'asn1',
    seeds: [replyPart(7, 'HTTP/web', { now: 1_800_000_000_000 })],
    parse: decodeEncKdcRepPart,
  },
  'kdc-method-data': { format: 'asn1', seeds: [methodData(SALT)], parse: decodeMethodData },
  'kdc-extended-error': {
    format: 'asn1',
    seeds: [paData(3, Buffer.alloc(12)), paList([[3, Buffer.alloc(12)]])],
    parse: decodeExtendedError,
  },
  'kdc-checksum': {
    format: 'asn1',
    seeds: [Buffer.from('300aa003020110a103040100', 'hex')],
    parse: decodeChecksum,
  },
  ccache: { seeds: [makeCcache('alice', 1_800_000_000_000)], parse: readCcache },
  'kdc-key-info': { format: 'asn1', seeds: [etypeInfo(SALT)], parse: decodeEtypeInfo2 },
};
