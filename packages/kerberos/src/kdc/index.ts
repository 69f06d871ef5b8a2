export { askPreauthentication, type Preauthentication, requestInitialTicket } from './as-exchange.js';
export { KdcCode } from './kdc-error.js';
export { passwordKey } from './password-key.js';
export { type KdcTransport, tcpTransport } from './transport.js';
