import { inspect } from 'node:util';
import { PasswordCredential } from '@secprov/core';
import { KdcRouter } from '@secprov/kerberos';
import { SpnegoSecurityProvider } from '@secprov/spnego';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFile } from '../../core/test/scratch-file.js';
import { TicketCache } from '../../kerberos/src/client/ticket-cache.js';
import { madeKdc, PASSWORD } from '../../kerberos/test/made-kdc.js';
import { makeLogon, makePac } from '../../kerberos/test/made-pacs.js';
import {
  ifRelevant,
  makeKeytab,
  makeTicket,
  REALM,
  randomKey,
  SPN,
} from '../../kerberos/test/made-tickets.js';

const BACKEND = 'HTTP/reports.made.test';
const OTHER = 'OTHER.TEST';
const MINUTE = 60_000;
const serviceKey = randomKey(18);

/** What S4U2self gives. The made KDC has one session key for all its replies. */
function evidence({
  user = {},
  key = serviceKey,
  pacKey = key,
  session = Buffer.alloc(32, 9),
  pac = true,
  realm = REALM,
} = {}) {
  const authtime = Math.floor(Date.now() / 1000) * 1000;
  const data = pac ? [ifRelevant({ type: 128, bytes: makePac(pacKey, { user, authtime }) })] : [];
  return makeTicket(key, { type: 18, bytes: session }, { authtime, data, realm });
}

/** The service `web`, and alice's logon to it. `alter` is told the kind of request: `own`, `self` or `proxy`. */
async function service(alter = (_kind, _request) => undefined, properties = {}) {
  const clock = { ahead: 0 };
  const now = () => Date.now() + clock.ahead;
  const kindOf = ({ service }) => (/^HTTP/.test(service) ? 'proxy' : /^web/.test(service) ? 'self' : 'own');
  const send = vi.spyOn(KdcRouter.prototype, 'send');
  onTestFinished(() => send.mockRestore());
  /** The bytes of each request for a ticket to the second service. */
  const forBackend = () =>
    send.mock.calls.map(([, bytes]) => Buffer.from(bytes)).filter((each) => each.includes('reports.'));
  const shown = evidence();
  const kdc = await madeKdc((request) => {
    const kind = kindOf(request);
    const usual = { own: { cname: 'web' }, self: { ticket: shown, flags: 0x4000_0000 }, proxy: {} }[kind];
    return { ...usual, ...alter(kind, request) };
  }, now);
  const provider = new SpnegoSecurityProvider(
    {
      bindstr: kdc.bindstr,
      'domain.dns.name': REALM,
      'domain.netbios.name': 'MADE',
      'service.acctname': 'web',
      'service.password': PASSWORD,
      'kerberos.keytab.path': scratchFile(makeKeytab(serviceKey, { ...serviceKey, principal: 'web' })),
      'log.level': 0,
      ...properties,
    },
    { now, dns: kdc.dns },
  );
  onTestFinished(() => provider.close());
  const logOn = async (logon = {}) => {
    const context = provider.fork();
    await context.acceptSecContext(makeLogon(serviceKey, logon));
    return context;
  };
  const asked = (kind) => kdc.requests.filter((each) => kindOf(each) === kind);
  return { provider, logOn, asked, forBackend, shown, clock };
}

const call = async (context, targetName = BACKEND) =>
  (await context.delegate()).fork({ targetName }).initSecContext();
const refusal = (code, message = /./) => ({
  code: `STATUS_${code}`,
  message: expect.stringMatching(message),
});
const on = (wanted, change) => (kind) => (kind === wanted ? change : undefined);

