export { askPreauthentication, type Preauthentication, requestInitialTicket } from './as-exchange.js';
export { isKdcError, KdcCode, KdcError } from './kdc-error.js';
export { KdcRouter, type KdcRouterOptions } from './kdc-router.js';
export { passwordKey } from './password-key.js';
export { requestTicket, type TgsExtras } from './tgs-exchange.js';
export { type KdcTransport, tcpTransport } from './transport.js';
