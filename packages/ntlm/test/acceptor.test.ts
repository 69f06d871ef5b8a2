import { inspect } from 'node:util';
import { NtlmSecurityProvider, ntHash } from '@secprov/ntlm';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { failure } from '../../core/test/failure.js';
import { recordingLogger } from '../../core/test/recording-logger.js';
import { decodeAuthenticate, encodeAuthenticate } from '../src/messages/authenticate.js';
import { handshake, initiator, LOCAL } from './handshake.js';

const provider = new NtlmSecurityProvider(LOCAL);
const lastLeg = (change) => (token, number) => (number === 3 ? change(token) : undefined);
const rewritten = (fields) =>
  lastLeg((token) => encodeAuthenticate({ ...decodeAuthenticate(token), ...fields }));
const flip =
  (offset, bits = 1) =>
  (token) =>
    token.map((byte, at) => (at === offset ? byte ^ bits : byte));

it.each([
  ['CORP\\ALICE', 'Alice-Passw0rd', {}, 'CORP\\alice'],
  ['alice@corp.test', 'Alice-Passw0rd', {}, 'alice@corp.test'],
  ['JÜRGEN.weiß', 'Straße-Пароль', {}, 'jürgen.weiß'],
  ['jürgen.weiß', 'Straße-Пароль', { 'ntlmssp.flags': '0x5206' }, 'jürgen.weiß'],
])('logs %s on', async (name, password, properties, identity) => {
  const { client, server } = await handshake(
    initiator(name, password, { 'localhost.dns.name': 'pc7.corp.test', ...properties }),
    provider.fork(),
  );
  expect([server.getIdentity(), server.getProperty('ntlmssp.workstation.name')]).toEqual([identity, 'PC7']);
  for (const key of ['ntlmssp.sessionKey', 'ntlmssp.flags'])
    expect(server.getProperty(key)).toEqual(client.getProperty(key));
  expect(server.getProperty('ntlmssp.sessionKey')).toHaveLength(16);
});

it.each([
  [
    'anonymous',
    rewritten({ user: '', ntResponse: new Uint8Array(), lmResponse: new Uint8Array(1) }),
    'INVALID_CREDENTIALS',
  ],
  ['empty user', rewritten({ user: '' }), 'INVALID_CREDENTIALS'],
  ['NTLMv1', rewritten({ ntResponse: new Uint8Array(24) }), 'INVALID_CREDENTIALS'],
  ['LM response', rewritten({ ntResponse: new Uint8Array() }), 'INVALID_CREDENTIALS'],
  ['control characters', rewritten({ user: 'alice\0x' }), 'INVALID_TOKEN'],
  ['key is missing', rewritten({ encryptedSessionKey: new Uint8Array() }), 'INVALID_TOKEN'],
  ['longer than', lastLeg((token) => Buffer.concat([token, Buffer.alloc(9000)])), 'INVALID_TOKEN'],
  ['Truncated', lastLeg((token) => token.subarray(0, 100)), 'INVALID_TOKEN'],
])('says "%s" without asking the authority', async (reason, tamper, code) => {
  const authority = { findAccount: vi.fn() };
  const logon = handshake(initiator('alice'), new NtlmSecurityProvider({}, { authority }), tamper);
  await expect(logon).rejects.toThrow(failure(code, new RegExp(reason)));
  expect(authority.findAccount).not.toHaveBeenCalled();
});

function stripMic(token) {
  const stripped = Buffer.concat([token.subarray(0, 72), token.subarray(88)]);
  for (let at = 16; at < 60; at += 8) stripped.writeUInt32LE(stripped.readUInt32LE(at) - 16, at);
  return stripped;
}

it.each([
  ['changed', lastLeg(flip(72))],
  ['zeroed', rewritten({})],
  ['stripped', lastLeg(stripMic)],
  ['over other flags', (token, number) => (number === 1 ? flip(12, 0x20)(token) : undefined)],
])('refuses a MIC that is %s', async (_, tamper) => {
  const server = provider.fork();
  await expect(handshake(initiator(), server, tamper)).rejects.toThrow(failure('INVALID_TOKEN', /MIC/));
  expect(server.getIdentity()).toBeUndefined();
});