test.each([
  [
    'has another SID',
    { ticket: evidence({ user: { rid: 1101 } }) },
    refusal('ACCESS_DENIED', /another account/),
  ],
  ['has no PAC', { ticket: evidence({ pac: false }) }, refusal('ACCESS_DENIED', /no PAC/)],
  [
    'is of a sensitive user',
    { ticket: evidence({ user: { accountControl: 0x4010 } }) },
    refusal('ACCESS_DENIED', /sensitive/),
  ],
  [
    'is of a protected user',
    { ticket: evidence({ user: { groups: [525] } }) },
    refusal('ACCESS_DENIED', /Protected Users/),
  ],
  [
    'is under another key',
    { ticket: evidence({ key: randomKey(18) }) },
    refusal('INVALID_CONFIGURATION', /cannot be verified/),
  ],
  [
    'has a PAC signed by another key',
    { ticket: evidence({ pacKey: randomKey(18) }) },
    refusal('INVALID_TOKEN', /signature/),
  ],
  [
    'was copied from another reply',
    { ticket: evidence({ session: Buffer.alloc(32) }) },
    refusal('INVALID_TOKEN', /somebody else/),
  ],
  ["is in the service's own name", { cname: 'web' }, refusal('INVALID_TOKEN', /another request/)],
  ['names another realm', { crealm: OTHER }, refusal('INVALID_TOKEN', /another request/)],
  [
    'is a referral out of our own realm',
    { service: `krbtgt/${OTHER}` },
    refusal('INVALID_TOKEN', /another request/),
  ],
])("delegate() rejects if the user's ticket %s", async (_what, change, expected) => {
  const { logOn } = await service(on('self', change));
  await expect((await logOn()).delegate()).rejects.toMatchObject(expected);
});

test.each([
  ["is in the service's own name", { cname: 'web' }, refusal('INVALID_TOKEN', /another request/)],
  ['is of a namesake in another realm', { crealm: OTHER }, refusal('INVALID_TOKEN', /another request/)],
  ['is for another service', { service: SPN }, refusal('INVALID_TOKEN', /another request/)],
  ['is refused', { error: 13 }, refusal('ACCESS_DENIED', /msDS-AllowedToDelegateTo/)],
  ['is for an unknown service', { error: 7 }, refusal('INVALID_CONFIGURATION')],
  ['does not come', { drop: true }, refusal('AUTHORITY_UNAVAILABLE')],
])(
  'if the second ticket %s, the call fails and does not go out as the service',
  async (_what, change, expected) => {
    const { logOn, forBackend, shown } = await service(on('proxy', change));
    await expect(call(await logOn())).rejects.toMatchObject(expected);
    expect(forBackend().map((request) => request.includes(shown))).toEqual([true]);
  },
);

test('the initiator has nothing of the service, and speaks no NTLM even when told to', async () => {
  const { logOn } = await service(on('proxy', { error: 7 }));
  const initiator = await (await logOn()).delegate();
  expect(initiator.getProperty('service.password')).toBeUndefined();
  expect(inspect(initiator, { depth: null, showHidden: true })).not.toContain(PASSWORD);
  initiator.setProperty('spnego.mechanisms', 'ntlm');
  await expect(initiator.fork({ targetName: BACKEND }).initSecContext()).rejects.toMatchObject(
    refusal('INVALID_CONFIGURATION', /no such service/),
  );
});

test('a ticket that grants tickets, or one of another realm than was named, is not given', async () => {
  const { logOn, asked } = await service();
  const context = await logOn();
  await expect(call(context, `krbtgt/${REALM}`)).rejects.toMatchObject(refusal('ACCESS_DENIED'));
  expect(asked('own').filter(({ step }) => step === 'tgs')).toEqual([]);
  await expect(call(context, `${BACKEND}@${OTHER}`)).rejects.toMatchObject(
    refusal('INVALID_CONFIGURATION', /realm/),
  );
});

test('a namesake does not get the tickets that are kept for a user', async () => {
  const { logOn } = await service();
  await call(await logOn());
  await expect(call(await logOn({ user: { rid: 1101 } }))).rejects.toMatchObject(refusal('ACCESS_DENIED'));
});

test('callers share one request, and no ticket serves 15 minutes after the user was checked', async () => {
  let change = {};
  const { logOn, asked, clock } = await service((kind) => (kind === 'self' ? change : undefined));
  const context = await logOn();
  await Promise.all([call(context), call(context), call(await logOn())]);
  expect([asked('self').length, asked('proxy').length]).toEqual([1, 1]);
  const initiator = await context.delegate();
  const later = () => initiator.fork({ targetName: 'HTTP/later.made.test' }).initSecContext();
  clock.ahead = 10 * MINUTE;
  await later();
  change = { error: 6 };
  clock.ahead = 15 * MINUTE;
  await expect(later()).rejects.toMatchObject(refusal('ACCOUNT_NOT_FOUND'));
});

