// A client with hand-made tickets, and the server that they are for.
import { SpnegoSecurityProvider } from '@secprov/spnego';
import { scratchFile } from '../../core/test/scratch-file.js';
import { requireEncryptionType } from '../../kerberos/src/crypto/encryption-types.js';
import { Key } from '../../kerberos/src/crypto/key.js';
import { makeKeytab, makeTicket, REALM, randomKey, SPN } from '../../kerberos/test/made-tickets.js';

export function parties({
  etype = 18,
  client: properties = {},
  server: theirs = {},
  ticket: changes = {},
} = {}) {
  const [serviceKey, sessionKey] = [randomKey(etype), randomKey(etype)];
  const ticket = {
    client: { name: 'alice', realm: REALM },
    service: { name: SPN, realm: REALM },
    ticket: makeTicket(serviceKey, sessionKey),
    key: new Key(requireEncryptionType(etype, 'test'), sessionKey.bytes),
    flags: 0,
    expires: Date.now() + 3_600_000,
    clockOffset: 0,
    ...changes,
  };
  const credential = { ticketFor: async () => ticket };
  const keytab = scratchFile(makeKeytab(serviceKey));
  return {
    ticket,
    credential,
    client: new SpnegoSecurityProvider(properties, { credential, targetName: SPN }),
    server: new SpnegoSecurityProvider({
      'kerberos.keytab.path': keytab,
      'kerberos.requirePac': false,
      'log.level': 0,
      ...theirs,
    }),
  };
}

export async function logOn(client, server) {
  let token = await client.initSecContext();
  while (token) {
    token = await server.acceptSecContext(token);
    token &&= await client.initSecContext(token);
  }
}
