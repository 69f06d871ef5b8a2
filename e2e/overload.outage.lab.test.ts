import { createProvider, PasswordCredential } from 'secprov';
import { expect, onTestFinished, test } from 'vitest';
import { createUser } from '../lab/index.js';
import { MAX_WAITING } from '../packages/msrpc/src/pool/lanes.js';
import { byNtlm, OUTAGES, steadyLogons, takeDown } from './failover-setup.js';
import { ADAPTERS, serve } from './support/adapters.js';
import { domainProperties, inDomain } from './support/domain.js';
import { serveExample } from './support/example.js';

test('a full queue answers 503, and those in it are served when the controller goes on', async () => {
  const user = inDomain(await createUser());
  const properties = {
    ...(await domainProperties()),
    'netlogon.maxConnections': 1,
    'authority.timeout': 60_000,
  };
  const provider = createProvider(properties);
  onTestFinished(() => provider.close());
  const { url, log, close } = await serve(ADAPTERS[1], { provider });
  onTestFinished(close);
  await provider.fork().authenticate(new PasswordCredential(user.name, user.password));

  const [, frozen] = OUTAGES;
  await takeDown(frozen, 'dc1');
  const queued = Array.from({ length: MAX_WAITING + 1 }, () =>
    provider
      .fork()
      .authenticate(new PasswordCredential('CORP\\nobody', 'x'))
      .catch(({ code }) => code),
  );
  expect(await byNtlm(url, user)).toMatchObject({ status: 503, headers: { 'retry-after': '5' } });
  expect(
    JSON.stringify(log.at(-1), (_, value) => (value instanceof Error ? value.message : value)),
  ).toContain('Too many calls');
  await frozen.end('dc1');
  expect(new Set(await Promise.all(queued))).toEqual(new Set(['STATUS_ACCOUNT_NOT_FOUND']));
  expect((await byNtlm(url, user)).status).toBe(200);
}, 120_000);

test('four processes that start together on one computer account all serve every logon', async () => {
  const properties = await domainProperties();
  const users = await Promise.all(Array.from({ length: 8 }, async () => inDomain(await createUser())));
  const apps = await Promise.all([1, 2, 3, 4].map(() => serveExample('express', properties)));
  const loads = apps.map(({ url }, index) =>
    steadyLogons((user) => byNtlm(`${url}/whoami`, user), users.slice(2 * index, 2 * index + 2)),
  );
  await expect.poll(() => loads.every((load) => load.since(0).length > 20), { timeout: 60_000 }).toBe(true);
  for (const load of loads) await load.stop();
  expect(loads.flatMap((load) => load.since(0).filter(({ right }) => !right))).toEqual([]);
}, 120_000);
