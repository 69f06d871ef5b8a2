// Samba issues no SHA-2 ticket. So the ticket is made here, and MIT's tools make the keys and the request.
import { execFileSync } from 'node:child_process';
import { readFile, writeFile } from 'node:fs/promises';
import { expect, onTestFinished, test } from 'vitest';
import { privateFile } from '../../../lab/kerberos.js';
import { PythonPeer } from '../../../lab/peers/python-peer.js';
import { requireEncryptionType } from '../src/crypto/encryption-types.js';
import { stringToKey } from '../src/crypto/key-derivation.js';
import { ServiceKeys, unwrap, wrap } from '../src/index.js';
import { accept, mitClient } from './accept.js';
import { makeCache, makeTicket, REALM, randomKey, SPN } from './made-tickets.js';

test.each([17, 18, 19, 20])(
  'MIT agrees on keys, tickets and messages of encryption type %i',
  async (etype) => {
    const type = requireEncryptionType(etype, 'test');
    const [password, salt] = ['Straße-1', `${REALM}HTTPweb.made.test`];
    const [keytab, cache, config] = await Promise.all(['keytab', 'ccache', 'krb5.conf'].map(privateFile));
    await writeFile(
      config,
      `[libdefaults]
default_realm = ${REALM}
dns_lookup_kdc = false
dns_canonicalize_hostname = false
permitted_enctypes = ${type.name}
[domain_realm]
.made.test = ${REALM}
`,
    );
    const env = {
      KRB5_CONFIG: config,
      KRB5CCNAME: `FILE:${cache}`,
      KRB5_KTNAME: keytab,
      KRB5RCACHETYPE: 'none',
    };
    execFileSync('ktutil', {
      input: `addent -password -p ${SPN}@${REALM} -k 1 -e ${type.name}\n${password}\nwkt ${keytab}\n`,
    });
    const sessionKey = randomKey(etype);
    const serviceKey = { type: etype, bytes: await stringToKey(type, password, Buffer.from(salt)) };
    await writeFile(cache, makeCache(makeTicket(serviceKey, sessionKey), sessionKey));
    const { peer, token } = await mitClient(env, SPN.replace('/', '@'));

    const mitAcceptor = new PythonPeer('gssapi_peer.py', { mechanism: 'kerberos', role: 'accept' }, env);
    onTestFinished(() => mitAcceptor.close());
    await mitAcceptor.call('step', token);
    expect(String(await mitAcceptor.call('initiator'))).toBe(`alice@${REALM}`);

    await accept(token, new ServiceKeys({ realm: REALM, password, salt }));
    const { session, replyToken } = await accept(token, new ServiceKeys({ keytab: await readFile(keytab) }));
    expect(session.etype).toBe(etype);
    await peer.call('step', replyToken);
    const message = Buffer.from('A message of more than one block');
    for (const seal of [true, false])
      expect(await peer.call('unwrap', wrap(session, message, seal))).toEqual(message);
    expect(unwrap(session, await peer.call('wrap', message))).toEqual(message);
  },
);