it('names a handshake in both tokens, and refuses the answer to another', async () => {
  const [client, one, other] = [initiator(), provider.fork(), provider.fork()];
  const negotiate = await client.initSecContext();
  await other.acceptSecContext(negotiate);
  const answer = await client.initSecContext(await one.acceptSecContext(negotiate));
  expect(provider.placeToken(negotiate)).toEqual({ first: true });
  expect(provider.placeToken(answer)).toEqual({ first: false, handshakeId: one.getHandshakeId() });
  await expect(other.acceptSecContext(answer)).rejects.toThrow(failure('INVALID_TOKEN', /another challenge/));
});

it('lets an unfinished handshake expire', async () => {
  let now = 0;
  const late = lastLeg(() => {
    now = 60_000;
  });
  await expect(
    handshake(initiator(), new NtlmSecurityProvider(LOCAL, { now: () => now }), late),
  ).rejects.toThrow(failure('INVALID_STATE'));
});

it('accepts no changed token, and throws only its own error', async () => {
  const change = fc.tuple(fc.constantFrom(1, 2, 3), fc.nat(), fc.integer({ min: 1, max: 255 }));
  await fc.assert(
    fc.asyncProperty(change, async ([leg, offset, bits]) => {
      const tamper = (token, number) =>
        number === leg ? flip(offset % token.length, bits)(token) : undefined;
      await expect(handshake(initiator(), provider.fork(), tamper)).rejects.toThrow(
        expect.objectContaining({ code: expect.stringMatching(/INVALID_(TOKEN|CREDENTIALS)|NOT_FOUND/) }),
      );
    }),
    { seed: 1, numRuns: 500 },
  );
});

const [ours, theirs] = [Buffer.from('tls-server-end-point:ours'), Buffer.from('tls-server-end-point:theirs')];
const SPN = { 'bindings.targetSpns': 'HTTP/web1' };

it.each([
  [{}, {}, true],
  [{}, { channelBindings: theirs }, false],
  [{ 'bindings.policy': 'off' }, { channelBindings: theirs }, true],
  [{ 'bindings.policy': 'required' }, {}, false],
  [{ 'bindings.policy': 'required' }, { channelBindings: ours }, true],
  [SPN, { targetName: 'http/WEB1' }, true],
  [SPN, { targetName: 'cifs/web1' }, false],
])('extended protection %#', async (properties, options, accepted) => {
  const server = new NtlmSecurityProvider({ ...LOCAL, ...properties }).fork({ channelBindings: ours });
  const outcome = await handshake(initiator().fork(options), server).then(
    () => 'accepted',
    (error) => error.code,
  );
  expect(outcome).toBe(accepted ? 'accepted' : 'STATUS_BAD_BINDINGS');
});

it('shows no secret in the log at level 4, or when inspected', async () => {
  const logger = recordingLogger();
  let message;
  const server = new NtlmSecurityProvider({ ...LOCAL, 'log.level': 4 }, { logger });
  const keep = lastLeg((token) => {
    message = decodeAuthenticate(token);
  });
  const { client } = await handshake(
    initiator(undefined, undefined, { 'log.level': 4 }, { logger }),
    server,
    keep,
  );
  const dumped = logger.entries.flatMap((entry) =>
    entry.hexdump.split('\n').map((line) => line.slice(7, 55)),
  );
  const shown = (dumped.join('') + inspect([client, server], { depth: 9, showHidden: true })).replaceAll(
    ' ',
    '',
  );
  expect(shown).toContain(Buffer.from('alice', 'utf16le').toString('hex'));
  const secrets = [
    message.ntResponse,
    message.encryptedSessionKey,
    ntHash('Alice-Passw0rd'),
    server.getProperty('ntlmssp.sessionKey'),
  ];
  for (const secret of secrets) expect(shown).not.toContain(Buffer.from(secret).toString('hex', 0, 6));
  expect(shown).not.toContain('Passw0rd');
});
