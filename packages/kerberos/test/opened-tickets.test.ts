import { MemoryReplayCache } from '@secprov/core';
import { describe, expect, it, vi } from 'vitest';
import { ServiceKeys, wipe } from '../src/index.js';
import { OpenedTickets } from '../src/opened-tickets.js';
import { accept, SKEW } from './accept.js';
import { makePac } from './made-pacs.js';
import {
  gssChecksum,
  ifRelevant,
  makeKeytab,
  makeRequest,
  makeTicket,
  randomKey,
  SPN,
} from './made-tickets.js';

const HOUR = 3_600_000;
const OTHER = 'HTTP/abc.made.test';

/** A service that has accepted a ticket twice. `again` brings the same ticket with a new authenticator. */
async function afterTwoLogons({ entries = (key) => [key], checksum = gssChecksum(0x32) } = {}) {
  const [serviceKey, sessionKey] = [randomKey(18), randomKey(18)];
  const keys = new ServiceKeys({ keytab: makeKeytab(...entries(serviceKey)) });
  const authtime = Math.floor(Date.now() / 1000) * 1000;
  const data = [ifRelevant({ type: 128, bytes: makePac(serviceKey, { authtime }) })];
  const issued = makeTicket(serviceKey, sessionKey, { authtime, data });
  const token = (changes) => makeRequest(serviceKey, { sessionKey, issued, checksum, ...changes });
  const again = (changes, options) => accept(token(changes), keys, options);
  const at = (time) => again({ ctime: time }, { now: () => time });
  await again();
  const first = await again();
  return { keys, sessionKey, issued, authtime, token, again, at, first, open: vi.spyOn(keys, 'open') };
}

describe('a ticket that has been accepted before', () => {
  it('gives the same user, and is not decrypted again', async () => {
    const { again, first, open } = await afterTwoLogons();
    const second = await again();
    expect(second).toMatchObject({ client: first.client, logon: { name: 'alice' }, expires: first.expires });
    expect(second.session.key).not.toEqual(first.session.key);
    expect(open).not.toHaveBeenCalled();
  });

  it.each([
    ['is under another key', { sessionKey: randomKey(18) }, /authenticator was changed/],
    ['names another client', { client: 'bob' }, /another client/],
    ['is too old', { ctime: Date.now() - 2 * SKEW }, /Clock skew/],
  ])('is refused with an authenticator that %s', async (_, changes, message) => {
    const { again } = await afterTwoLogons();
    await expect(again(changes)).rejects.toThrow(message);
  });

  it('is refused with a replayed authenticator', async () => {
    const { keys, token } = await afterTwoLogons();
    const [same, options] = [token(), { replayCache: new MemoryReplayCache() }];
    await accept(same, keys, options);
    await expect(accept(same, keys, options)).rejects.toThrow(/replay/);
  });

  it.each(['checkBindings', 'checkRealm'])('is refused when %s refuses', async (check) => {
    const { again } = await afterTwoLogons();
    const refuse = () => {
      throw new Error('Not ours');
    };
    await expect(again({}, { [check]: refuse })).rejects.toThrow('Not ours');
  });

  it('is refused where its service name is not allowed', async () => {
    const { again } = await afterTwoLogons();
    await expect(again({}, { serviceNames: [OTHER] })).rejects.toThrow(/another service/);
  });

  it('is refused under the name of a service with another key', async () => {
    const entries = (key) => [key, { ...randomKey(18), principal: OTHER }];
    const { again, issued } = await afterTwoLogons({ entries });
    issued.write('abc', issued.indexOf('web.made.test'));
    await expect(again()).rejects.toThrow(/does not decrypt/);
  });

  it('is refused once the allowed names keep its key out', async () => {
    const entries = (key) => [
      { ...key, principal: OTHER },
      { ...randomKey(18), principal: 'HTTP/third.made.test' },
    ];
    const { again } = await afterTwoLogons({ entries });
    await expect(again({}, { serviceNames: [SPN] })).rejects.toThrow(/does not decrypt/);
  });

  it.each([1, 20, 200])('is refused with a change %i bytes from its end', async (back) => {
    const { again, issued } = await afterTwoLogons();
    issued[issued.length - back] ^= 1;
    await expect(again()).rejects.toThrow(/does not decrypt/);
  });

  it('is refused before its start and after its end', async () => {
    const { at, authtime } = await afterTwoLogons();
    await expect(at(authtime - 2 * SKEW)).rejects.toThrow(/not yet valid/);
    await expect(at(authtime + HOUR + 2 * SKEW)).rejects.toThrow(/expired/);
  });

  it('is forgotten at its end', async () => {
    const { at, authtime, open } = await afterTwoLogons();
    await at(authtime + HOUR - 1000);
    expect(open).not.toHaveBeenCalled();
    await at(authtime + HOUR);
    expect(open).toHaveBeenCalledOnce();
  });

  it("is refused once the service's keys have changed", async () => {
    const { token } = await afterTwoLogons();
    const keys = new ServiceKeys({ keytab: makeKeytab(randomKey(18)) });
    await expect(accept(token(), keys)).rejects.toThrow(/does not decrypt/);
  });

  it("keeps its key when a context that was given the ticket's own is wiped", async () => {
    const { again, first, sessionKey } = await afterTwoLogons({ checksum: gssChecksum(0x30) });
    const second = await again();
    wipe(first.session);
    expect(Buffer.from(second.session.key)).toEqual(sessionKey.bytes);
    wipe(second.session);
    expect(Buffer.from((await again()).session.key)).toEqual(sessionKey.bytes);
  });

  it('gives no context a way to change the user of the next', async () => {
    const { again, first } = await afterTwoLogons();
    const { client, logon } = first;
    const before = structuredClone({ client, logon });
    Reflect.set(client, 'name', 'bob');
    Reflect.set(logon, 'name', 'bob');
    Reflect.set(logon.sid, 'subAuthorities', [500]);
    Reflect.set(logon.groups[0], 'subAuthorities', [512]);
    Reflect.set(logon.groups, 'length', 0);
    expect(structuredClone(await again())).toMatchObject(before);
  });
});

