import { once } from 'node:events';
import { createServer } from 'node:net';
import { NtlmSecurityProvider, PasswordCredential } from 'secprov';
import { expect, onTestFinished, test } from 'vitest';
import { pingServer } from '../packages/domain/test/made-pings.js';
import { ALICE, fakeControllers } from '../packages/msrpc/test/fake-controller.js';

function member(properties, options) {
  const provider = new NtlmSecurityProvider({ ...properties, 'log.level': 0 }, options);
  onTestFinished(() => provider.close());
  return () => provider.fork().authenticate(new PasswordCredential('MADE\\alice', ALICE.password));
}

/** A port that says nothing, or that ends each connection. */
async function deadPort(silent) {
  const server = createServer((socket) =>
    silent ? socket.on('error', () => {}).resume() : socket.destroy(),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

const dnsOf = (controllers) => ({
  resolveSrv: async () =>
    controllers.map((_, n) => ({ name: `dc${n}.made.test`, port: 389, priority: 0, weight: 1 })),
  resolveAddresses: async (host) => [controllers[Number.parseInt(host.slice(2), 10)].address],
});
const count = (controllers, name) =>
  controllers.flatMap(({ calls }) => calls).filter((call) => call === name).length;

test('six healthy controllers: logons that are 6 s apart stay with one, on one channel', async () => {
  const { controllers, properties } = await fakeControllers(...Array(6).fill({}));
  let time = Date.now();
  const logOn = member({ ...properties, bindstr: 'made.test' }, { dns: dnsOf(controllers), now: () => time });
  for (let round = 0; round < 12; round++, time += 6000) await logOn();
  expect(controllers.filter(({ calls }) => calls.includes('logon'))).toHaveLength(1);
  expect(count(controllers, 'authenticate')).toBe(1);
});

test('a controller whose endpoint mapper answers, but whose NETLOGON port is shut off, is passed over', async () => {
  const detours = { 49152: await deadPort(true) };
  const { controllers, properties } = await fakeControllers(...Array(12).fill({ detours }), {});
  await member(properties)();
  expect(controllers.at(-1).calls).toContain('logon');
}, 20_000);

test.each([
  ['is closed', false],
  ['is silent', true],
])('the second port that the endpoint mapper gives serves when the first %s', async (_what, silent) => {
  const detours = { 49152: await deadPort(silent) };
  const { properties } = await fakeControllers({ mappedPorts: [49152, 5000], detours });
  expect(await member(properties)()).toMatchObject({ name: 'alice' });
});

test('with netlogon.port, the endpoint mapper is not asked', async () => {
  const dead = await deadPort(false);
  const { controllers, properties } = await fakeControllers({ detours: { 135: dead, 49152: dead } });
  expect(await member({ ...properties, 'netlogon.port': 5000 })()).toMatchObject({ name: 'alice' });
  expect(count(controllers, 'mapEndpoint')).toBe(0);
});

test.each([
  ['an address', '127.135.0.1'],
  ['an alias', 'alias'],
])(
  "a logon bears the controller's own name when bindstr is %s ([MS-NRPC] 3.5.4.5.1)",
  async (_what, bindstr) => {
    const ldap = await pingServer('127.0.0.1', { answer: { hostName: 'dc7.made.test' } });
    onTestFinished(ldap.close);
    const sent = [];
    const verdict = (result, request) => {
      sent.push(request.server);
      return result;
    };
    const { controllers, properties } = await fakeControllers({ verdict, detours: { 389: ldap.port } });
    const dns = { resolveSrv: async () => [], resolveAddresses: async () => [controllers[0].address] };
    await member({ ...properties, bindstr }, { dns })();
    expect(sent).toEqual(['\\\\dc7.made.test']);
  },
);

test('a name that the controller refuses is asked for anew ([MS-NRPC] 3, error rule B)', async () => {
  const ldap = await pingServer('127.0.0.1', { answer: { hostName: 'forged.made.test' } });
  onTestFinished(ldap.close);
  const requestChallenge = (output) => output.writeUInt32LE(0xc0000122, output.length - 4);
  const sent = [];
  const verdict = (result, request) => {
    sent.push(request.server);
    return result;
  };
  const options = { verdict, detours: { 389: ldap.port }, changeOutput: { requestChallenge } };
  const { controllers, properties } = await fakeControllers(options);
  let time = Date.now();
  const logOn = member(properties, { now: () => time });
  await expect(logOn()).rejects.toThrow('does not answer to the name forged.made.test');
  ldap.answer = { hostName: 'dc7.made.test' };
  controllers[0].changeOutput = {};
  const later = async () => {
    time += 1000;
    await logOn().catch(() => {});
    return sent.at(-1);
  };
  await expect.poll(later, { timeout: 15_000 }).toBe('\\\\dc7.made.test');
}, 20_000);
