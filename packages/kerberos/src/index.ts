export { acceptApRequest } from './acceptor.js';
export { isKerberosToken, peekTicket } from './ap-request.js';
export {
  applicationTag,
  contextTag,
  DerReader,
  element,
  fields,
  integer,
  malformed,
  octets,
  Tag,
} from './der/index.js';
export { describeKerberosToken } from './describe.js';
export {
  askPreauthentication,
  KdcCode,
  type KdcTransport,
  passwordKey,
  requestInitialTicket,
  tcpTransport,
} from './kdc/index.js';
export {
  KerberosMechanism,
  type KerberosService,
  ownReplayCache,
} from './kerberos-mechanism.js';
export { readKeytab } from './keytab.js';
export { readKeytabFile } from './keytab-file.js';
export { UnusableTicketError } from './refusal.js';
export { ServiceKeys } from './service-keys.js';
export { getMic, unwrap, verifyMic, wipe, wrap } from './session.js';
