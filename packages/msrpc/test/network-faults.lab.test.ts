import { randomBytes } from 'node:crypto';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { createUser, DC1, readEntry, USERS } from '../../../lab/index.js';
import { labMember, withHash } from './lab-client.js';
import { faultFor, Opnum, startRelay } from './relay.js';

const unavailable = { code: 'STATUS_AUTHORITY_UNAVAILABLE' };
const timeout = 2500;

let member;
let alice;
beforeAll(async () => {
  [member, alice] = await Promise.all([labMember(), withHash(USERS.alice)]);
});

async function relayed(options = {}) {
  const relay = await startRelay();
  const client = member.client({ connect: relay.connect, ...options });
  const logon = async (user = alice) => (await client.logon(member.response(user))).name;
  return { relay, client, logon };
}

/** Two controllers, which are two relays to the same one. */
async function pair(options = {}) {
  const relays = { '127.0.0.101': await startRelay(), '127.0.0.102': await startRelay() };
  const { logon } = await relayed({
    locate: async () => Object.keys(relays).map((address) => ({ host: DC1.host, address })),
    connect: (port, address) => relays[address].connect(port),
    ...options,
  });
  const [first, second] = Object.values(relays);
  return { first, second, logon };
}

function flip(pdu, index) {
  pdu[index < 0 ? pdu.length + index : index] ^= 1;
  return pdu;
}

test('concurrent callers share one set-up and a bounded set of connections, which close() ends', async () => {
  const { relay, client, logon } = await relayed({ maxConnections: 3 });
  expect(await Promise.all(Array.from({ length: 40 }, () => logon()))).toEqual(Array(40).fill('alice'));
  expect(relay.count(Opnum.authenticate)).toBe(1);
  expect(relay.links.size).toBeGreaterThan(1);
  expect(relay.links.size).toBeLessThanOrEqual(3);
  await client.close();
  await vi.waitFor(() => expect(relay.links.size).toBe(0));
});

test('calls use the connection that works while another is slow to open', async () => {
  const { relay, logon } = await relayed();
  await logon();
  relay.silent = true;
  expect(await Promise.all(Array.from({ length: 8 }, () => logon()))).toEqual(Array(8).fill('alice'));
});

test('replies may come a few bytes at a time', async () => {
  const { relay, logon } = await relayed();
  relay.onReply = async (pdu, { near }) => {
    for (let at = 0; at < pdu.length; at += 7) {
      near.write(pdu.subarray(at, at + 7));
      await new Promise(setImmediate);
    }
  };
  expect(await logon()).toBe('alice');
});

test.each([
  ['FIN', (link) => link.near.end()],
  ['RST', (link) => link.near.resetAndDestroy()],
  ['silence', (link) => Object.assign(link, { silent: true })],
])('after %s on an idle connection, the next call works', async (_, drop) => {
  let skew = 0;
  const { relay, logon } = await relayed({ timeout, now: () => Date.now() + skew });
  await logon();
  for (const link of relay.links) drop(link);
  skew = 4000;
  expect(await logon()).toBe('alice');
  expect(relay.count(Opnum.logon)).toBe(2);
});

test('a key that another client has replaced is noticed before a password is sent', async () => {
  const { relay, logon } = await relayed();
  await logon();
  await member.client().getDomains();
  for (const link of relay.links) link.near.destroy();
  await vi.waitFor(() => expect(relay.links.size).toBe(0));
  await new Promise((resolve) => setTimeout(resolve, 50));
  expect(await logon()).toBe('alice');
  expect([relay.count(Opnum.authenticate), relay.count(Opnum.logon)]).toEqual([2, 2]);
});

test('a set-up that loses a race is not taken for a wrong password', async () => {
  const { relay, logon } = await relayed();
  relay.onRequest = (pdu, { opnum }) =>
    opnum === Opnum.authenticate && relay.count(opnum) < 3 ? flip(pdu, -8) : pdu;
  expect(await logon()).toBe('alice');
  expect(relay.count(Opnum.authenticate)).toBe(3);
});

