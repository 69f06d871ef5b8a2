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
  type KerberosHost,
  KerberosMechanism,
  type KerberosService,
  ownReplayCache,
} from './kerberos-mechanism.js';
export { readKeytabFile } from './keytab-file.js';
export { ServiceKeys, type ServiceKeysInit } from './service-keys.js';
export { getMic, unwrap, verifyMic, wipe, wrap } from './session.js';
export { keepTicket, type Ticket } from './ticket.js';
export type {
  Accepted,
  AcceptOptions,
  ContextFlags,
  KerberosLogon,
  KerberosSession,
  Principal,
} from './types.js';
