import { describe, expect, test } from 'vitest';
import { createUser, DC1, readEntry, USERS } from '../../../lab/index.js';
import {
  createPartnerUser,
  PARTNER,
  PARTNER_SERVICE,
  PARTNER_USERS,
  readPartnerEntry,
} from '../../../lab/ldap.js';
import { failure } from '../../core/test/failure.js';
import { recordingLogger } from '../../core/test/recording-logger.js';
import { corp, logOn, partner, serviceAccount } from './lab-provider.js';
import { relayDns, startRelay } from './relay.js';

const through = (host, ...relays) => relays.map(({ port }) => `ldap://${host}:${port}`).join(', ');
const badPwdCount = async ({ dn }) => Number((await readEntry(dn, ['badPwdCount'])).badPwdCount[0]);
const failures = async ({ dn }) =>
  (await readPartnerEntry(dn, ['pwdFailureTime'])).pwdFailureTime?.length ?? 0;

describe.each([
  ['Active Directory', corp, DC1, USERS.alice],
  ['OpenLDAP', partner, PARTNER, PARTNER_USERS.alice],
])('%s', (_name, make, server, alice) => {
  async function afterIdling() {
    const relay = await startRelay(server.address);
    let time = Date.now();
    const provider = make({ bindstr: through(server.host, relay) }, { dns: relayDns, now: () => time });
    await logOn(provider, alice);
    time += 60_000;
    return { relay, provider };
  }

  test.each([
    ['FIN', (link) => link.near.end()],
    ['RST', (link) => link.near.resetAndDestroy()],
    ['silence', (link) => Object.assign(link, { silent: true })],
  ])('after %s on idle connections the next logon works, encrypted', async (_how, drop) => {
    const { relay, provider } = await afterIdling();
    for (const link of relay.links) drop(link);
    expect((await logOn(provider, alice)).isMemberOf('Staff')).toBe(true);
    expect(relay.links).toHaveLength(4);
    for (const { sent } of relay.links) expect(sent).not.toMatch(/Passw0rd|alice/);
  });

  test('idle connections that are alive are used again', async () => {
    const { relay, provider } = await afterIdling();
    await logOn(provider, alice);
    expect(relay.links).toHaveLength(2);
  });

  test('a server that refuses connections is passed over; with none left it is an outage', async () => {
    const [broken, working] = [await startRelay(server.address), await startRelay(server.address)];
    broken.onRequest = (_chunk, link) => link.near.resetAndDestroy();
    const provider = make({ bindstr: through(server.host, broken, working) }, { dns: relayDns });
    expect((await logOn(provider, alice)).name).toBe('alice');
    expect(broken.links).toHaveLength(1);
    working.onRequest = broken.onRequest;
    await expect(logOn(provider, alice)).rejects.toThrow(failure('AUTHORITY_UNAVAILABLE'));
    broken.onRequest = () => {};
    expect((await logOn(provider, alice)).name).toBe('alice');
  });
});

test('a server that never answers is given up on', async () => {
  const relay = Object.assign(await startRelay(PARTNER.address), { silent: true });
  const provider = partner(
    { bindstr: through(PARTNER.host, relay), 'authority.timeout': 100 },
    { dns: relayDns },
  );
  await expect(logOn(provider, PARTNER_USERS.alice)).rejects.toThrow(
    failure('AUTHORITY_UNAVAILABLE', /no answer/),
  );
});

describe('in the clear, where the relay can read', () => {
  const { alice } = PARTNER_USERS;
  const inTheClear = (...relays) =>
    partner({ bindstr: through(PARTNER.host, ...relays), 'ldap.tls': 'off' }, { dns: relayDns });

  test('an empty, missing or non-string password makes no connection', async () => {
    const relay = await startRelay(PARTNER.address);
    const provider = inTheClear(relay);
    for (const password of ['', undefined, null, 0, [], ['x'], {}, '\0']) {
      const refused = failure('INVALID_CREDENTIALS');
      await expect(logOn(provider, { name: 'alice', password })).rejects.toThrow(refused);
      await expect(provider.changePassword('alice', password, 'New-Passw0rd')).rejects.toThrow(refused);
      await expect(provider.setPassword('alice', password)).rejects.toThrow(refused);
    }
    await expect(provider.fork().acceptSecContext(Buffer.from('\0alice\0'))).rejects.toThrow(
      failure('INVALID_CREDENTIALS'),
    );
    expect(relay.links).toEqual([]);
  });

  test('passwords are checked on a connection that is never searched on, and only for our domain', async () => {
    const relay = await startRelay(PARTNER.address);
    const provider = inTheClear(relay);
    await logOn(provider, alice);
    await logOn(provider, alice);
    await expect(logOn(provider, { name: 'CORP\\alice', password: 'Elsewhere' })).rejects.toThrow(
      failure('ACCOUNT_NOT_FOUND'),
    );
    const has = (text) => relay.links.map(({ sent }) => sent.includes(text));
    expect(has(PARTNER_SERVICE.password)).toEqual([true, false]);
    expect(has('objectClass')).toEqual([true, false]);
    expect(has(alice.password)).toEqual([false, true]);
    expect(has('Elsewhere')).toEqual([false, false]);
  });

  test('a bind whose answer is lost is not sent again', async () => {
    const user = await createPartnerUser();
    const relays = [await startRelay(PARTNER.address), await startRelay(PARTNER.address)];
    relays[0].onRequest = (chunk, link) => {
      if (!chunk.includes('Typo')) return;
      link.deaf = true;
      link.near.end();
    };
    await expect(logOn(inTheClear(...relays), { ...user, password: 'Typo' })).rejects.toThrow(
      failure('AUTHORITY_UNAVAILABLE'),
    );
    expect(
      relays.flatMap(({ links }) => links.flatMap(({ sent }) => sent.match(/Typo/g) ?? [])),
    ).toHaveLength(1);
    await expect.poll(() => failures(user), { timeout: 10_000 }).toBe(1);
  });
});

describe('with several servers', () => {
  const bindstr = `ldap://${DC1.host} ldaps://${DC1.host}`;

  test('one typo counts once', async () => {
    const user = await createUser();
    await expect(logOn(corp({ bindstr }), { ...user, password: 'Typo' })).rejects.toThrow(
      failure('INVALID_CREDENTIALS'),
    );
    expect(await badPwdCount(user)).toBe(1);
  });

  test('a wrong service password counts once, then once more after a wait, and is not logged', async () => {
    const [service, logger] = [await createUser(), recordingLogger()];
    let time = Date.now();
    const properties = { bindstr, 'log.level': 4, ...serviceAccount(service.upn, 'Stale-Secret') };
    const provider = corp(properties, { now: () => time, logger });
    const refused = (call) =>
      expect(call).rejects.toThrow(failure('INVALID_CONFIGURATION', /service\.password/));
    for (const [wait, count] of [
      [0, 1],
      [61_000, 2],
      [61_000, 2],
    ]) {
      time += wait;
      await Promise.all(Array.from({ length: 10 }, () => refused(provider.getEntry(service.dn))));
      await refused(logOn(provider, USERS.alice));
      expect(await badPwdCount(service)).toBe(count);
    }
    expect(logger.text()).toMatch(/service account was refused/);
    expect(logger.text()).not.toMatch(/Stale-Secret/);
  });
});