describe('a changed reply to a logon is an outage, and the logon is not sent again', () => {
  test.each([
    ['header', (pdu) => flip(pdu, 16)],
    ['stub', (pdu) => flip(pdu, 40)],
    ['sequence number', (pdu) => flip(pdu, -48)],
    ['checksum', (pdu) => flip(pdu, -40)],
    ['no signature', (pdu) => pdu.fill(0, 10, 12)],
    ['oversized fragment', (pdu) => pdu.fill(0xff, 8, 10)],
    ['a fault that reads "wrong password"', (pdu) => faultFor(pdu, 0xc000006a)],
    ['cut short', (pdu, { near }) => void near.end(pdu.subarray(0, 50))],
  ])('%s', async (_, change) => {
    const { relay, logon } = await relayed();
    relay.onReply = (pdu, link) => (link.opnum === Opnum.logon ? change(pdu, link) : pdu);
    await expect(logon()).rejects.toMatchObject(unavailable);
    expect(relay.count(Opnum.logon)).toBe(1);
    relay.onReply = (pdu) => pdu;
    expect(await logon()).toBe('alice');
  });

  test('a later fragment', async () => {
    const { relay, logon } = await relayed();
    relay.onReply = (pdu) => (pdu[3] & 1 ? pdu : flip(pdu, 100));
    await expect(logon(await withHash(USERS.manyGroups))).rejects.toMatchObject(unavailable);
  });

  test('the reply from another connection with the same key and sequence number', async () => {
    const { relay, client, logon } = await relayed();
    await client.getDomains();
    const reconnect = async () => {
      for (const link of relay.links) link.near.destroy();
      await new Promise((resolve) => setTimeout(resolve, 50));
    };
    let kept;
    relay.onReply = (pdu, { opnum }) => {
      if (opnum === Opnum.logon) kept ??= pdu;
      return opnum === Opnum.logon ? kept : pdu;
    };
    await reconnect();
    await logon();
    await reconnect();
    await expect(logon({ ...alice, name: 'nobody' })).rejects.toMatchObject(unavailable);
    expect(relay.count(Opnum.authenticate)).toBe(1);
  });
});

test.each([
  ["the server's credential", (pdu) => flip(pdu, 24), /did not prove/],
  ['the AES flag', (pdu) => flip(pdu, 35), /AES/],
  ['an optional flag', (pdu) => flip(pdu, 33), /flags were changed/],
])('a set-up in which %s was changed is given up', async (_, change, message) => {
  const { relay, logon } = await relayed();
  relay.onReply = (pdu, { opnum }) => (opnum === Opnum.authenticate ? change(pdu) : pdu);
  await expect(logon()).rejects.toMatchObject({ ...unavailable, message: expect.stringMatching(message) });
  expect(relay.count(Opnum.logon)).toBe(0);
});

test('a forged "level 2 is unknown" is found out', async () => {
  const { relay, logon } = await relayed({ timeout });
  relay.onRequest = (pdu, link) => {
    if (link.opnum !== Opnum.capabilities) return pdu;
    link.queries = (link.queries ?? 0) + 1;
    return link.queries === 2 ? void link.near.write(faultFor(pdu, 0x1c000006)) : pdu;
  };
  await expect(logon()).rejects.toMatchObject(unavailable);
  expect(relay.count(Opnum.logon)).toBe(0);
});

describe("the controller's name", () => {
  test('is null when the host is an address', async () => {
    const { relay, client, logon } = await relayed({ locate: async () => [{ ...DC1, host: DC1.address }] });
    const pointers = [];
    relay.onRequest = (pdu, { opnum }) => {
      if (opnum === Opnum.challenge || opnum === Opnum.authenticate) pointers.push(pdu.readUInt32LE(24));
      return pdu;
    };
    expect(await logon()).toBe('alice');
    expect(await client.getDomains()).toHaveLength(1);
    expect(pointers).toEqual([0, 0]);
  });

  test('points to bindstr when it is refused', async () => {
    const { relay, logon } = await relayed();
    relay.onReply = (pdu, { opnum }) => {
      if (opnum === Opnum.challenge) pdu.writeUInt32LE(0xc0000122, pdu.length - 4);
      return pdu;
    };
    await expect(logon()).rejects.toMatchObject({
      code: 'STATUS_INVALID_CONFIGURATION',
      authorityStatus: 0xc0000122,
      message: expect.stringMatching(/bindstr.*own host name/),
    });
  });
});

