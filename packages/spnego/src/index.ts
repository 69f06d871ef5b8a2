export { readKerberosService } from './kerberos-service.js';
export { describeNegotiateToken } from './negotiation/describe.js';
export { SpnegoSecurityProvider } from './spnego-provider.js';
