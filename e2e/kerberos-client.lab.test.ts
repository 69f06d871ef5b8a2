import { SpnegoSecurityProvider } from 'secprov';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createUser, DOMAIN, readEntry, USERS } from '../lab/index.js';
import { createKerberosComputer, exportKeytab, kinit } from '../lab/kerberos.js';
import { PythonPeer } from '../lab/peers/python-peer.js';
import { failure } from '../packages/core/test/failure.js';
import { contexts, exchange } from '../packages/ntlm/test/peer-exchange.js';

const service = await createKerberosComputer();
const keytab = await exportKeytab(service.spn);
const username = `alice@${DOMAIN.dnsName}`;
const alice = { username, password: USERS.alice.password };

function client(options = {}, properties = {}) {
  const made = new SpnegoSecurityProvider(
    { 'spnego.mechanisms': 'kerberos', 'log.level': 0, ...properties },
    { credential: alice, targetName: service.spn, ...options },
  );
  onTestFinished(() => made.close());
  return made;
}

async function logOnToMit(ours, options = {}) {
  const env = { KRB5_KTNAME: keytab, KRB5RCACHETYPE: 'none' };
  const peer = new PythonPeer('gssapi_peer.py', { role: 'accept', mechanism: 'spnego', ...options }, env);
  onTestFinished(() => peer.close());
  let token = await ours().initSecContext();
  while (token) token = await ours().initSecContext(await peer.call('step', token));
  expect([ours().isComplete(), String(await peer.call('initiator'))]).toEqual([
    true,
    `alice@${DOMAIN.realm}`,
  ]);
  return peer;
}

describe("MIT's acceptor", () => {
  test.each([
    [true, false],
    [false, false],
    [true, true],
  ])('trades wrapped messages: encrypted %s, state moved %s', async (confidentiality, moved) => {
    const ours = contexts(client({}, { 'flags.confidentiality': confidentiality }), moved);
    await exchange(ours, await logOnToMit(ours, { confidentiality }));
  });

  test.each([
    ['a keytab', async () => ({ username, keytab: await exportKeytab('alice') })],
    ["kinit's cache", async () => ({ ccache: (await kinit(USERS.alice)).KRB5CCNAME })],
  ])('takes a logon with %s', async (_what, make) => {
    await logOnToMit(contexts(client({ credential: await make() }, { 'spnego.mechanisms': undefined })));
  });

  test('checks our channel bindings', async () => {
    const ours = () => contexts(client({ channelBindings: Buffer.from('one') }));
    await logOnToMit(ours(), { channelBindings: btoa('one') });
    await expect(logOnToMit(ours(), { channelBindings: btoa('two') })).rejects.toThrow(
      /bindings|rejected|refused/i,
    );
  });

  test('chooses Kerberos from behind NTLM, and trades the mechListMIC', async () => {
    const ours = contexts(client({}, { 'spnego.mechanisms': 'ntlm, kerberos' }));
    await exchange(ours, await logOnToMit(ours, { only: 'kerberos' }));
  });
});

describe('with kerberos, ntlm', () => {
  const both = { 'spnego.mechanisms': 'kerberos, ntlm' };

  test('an unknown service gets NTLM', async () => {
    const context = client({ targetName: 'HTTP/absent.corp.test' }, both);
    await context.initSecContext();
    expect(context.getProperty('spnego.mechanism')).toBe('ntlm');
  });

  test('a wrong password fails', async () => {
    const user = await createUser();
    const credential = { username: `${user.name}@${DOMAIN.dnsName}`, password: 'Typo' };
    await expect(client({ credential }, both).initSecContext()).rejects.toThrow(
      failure('INVALID_CREDENTIALS'),
    );
    expect(Number((await readEntry(user.dn, ['badPwdCount'])).badPwdCount[0])).toBeLessThanOrEqual(1);
  });
});
