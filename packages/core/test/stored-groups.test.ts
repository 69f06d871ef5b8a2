import { readFileSync } from 'node:fs';
import { Account, BaseSecurityProvider, inPackingOrder, PasswordCredential, Sid } from '@secprov/core';
import { encode } from 'cborg';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { decodeGroups } from '../src/state/group-codec.js';
import { decodeRids, encodeRids, MAX_RID } from '../src/state/rid-code.js';
import { failure } from './failure.js';

const DOMAIN = 'S-1-5-21-3623811015-3361044348-1030300820';
const SEEDED = { seed: 1, numRuns: 200 };

/** In `count` groups, with RIDs scattered up to 400,000. */
function member(count) {
  let seed = 1;
  const rids = new Set([513]);
  while (rids.size < count) {
    seed = (seed * 48_271) % 2_147_483_647;
    rids.add(1100 + (seed % 400_000));
  }
  const groups = inPackingOrder([...rids].map((rid) => `${DOMAIN}-${rid}`));
  const sid = `${DOMAIN}-204711`;
  return new Account({
    name: 'alice',
    domain: 'CORP',
    dnsDomain: 'corp.test',
    sid,
    groups,
    groupNames: Object.fromEntries(groups.map((group) => [group, `CORP\\Team ${Sid.parse(group).rid}`])),
    attributes: {
      displayName: 'Alice Example',
      userPrincipalName: 'alice@corp.test',
      sAMAccountName: 'alice',
      objectSid: Sid.parse(sid),
      'domain.netbios.name': 'CORP',
      'domain.dns.name': 'corp.test',
    },
  });
}

class Provider extends BaseSecurityProvider {
  name = 'test';
  async verify() {
    return this.options.account;
  }
  groupNameSource() {
    return this.options.source;
  }
}

/** Each has caches of its own, as another process has. */
const started = (options = {}, properties = {}) => new Provider(properties, { now: () => 0, ...options });

const knowing = (groupNames, answer = {}) => ({
  nameOf: (group) => groupNames[group],
  findNames: vi.fn(async () => ({ groupNames, membership: 'named', ...answer })),
});

async function exported(account, source, provider = started({ account, source })) {
  const context = provider.fork();
  await context.authenticate(new PasswordCredential('alice', 'password'));
  return context.exportState({ keys: false });
}

function imported(provider, state) {
  const context = provider.fork();
  context.importState(state);
  return context;
}

const resumed = (provider, state) => imported(provider, state).getAccount();

describe('the code for RIDs', () => {
  it('gives back any rising list', () => {
    const rid = fc.oneof(fc.nat(3000), fc.integer({ min: 0, max: MAX_RID }));
    const roundTrip = (rids) => {
      rids.sort((a, b) => a - b);
      expect(decodeRids(encodeRids(rids), rids.length)).toEqual(rids);
    };
    fc.assert(fc.property(fc.uniqueArray(rid, { maxLength: 300, size: 'max' }), roundTrip), SEEDED);
  });

  it.each([
    ['too few bytes', encodeRids([1, 2, 3]), 2 ** 40],
    ['spare bytes', Uint8Array.of(0, 0, 0), 1],
    ['too great a width', Uint8Array.of(32, 0, 0, 0, 0, 0), 1],
    ['a RID beyond 32 bits', Uint8Array.of(31, 0xc0, 0, 0, 0, 0), 1],
  ])('refuses %s', (_, bytes, count) => {
    expect(() => decodeRids(bytes, count)).toThrow(failure('INVALID_STATE'));
  });

  it('is not let make more than 65,536 groups', () => {
    const dense = (count) => encode([0, [[`${DOMAIN}-`, [], count, new Uint8Array(1 + count / 8)]], []]);
    expect(decodeGroups(dense(64)).groups).toHaveLength(64);
    expect(() => decodeGroups(dense(65_544))).toThrow(failure('INVALID_STATE'));
  });
});

