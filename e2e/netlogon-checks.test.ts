import { NtlmSecurityProvider, PasswordCredential, SpnegoSecurityProvider } from 'secprov';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ALICE, fakeControllers } from '../packages/msrpc/test/fake-controller.js';
import { responseFragments } from '../packages/msrpc/test/fake-rpc.js';
import { DOMAIN } from '../packages/msrpc/test/made-validation.js';
import { handshake, initiator } from '../packages/ntlm/test/handshake.js';

const flip = (at) => (bytes) => {
  bytes[at < 0 ? bytes.length + at : at] ^= 1;
};
const changeUser = (changes) => (verdict) => ({ ...verdict, user: { ...verdict.user, ...changes } });
const failure = (code, reason) => ({ code, message: expect.stringMatching(reason) });
const outage = (reason) => failure('STATUS_AUTHORITY_UNAVAILABLE', reason);

async function member(Provider, ...options) {
  const { controllers, properties } = await fakeControllers(...options);
  const provider = new Provider({ ...properties, 'log.level': 0 });
  onTestFinished(() => provider.close());
  return { provider, controllers };
}

const byToken = (provider, password = ALICE.password) =>
  handshake(initiator('MADE\\alice', password), provider);
const byPassword = (provider, password = ALICE.password) =>
  provider.authenticate(new PasswordCredential('MADE\\alice', password));

describe.each([
  ['NTLM, by token', NtlmSecurityProvider, byToken],
  ['NTLM, by password', NtlmSecurityProvider, byPassword],
  ['SPNEGO, by token', SpnegoSecurityProvider, byToken],
])('%s', (_, Provider, logOn) => {
  async function expectRefusal(options, error) {
    const { provider, controllers } = await member(Provider, options);
    await expect(logOn(provider)).rejects.toMatchObject(error);
    expect(provider.getIdentity()).toBeUndefined();
    return controllers[0];
  }

  test('an honest controller logs the right password on, and no other', async () => {
    const { provider } = await member(Provider, {});
    await expect(logOn(provider.fork(), 'wrong')).rejects.toMatchObject({
      code: 'STATUS_INVALID_CREDENTIALS',
    });
    await logOn(provider);
    expect(await provider.getAccount()).toMatchObject({
      sid: `${DOMAIN.sid}-1100`,
      groups: expect.arrayContaining([`${DOMAIN.sid}-1200`]),
    });
  });

  test.each([
    ['a guest', { guest: true }],
    ['a session key of zeros', { sessionKey: Buffer.alloc(16) }],
  ])('success with %s is refused', async (_, changes) => {
    await expectRefusal({ verdict: changeUser(changes) }, failure('STATUS_INVALID_CREDENTIALS', /guest/));
  });

  test("a controller that does not prove the computer's password is sent no logon", async () => {
    const { calls } = await expectRefusal(
      { changeOutput: { authenticate: flip(0) } },
      outage(/did not prove/),
    );
    expect(calls).not.toContain('logon');
  });

  // The reply's first fields are times that nothing reads, so only the checksum can notice this.
  test('a reply that was changed on the way logs nobody on', async () => {
    await expectRefusal({ changeFragment: { logon: flip(32) } }, outage(/signature/));
  });
});

describe('the secure channel', () => {
  const unprotected = (fragment, output) => responseFragments(fragment.readUInt32LE(12), output)[0];
  const withoutAes = (output) => {
    output[11] &= ~1;
  };

  test.each([
    ['a changed header', { changeFragment: { logon: flip(16) } }, /signature/],
    ['another sequence number', { changeFragment: { logon: flip(-48) } }, /signature/],
    ['no signature', { changeFragment: { logon: unprotected } }, /not authenticated/],
    ["another call's number", { changeFragment: { requestChallenge: flip(12) } }, /another call/],
    ['no offer of AES', { changeOutput: { authenticate: withoutAes } }, /AES/],
    [
      'flags that were changed before there was a key',
      { changeOutput: { authenticate: flip(8) } },
      /flags were changed/,
    ],
    ['a success that is not final', { verdict: (verdict) => ({ ...verdict, authoritative: false }) }, /./],
  ])('a reply with %s is an outage', async (_, options, reason) => {
    const { provider } = await member(NtlmSecurityProvider, options);
    await expect(byPassword(provider)).rejects.toMatchObject(outage(reason));
  });

  test('a refusal that carries a user is a refusal', async () => {
    const verdict = ({ user }) => ({ user, status: 0xc0000072 });
    const { provider } = await member(NtlmSecurityProvider, { verdict });
    await expect(byPassword(provider)).rejects.toMatchObject({ code: 'STATUS_ACCOUNT_DISABLED' });
  });

  test('an impostor is passed over for an honest controller', async () => {
    const impostor = { changeOutput: { authenticate: flip(0) } };
    const { provider, controllers } = await member(NtlmSecurityProvider, impostor, {});
    await byPassword(provider);
    expect(controllers.map(({ calls }) => calls.includes('logon'))).toEqual([false, true]);
  });
});