it('does not remember a ticket that came without a good authenticator', async () => {
  const serviceKey = randomKey(18);
  const keys = new ServiceKeys({ keytab: makeKeytab(serviceKey) });
  const offer = vi.spyOn(keys.opened, 'offer');
  const issued = makeTicket(serviceKey, randomKey(18));
  await expect(accept(makeRequest(serviceKey, { issued }), keys)).rejects.toThrow(/authenticator/);
  expect(offer).not.toHaveBeenCalled();
});

describe('the opened tickets', () => {
  const opened = { terms: { endtime: HOUR } };
  const ticketOf = (number, bytes = 10) => {
    const cipher = Buffer.alloc(bytes);
    cipher.writeUInt32BE(number, bytes - 4);
    return { encPart: { cipher } };
  };
  const offered = (all) => {
    const tickets = new OpenedTickets();
    for (const ticket of all) tickets.offer(ticket, [], opened);
    return tickets;
  };

  it.each([
    [10, 1024],
    [8150, 128],
  ])('of %i bytes are the newest %i', (bytes, most) => {
    const all = Array.from({ length: most + 5 }, (_, index) => ticketOf(index, bytes));
    const tickets = offered(all.flatMap((ticket) => [ticket, ticket, ticket]));
    expect(all.flatMap((ticket, index) => (tickets.get(ticket, [], 0) ? index : []))).toEqual(
      [...all.keys()].slice(5),
    );
  });

  it('leave out one that came once, or twice with 4,096 others between', () => {
    const all = Array.from({ length: 4097 }, (_, index) => ticketOf(index));
    const tickets = offered([...all, all[0]]);
    expect(all.some((ticket) => tickets.get(ticket, [], 0))).toBe(false);
  });

  it('lose one that has ended, even if nobody brings it again', () => {
    const tickets = offered([ticketOf(1), ticketOf(1)]);
    expect(tickets.get(ticketOf(1), [], 0)).toBe(opened);
    tickets.get(ticketOf(2), [], HOUR);
    expect(tickets.get(ticketOf(1), [], 0)).toBeUndefined();
  });
});