describe('an account in exported state', () => {
  it('comes back the same, with its groups in their order', async () => {
    const sid = fc
      .tuple(fc.constantFrom(DOMAIN, 'S-1-5-32'), fc.oneof(fc.nat(2000), fc.nat(2 ** 33)))
      .map((parts) => parts.join('-'));
    const rising = fc
      .array(fc.nat(9000))
      .map((rids) => rids.sort((a, b) => a - b).map((rid) => `${DOMAIN}-${rid}`));
    const group = fc.oneof(sid, fc.constantFrom('staff', 'cn=a,dc=b', `${DOMAIN}-007`));
    const name = fc.option(fc.constantFrom('CORP\\A', 'CORP\\B', 'EU\\Ä', 'bare', ''), { nil: undefined });
    const key = fc.constantFrom('sAMAccountName', 'objectSid', 'domain.dns.name', 'mail', 'other');
    const accounts = fc
      .record({
        groups: fc.tuple(fc.array(group), rising, fc.array(group)).map((parts) => parts.flat()),
        names: fc.array(name, { size: 'medium' }),
        sid: fc.option(sid, { nil: undefined }),
        dnsDomain: fc.constantFrom(undefined, 'corp.test'),
        homeDomain: fc.constantFrom(undefined, null, { netbiosName: 'EU' }, { netbiosName: 'CORP' }),
        membership: fc.constantFrom('named', 'unnamed', 'unknown'),
        attributes: fc.dictionary(
          key,
          fc.constantFrom('alice', 'corp.test', undefined, 7, Sid.parse(DOMAIN)),
        ),
      })
      .map(({ names, ...init }) => {
        const named = init.groups.map((id, at) => [id, names[at]]).filter(([, text]) => text !== undefined);
        return new Account({ name: 'alice', domain: 'CORP', groupNames: Object.fromEntries(named), ...init });
      });
    const [writer, reader] = [started(), started()];
    const roundTrip = async (account) => {
      expect(await resumed(reader, await exported(account, undefined, writer.fork({ account })))).toEqual(
        account,
      );
    };
    await fc.assert(fc.asyncProperty(accounts, roundTrip), SEEDED);
  });

  it('opens format 2 as it was stored', async () => {
    const stored = JSON.parse(readFileSync(new URL('fixtures/state-v2.json', import.meta.url), 'utf8'));
    const provider = started(
      { source: knowing(member(200).groupNames) },
      { 'state.secret': 'the secret of the fixture' },
    );
    expect(await resumed(provider, Buffer.from(stored.withNames, 'base64'))).toEqual(member(4));
    expect(await resumed(provider, Buffer.from(stored.withoutNames, 'base64'))).toEqual(member(200));
  });

  it('is refused under the number of another format', async () => {
    const state = await exported(member(4));
    state[0] = 1;
    expect(() => imported(started(), state)).toThrow(failure('INVALID_STATE', /changed/));
  });

  it('shares its groups with every session that has the same', async () => {
    const provider = started();
    const [first, second] = [await exported(member(20)), await exported(member(20))];
    const { groups } = await resumed(provider, first);
    expect(new Account({ ...(await resumed(provider, second)) }).groups).toBe(groups);
  });
});

it('a long list of groups is sorted behind its first, and a short one is left alone', () => {
  const sids = (rids) => rids.map((rid) => `${DOMAIN}-${rid}`);
  const falling = Array.from({ length: 101 }, (_, index) => 1050 - index);
  expect(inPackingOrder(sids(falling))).toEqual(sids([1050, ...falling.slice(1).reverse()]));
  expect(inPackingOrder(sids(falling.slice(1)))).toEqual(sids(falling.slice(1)));
});

