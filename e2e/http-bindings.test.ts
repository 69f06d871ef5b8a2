import { once } from 'node:events';
import { createServer, get } from 'node:https';
import express from 'express';
import { hashChannelBindings, NtlmSecurityProvider, PasswordCredential } from 'secprov';
import { sso } from 'secprov/express';
import { describe, expect, onTestFinished, test } from 'vitest';
import { recordingLogger } from '../packages/core/test/recording-logger.js';
import { scratchFile } from '../packages/core/test/scratch-file.js';
import { makeLogon } from '../packages/kerberos/test/made-pacs.js';
import { makeKeytab, randomKey } from '../packages/kerberos/test/made-tickets.js';
import { alice, properties as local } from './support/local-users.js';
import { makeCertificate } from './support/made-certificate.js';

const [own, proxy, relay] = [makeCertificate(), makeCertificate(), makeCertificate()];
const key = randomKey(18);

/** RFC 5929 4.1. */
const bindingsOf = ({ fingerprint }) =>
  Buffer.concat([Buffer.from('tls-server-end-point:'), Buffer.from(fingerprint.replaceAll(':', ''), 'hex')]);

const ntlm = {
  name: 'NTLM',
  properties: () => local,
  async logOn(send, channelBindings) {
    const credential = new PasswordCredential(alice.name, alice.password);
    const client = new NtlmSecurityProvider({}, { credential, channelBindings });
    const { headers } = await send('NTLM', await client.initSecContext());
    const challenge = Buffer.from(headers['www-authenticate'].split(' ')[1], 'base64');
    return send('NTLM', await client.initSecContext(challenge));
  },
};

const kerberos = {
  name: 'Kerberos',
  properties: () => ({
    'provider.classname': 'spnego',
    'kerberos.keytab.path': scratchFile(makeKeytab(key), 'keytab'),
  }),
  logOn: (send, bindings) =>
    send('Negotiate', makeLogon(key, { bindingsHash: bindings && hashChannelBindings(bindings) })),
};

describe.each([ntlm, kerberos])('$name over HTTPS', (mechanism) => {
  /** The status for a client that saw each of these: the server's certificate, a proxy's, a relay's, none. */
  async function statuses(properties) {
    const guard = sso({
      properties: { ...mechanism.properties(), ...properties },
      logger: recordingLogger(),
    });
    const app = express().use(guard, (_request, response) => response.end());
    const server = createServer({ cert: own.cert, key: own.key }, app);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => server.close() && guard.close());
    const target = { host: '127.0.0.1', port: server.address().port, servername: 'localhost', ca: own.cert };
    const send = async (scheme, token) => {
      const headers = { authorization: `${scheme} ${Buffer.from(token).toString('base64')}` };
      const [response] = await once(get({ ...target, headers, agent: false }), 'response');
      return response.resume();
    };
    const found = {};
    for (const [name, seen] of Object.entries({ own, proxy, relay, none: undefined })) {
      found[name] = (await mechanism.logOn(send, seen && bindingsOf(seen))).statusCode;
    }
    return found;
  }

  test.each([
    ['required', { own: 200, proxy: 401, relay: 401, none: 401 }],
    ['if-present', { own: 200, proxy: 401, relay: 401, none: 200 }],
    ['off', { own: 200, proxy: 200, relay: 200, none: 200 }],
  ])("bindings.policy = %s applies to the server's own certificate", async (policy, expected) => {
    expect(await statuses({ 'bindings.policy': policy })).toEqual(expected);
  });

  test("with no policy the server's own certificate is not used, since a proxy may hide it", async () => {
    expect(await statuses({})).toEqual({ own: 200, proxy: 200, relay: 200, none: 200 });
  });

  test.each([
    ['bindings.cert.hash', () => proxy.fingerprint],
    ['bindings.cert.path', () => scratchFile(proxy.cert, 'proxy.pem')],
  ])("%s stands in for the server's own certificate", async (name, value) => {
    expect(await statuses({ [name]: value() })).toEqual({ own: 401, proxy: 200, relay: 401, none: 200 });
    const required = await statuses({ [name]: value(), 'bindings.policy': 'required' });
    expect(required).toEqual({ own: 401, proxy: 200, relay: 401, none: 401 });
  });
});

describe('bindings that would not be enforced stop the start', () => {
  test.each([
    ['bindings.policy', 'required', undefined],
    ['bindings.policy', 'required', 'if-present'],
    ['bindings.targetSpns', 'HTTP/web.test', undefined],
    ['bindings.targetSpns', 'HTTP/web.test', 'HTTP/web.test, HTTP/other.test'],
  ])('%s = %s beside a given provider that has %s', (name, value, its) => {
    const start = (given) =>
      sso({ provider: new NtlmSecurityProvider({ ...local, [name]: given }), properties: { [name]: value } });
    expect(() => start(its)).toThrow(`${name}: is enforced by the provider`);
    return start(value).close();
  });

  test('a hash beside a certificate', () => {
    const both = { 'bindings.cert.hash': own.fingerprint, 'bindings.cert.path': scratchFile(proxy.cert) };
    expect(() => sso({ properties: { ...local, ...both } })).toThrow('not both');
  });
});
