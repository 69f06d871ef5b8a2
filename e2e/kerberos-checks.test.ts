import { HttpSecurityService } from '@secprov/http-middleware';
import { hashChannelBindings, SpnegoSecurityProvider } from 'secprov';
import { describe, expect, onTestFinished, test } from 'vitest';
import { scratchFile } from '../packages/core/test/scratch-file.js';
import { makeLogon } from '../packages/kerberos/test/made-pacs.js';
import { makeKeytab, randomKey, SPN } from '../packages/kerberos/test/made-tickets.js';
import { DOMAIN } from '../packages/msrpc/test/made-validation.js';
import { Oid } from '../packages/spnego/src/negotiation/mechanisms.js';
import { encodeInit, encodeMechList, encodeResponse } from '../packages/spnego/src/negotiation/tokens.js';

const MINUTE = 60_000;
const key = randomKey(18);

function service(properties = {}) {
  const keytab = scratchFile(makeKeytab(key), 'keytab');
  const provider = new SpnegoSecurityProvider({
    'kerberos.keytab.path': keytab,
    'log.level': 0,
    ...properties,
  });
  onTestFinished(() => provider.close());
  return provider;
}

async function accountOf(token, context = service()) {
  await context.acceptSecContext(token);
  return context.getAccount();
}

async function expectRefusal(token, reason, context = service(), code = 'STATUS_INVALID_TOKEN') {
  await expect(context.acceptSecContext(token)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(reason),
  });
  expect(context.getIdentity()).toBeUndefined();
}

describe('an authenticator is used once', () => {
  test('among the forks of a provider, also when they race', async () => {
    const [provider, token] = [service(), makeLogon(key)];
    const race = await Promise.allSettled([1, 2, 3].map(() => provider.fork().acceptSecContext(token)));
    expect(race.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected', 'rejected']);
    await expectRefusal(token, /replay/, provider.fork());
  });

  test('over HTTP, on any connection', async () => {
    const http = new HttpSecurityService({ provider: service(), properties: { 'log.level': 0 } });
    onTestFinished(() => http.close());
    const headers = { authorization: `Negotiate ${makeLogon(key).toString('base64')}` };
    const send = () => http.handle({ method: 'GET', url: '/', headers, socket: {} });
    expect(await send()).toMatchObject({ action: 'continue', user: { name: 'alice' } });
    expect(await send()).toMatchObject({ action: 'respond', status: 401 });
  });
});

describe('a ticket', () => {
  const issued = (minutes) => makeLogon(key, { issued: Date.now() + minutes * MINUTE });

  test.each([-61, 4])('issued %i minutes from now is good, within the skew', async (minutes) => {
    expect((await accountOf(issued(minutes))).name).toBe('alice');
  });

  test('that has expired is refused', () => expectRefusal(issued(-66), /expired/));

  test('that has expired by more than kerberos.skew is refused', () =>
    expectRefusal(issued(-62), /expired/, service({ 'kerberos.skew': MINUTE })));

  test('that is not yet valid is refused', () => expectRefusal(issued(10), /not yet valid/));

  test('for a service outside bindings.targetSpns is refused', async () => {
    expect((await accountOf(makeLogon(key), service({ 'bindings.targetSpns': SPN }))).name).toBe('alice');
    await expectRefusal(makeLogon(key), /another service/, service({ 'bindings.targetSpns': 'HTTP/other' }));
  });

  test('does not outlive itself in exported state', async () => {
    const provider = service();
    const context = provider.fork();
    await context.acceptSecContext(issued(-61));
    expect(() => provider.fork().importState(context.exportState())).toThrow(/expired with its ticket/);
  });
});

test.each([
  ['missing', undefined],
  ['wrong', Buffer.alloc(28)],
])(
  "where Kerberos was not the client's first choice, a mechListMIC that is %s is refused",
  async (fault, mechListMic) => {
    const context = service();
    await context.acceptSecContext(encodeInit(encodeMechList([Oid.NTLM, Oid.KERBEROS])));
    await context.acceptSecContext(encodeResponse({ mechToken: makeLogon(key) }));
    expect(context.isComplete()).toBe(false);
    await expectRefusal(encodeResponse({ mechListMic }), `mechListMIC is ${fault}`, context);
  },
);

describe('channel bindings', () => {
  const [ours, theirs] = ['ours', 'theirs'].map((text) => Buffer.from(`tls-server-end-point:${text}`));
  const boundTo = (bindings) => makeLogon(key, { bindingsHash: bindings && hashChannelBindings(bindings) });
  const onOurs = (policy) => service({ 'bindings.policy': policy }).fork({ channelBindings: ours });

  test.each([
    ['required', 'ours', ours],
    ['if-present', 'none', undefined],
    ['off', "another channel's", theirs],
  ])('%s takes %s', async (policy, _, bindings) => {
    expect((await accountOf(boundTo(bindings), onOurs(policy))).name).toBe('alice');
  });

  test.each([
    ['required', "another channel's", theirs],
    ['if-present', "another channel's", theirs],
    ['required', 'none', undefined],
  ])('%s refuses %s', (policy, _, bindings) =>
    expectRefusal(boundTo(bindings), /bindings/, onOurs(policy), 'STATUS_BAD_BINDINGS'),
  );
});

describe('a PAC', () => {
  const user = { groups: [1200] };
  const toDomainAdmins = (pac) => pac.writeUInt32LE(512, pac.indexOf(Buffer.of(0xb0, 4, 0, 0, 7)));
  // The last two buffers are the signatures, of 16 bytes each.
  const toUnkeyedType = (pac) => pac.writeUInt32LE(7, pac.length - 32);

  test("gives the user's SID and groups", async () => {
    expect(await accountOf(makeLogon(key, { user, pac: { upnSid: `${DOMAIN.sid}-1100` } }))).toMatchObject({
      name: 'alice',
      domain: 'MADE',
      sid: `${DOMAIN.sid}-1100`,
      groups: expect.arrayContaining([`${DOMAIN.sid}-1200`]),
    });
  });

  test.each([
    ['with a group changed after signing', { change: toDomainAdmins }, /signature does not match/],
    ['signed with another key', { key: randomKey(18) }, /signature does not match/],
    ['that names a checksum with no key', { change: toUnkeyedType }, /of type 7/],
    ["without the server's signature", { without: [6] }, /not signed/],
    ["without the KDC's signature", { without: [7] }, /not signed/],
    ['of another client', { client: 'administrator' }, /another client/],
    ['of the same name in another realm', { client: 'alice@OTHER.TEST' }, /another client/],
    ['of an earlier logon', { authtime: Date.UTC(2020, 0) }, /another logon/],
    ['that names no client', { without: [10] }, /no client information/],
    ['that names two accounts', { upnSid: `${DOMAIN.sid}-500` }, /two different accounts/],
  ])('%s is refused, even where none is required', (_, pac, reason) =>
    expectRefusal(makeLogon(key, { user, pac }), reason, service({ 'kerberos.requirePac': false })),
  );

  test.each([
    ["that is a guest's", { user: { guest: true } }, /guest/],
    ['that is missing', { pac: false }, /no PAC/],
    ['without logon information', { pac: { without: [1] } }, /no PAC/],
  ])('%s logs nobody on', (_, changes, reason) =>
    expectRefusal(makeLogon(key, changes), reason, service(), 'STATUS_INVALID_CREDENTIALS'),
  );
});