describe('the names of many groups', () => {
  const account = member(1000);
  const last = account.groups.at(-1);
  const { [last]: lastName, ...allButLast } = account.groupNames;
  const state = exported(account, knowing(account.groupNames));

  it('are left out, and found once for all sessions in another process', async () => {
    expect((await state).length).toBeLessThan(1600);
    const source = knowing(account.groupNames);
    const provider = started({ source });
    const both = await Promise.all([resumed(provider, await state), resumed(provider, await state)]);
    expect([...both, await resumed(provider, await state)]).toEqual([account, account, account]);
    expect(source.findNames).toHaveBeenCalledTimes(1);
  });

  it('need no look-up in the process of the logon', async () => {
    const source = knowing(account.groupNames);
    const provider = started({ account, source });
    expect(await resumed(provider, await exported(account, source, provider))).toEqual(account);
    expect(source.findNames).not.toHaveBeenCalled();
  });

  it.each([
    ['they are few', member(40), knowing(member(40).groupNames)],
    ['the provider cannot find names', account, undefined],
    ["one is not the authority's", account, knowing({ ...allButLast, [last]: 'CORP\\Other' })],
  ])('stay in the state if %s', async (_, user, source) => {
    expect(await resumed(started(), await exported(user, source))).toEqual(user);
  });

  it.each([
    ['nobody can be asked', undefined],
    ['the authority is down', knowing({}, { membership: 'unnamed' })],
    ['one is missing from an answer that claims to be whole', knowing(allButLast)],
  ])('never give a wrong no if %s', async (_, source) => {
    const user = await resumed(started({ source }), await state);
    expect(() => user.isMemberOf(lastName)).toThrow(failure('AUTHORITY_UNAVAILABLE'));
    expect([user.isMemberOf(last), user.isMemberOf(`${DOMAIN}-512`)]).toEqual([true, false]);
  });

  it('come back after an outage, also through state that was exported during it', async () => {
    const source = knowing(account.groupNames);
    source.findNames.mockResolvedValueOnce({ membership: 'unnamed' });
    const context = imported(started({ source }), await state);
    expect((await context.getAccount()).membership).toBe('unnamed');
    const again = context.exportState();
    expect([await context.getAccount(), await resumed(started({ source }), again)]).toEqual([
      account,
      account,
    ]);
  });

  it('follow a group that was renamed', async () => {
    const source = knowing({ ...allButLast, [last]: 'CORP\\New' });
    const user = await resumed(started({ source }), await state);
    expect([user.isMemberOf('New'), user.isMemberOf(lastName)]).toEqual([true, false]);
  });

  it('do not keep a name that was changed for the logons that come later', async () => {
    const source = knowing(account.groupNames);
    const renamed = { ...allButLast, [last]: 'CORP\\New' };
    source.findNames.mockResolvedValueOnce({ groupNames: renamed, membership: 'named' });
    const provider = started({ source });
    await resumed(provider, await state);
    const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 60_000);
    onTestFinished(() => clock.mockRestore());
    expect((await resumed(provider, await state)).isMemberOf(lastName)).toBe(true);
  });

  it("never include a name that only another user's account had", async () => {
    const source = knowing(account.groupNames);
    const provider = started({ source });
    const groupNames = { ...account.groupNames, role: 'CORP\\Admins' };
    await exported(account, source, provider.fork({ account: new Account({ ...account, groupNames }) }));
    expect((await resumed(provider, await state)).isMemberOf('Admins')).toBe(false);
  });

  it('are asked for as they were stored, whatever a request has done to its account', async () => {
    let source: ReturnType<typeof knowing> | undefined;
    const context = imported(started(), await state);
    context.groupNameSource = () => source;
    (await context.getAccount()).groups = [...account.groups, `${DOMAIN}-512`];
    source = knowing(account.groupNames);
    await context.getAccount();
    expect(source.findNames.mock.calls[0][0].groups).toEqual(account.groups);
  });

  it('ask for a new logon once a group is deleted', async () => {
    const source = knowing(allButLast, { membership: 'unnamed', gone: true });
    await expect(resumed(started({ source }), await state)).rejects.toThrow(failure('INVALID_STATE'));
  });
});
