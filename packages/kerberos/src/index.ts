export { acceptApRequest } from './acceptor.js';
export { isKerberosToken, peekTicket } from './ap-request.js';
export {
  KerberosClient,
  type KerberosClientOptions,
  type KerberosCredential,
} from './client/kerberos-client.js';
export { UnansweredProofError } from './client/logon.js';
export type { ServiceTicket, TicketSource } from './client/service-ticket.js';
export { type DelegatedUser, Delegator } from './delegation/delegator.js';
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
export { KerberosInitiator } from './initiator/kerberos-initiator.js';
export {
  askPreauthentication,
  isKdcError,
  KdcCode,
  KdcError,
  KdcRouter,
  type KdcRouterOptions,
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
export { verifyPasswordTicket } from './password-ticket.js';
export { UnusableTicketError } from './refusal.js';
export { ServiceKeys } from './service-keys.js';
export { getMic, unwrap, verifyMic, wipe, wrap } from './session.js';