test('2,048 tickets are kept over all users, and one that was dropped is fetched again', async () => {
  const get = vi.spyOn(TicketCache.prototype, 'get');
  onTestFinished(() => get.mockRestore());
  const { logOn, asked } = await service();
  const context = await logOn();
  await call(context);
  const cache = get.mock.contexts[get.mock.calls.findIndex(([key]) => key.includes(BACKEND))];
  // Other users' tickets go straight into the cache, which spares thousands of exchanges.
  let users = 0;
  const requestsAfter = async (others) => {
    const load = async () => ({ expires: Date.now() + 15 * MINUTE });
    for (let left = others; left > 0; left--) await cache.get(`user ${users++}`, load);
    await call(context);
    return [asked('self').length, asked('proxy').length];
  };
  // alice has two: one to this service, and one to the second.
  expect(await requestsAfter(2046)).toEqual([1, 1]);
  expect(await requestsAfter(2047)).toEqual([2, 2]);
});

test("a ticket that is not forwardable is still shown, since the second service's list may allow it", async () => {
  const { logOn, forBackend } = await service(on('self', { flags: 0 }));
  await call(await logOn());
  // PA-PAC-OPTIONS with bit 3.
  expect(forBackend()[0].toString('hex')).toContain('020200a7a20d040b3009a00703050010000000');
});

test("the user's referral is shown to the realm of the second service", async () => {
  const referral = evidence();
  const { logOn, asked, forBackend } = await service((kind, { realm }) =>
    kind === 'proxy' && realm === REALM ? { service: `krbtgt/${OTHER}`, ticket: referral } : undefined,
  );
  await call(await logOn(), 'HTTP/reports.other.test');
  expect(asked('proxy').map(({ realm }) => realm)).toEqual([REALM, OTHER]);
  expect(forBackend()[1].includes(referral)).toBe(true);
});

test("a trusted domain's user is asked for there, and then at home", async () => {
  const user = { domain: { netbiosName: 'OTHER', sid: 'S-1-5-21-7-8-9' } };
  const { logOn, asked } = await service((kind, { realm }) => {
    if (kind === 'own') return undefined;
    if (realm === OTHER) return { service: `krbtgt/${REALM}`, cname: 'web' };
    return { crealm: OTHER, ticket: evidence({ user, realm: OTHER }) };
  });
  await call(await logOn({ user, realm: OTHER }));
  expect(asked('self').map(({ realm, service }) => [realm, service])).toEqual([
    [OTHER, `web@${REALM}`],
    [REALM, 'web'],
  ]);
});

test("the service's wrong password is a fault of the configuration, and is tried once", async () => {
  const { logOn, asked } = await service((_kind, { step }) => (step === 'proof' ? { error: 24 } : undefined));
  for (const context of [await logOn(), await logOn()]) {
    await expect(context.delegate()).rejects.toMatchObject(
      refusal('INVALID_CONFIGURATION', /service\.password/),
    );
  }
  expect(asked('own').filter(({ step }) => step === 'proof')).toHaveLength(1);
});

test('only a logon with a SID delegates, and only while its provider is open', async () => {
  const { provider, logOn } = await service(undefined, { 'kerberos.requirePac': false });
  await expect(provider.fork().delegate()).rejects.toMatchObject(refusal('INVALID_STATE'));
  await expect((await logOn({ pac: false })).delegate()).rejects.toMatchObject(refusal('UNSUPPORTED', /SID/));
  const initiator = await (await logOn()).delegate();
  const again = () => initiator.fork({ targetName: BACKEND }).initSecContext();
  await again();
  await provider.close();
  await expect(again()).rejects.toMatchObject(refusal('INVALID_STATE'));
});

test('local accounts cannot delegate', async () => {
  const context = new SpnegoSecurityProvider({
    'accounts.path': new URL('../../../examples/site/demo.accounts', import.meta.url).pathname,
    'domain.netbios.name': 'DEMO',
    'log.level': 0,
  });
  onTestFinished(() => context.close());
  await context.authenticate(new PasswordCredential('alice', 'Demo-Passw0rd'));
  await expect(context.delegate()).rejects.toMatchObject(refusal('UNSUPPORTED', /local accounts/));
});

test('referrals that go in a circle come to an end', async () => {
  const { logOn } = await service((kind, { realm }) =>
    kind === 'proxy' ? { service: `krbtgt/${realm === REALM ? OTHER : REALM}` } : undefined,
  );
  await expect(call(await logOn())).rejects.toMatchObject(refusal('AUTHORITY_UNAVAILABLE', /circle/));
});