test('refused set-ups come ever more rarely, up to 5 minutes apart, and success starts afresh', async () => {
  let now = Date.now();
  const { relay, logon } = await relayed({
    now: () => now,
    randomBytes: (n) => (n === 1 ? Buffer.alloc(1) : randomBytes(n)),
  });
  const spoil = (pdu, { opnum }) => (opnum === Opnum.authenticate ? flip(pdu, -8) : pdu);
  const refused = () => expect(logon()).rejects.toMatchObject({ code: 'STATUS_INVALID_CONFIGURATION' });
  relay.onRequest = spoil;
  for (const seconds of [5, 5, 10, 20, 40, 80, 160, 300]) {
    relay.opnums.length = 0;
    await Promise.all([refused(), refused()]);
    now += seconds * 1000 - 1;
    await refused();
    expect(relay.count(Opnum.authenticate)).toBe(4);
    now += 1;
  }
  relay.onRequest = (pdu) => pdu;
  expect(await logon()).toBe('alice');

  await member.client().getDomains();
  for (const link of relay.links) link.near.destroy();
  relay.onRequest = spoil;
  await refused();
  relay.onRequest = (pdu) => pdu;
  now += 5000;
  expect(await logon()).toBe('alice');
});

describe('failover', () => {
  test('a typo that is answered late counts once, and the controller and its connections are kept', async () => {
    const { first, second, logon } = await pair({ timeout });
    const user = await createUser();
    await vi.waitFor(async () => {
      await Promise.all(Array.from({ length: 16 }, () => logon()));
      expect(first.links.size).toBeGreaterThan(2);
    }, 10_000);
    const links = [...first.links];
    first.opnums.length = 0;
    first.onReply = (pdu, { opnum }) => (opnum === Opnum.logon ? undefined : pdu);
    await expect(logon({ ...user, hash: randomBytes(16) })).rejects.toMatchObject(unavailable);
    expect((await readEntry(user.dn, ['badPwdCount'])).badPwdCount).toEqual(['1']);
    expect(links.filter((link) => !first.links.has(link)).length).toBeLessThanOrEqual(1);
    first.onReply = (pdu) => pdu;
    expect(await logon()).toBe('alice');
    expect([first.count(Opnum.logon), second.count(Opnum.logon)]).toEqual([2, 0]);
  });

  test('a logon whose connection is reset goes out once more, and no more', async () => {
    const { first, second, logon } = await pair();
    const reset = (pdu, { opnum, near }) => (opnum === Opnum.logon ? void near.resetAndDestroy() : pdu);
    first.onRequest = second.onRequest = reset;
    await expect(logon()).rejects.toMatchObject(unavailable);
    // Each gets the user's logon once, and then the probe that tells whether the token was the cause.
    expect([first.count(Opnum.logon), second.count(Opnum.logon)]).toEqual([2, 2]);
    second.onRequest = (pdu) => pdu;
    expect(await logon()).toBe('alice');
  });

  test('a controller that hangs is set aside, and taken back when it answers', async () => {
    let skew = 0;
    const { first, second, logon } = await pair({ timeout, now: () => Date.now() + skew });
    await logon();
    first.silent = true;
    for (const link of first.links) link.silent = true;
    for (let count = 0; count < 3; count++) expect(await logon()).toBe('alice');
    expect([first.count(Opnum.logon), second.count(Opnum.logon)]).toEqual([1, 3]);
    first.silent = false;
    skew = 6000;
    await vi.waitFor(async () => {
      await logon();
      expect(first.count(Opnum.logon)).toBeGreaterThan(1);
    }, 10_000);
  });

  test('with every controller down calls fail, and the first after one returns works', async () => {
    const { first, second, logon } = await pair();
    await logon();
    first.onRequest = second.onRequest = (_, link) => void link.near.destroy();
    await expect(logon()).rejects.toMatchObject(unavailable);
    second.onRequest = (pdu) => pdu;
    expect(await logon()).toBe('alice');
  });

  test('one wrong password counts once', async () => {
    const { logon } = await pair();
    const user = await createUser();
    await expect(logon({ ...user, hash: randomBytes(16) })).rejects.toMatchObject({
      code: 'STATUS_INVALID_CREDENTIALS',
    });
    expect((await readEntry(user.dn, ['badPwdCount'])).badPwdCount).toEqual(['1']);
  });
});
