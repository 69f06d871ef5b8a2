import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { Account, NtlmResponse, PasswordCredential, SecurityProviderError } from '@secprov/core';
import { HttpSecurityService } from '@secprov/http-middleware';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { SaslServer } from '@secprov/sasl';
import { SpnegoSecurityProvider } from '@secprov/spnego';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { failure } from '../packages/core/test/failure.js';
import { recordingLogger } from '../packages/core/test/recording-logger.js';
import { scratchFile } from '../packages/core/test/scratch-file.js';
import { makeKeytab, makeRequest, randomKey } from '../packages/kerberos/test/made-tickets.js';
import { MIC_OFFSET } from '../packages/ntlm/src/messages/authenticate.js';
import { handshake, initiator, LOCAL } from '../packages/ntlm/test/handshake.js';
import { createProvider } from '../src/index.js';

const ALICE = { name: 'alice', password: 'Alice-Passw0rd', groups: ['Staff'] };
const password = new PasswordCredential('CORP\\alice', ALICE.password);
const refusal = () => new SecurityProviderError('STATUS_ACCESS_DENIED', 'Not alice');
const denied = failure('ACCESS_DENIED', /Not alice/);

function published() {
  const names = [];
  const listener = (_, name) => names.push(name);
  for (const name of ['secprov:logon', 'secprov:failure']) {
    subscribe(name, listener);
    onTestFinished(() => void unsubscribe(name, listener));
  }
  return names;
}

async function overHttp(options) {
  const service = new HttpSecurityService({ logger: recordingLogger(), ...options });
  onTestFinished(() => service.close());
  const [client, socket] = [initiator(), { remoteAddress: '127.0.0.1' }];
  const send = (token) => {
    const authorization = `NTLM ${Buffer.from(token).toString('base64')}`;
    return service.handle({ method: 'GET', url: '/', headers: { authorization }, socket });
  };
  const challenge = /NTLM ([\w+/=]+)/.exec(JSON.stringify(await send(await client.initSecContext())))[1];
  return send(await client.initSecContext(Buffer.from(challenge, 'base64')));
}

describe.each([
  ['NTLM', 'authenticate', NtlmSecurityProvider],
  ['NTLM', 'verify', NtlmSecurityProvider],
  ['SPNEGO', 'authenticate', SpnegoSecurityProvider],
  ['SPNEGO', 'verify', SpnegoSecurityProvider],
])('a subclass of the %s provider that overrides %s', (_, method, Base) => {
  const subclass = (judge) =>
    class extends Base {
      [method](credential) {
        return judge.call(this, credential, () => super[method](credential));
      }
    };
  const Refusing = subclass(async (_credential, inherited) => {
    await inherited();
    throw refusal();
  });
  const Authority = subclass(function (credential) {
    return this.verifyAgainst(credential, ALICE);
  });

  test('sees the response once, and the authority is asked once', async () => {
    const [events, seen, findAccount] = [published(), [], vi.fn(() => ALICE)];
    const Watching = subclass((credential, inherited) => seen.push(credential) && inherited());
    const root = new Watching({ 'domain.netbios.name': 'CORP' }, { authority: { findAccount } });
    const { client, server } = await handshake(initiator(), root.fork());
    expect(seen).toEqual([expect.any(NtlmResponse)]);
    expect(Buffer.from(seen[0].targetInformation).includes('CORP', 0, 'utf16le')).toBe(true);
    expect(server.unwrap(client.wrap(Buffer.from('hello'))).toString()).toBe('hello');
    expect([events, findAccount.mock.calls.length]).toEqual([['secprov:logon'], 1]);
  });

  test.each([
    ['a token', (server) => handshake(initiator(), server)],
    ['a password', (server) => server.authenticate(password)],
  ])('refuses %s that the authority accepted', async (_kind, logOn) => {
    const [events, server] = [published(), new Refusing(LOCAL).fork()];
    await expect(logOn(server)).rejects.toThrow(denied);
    expect([server.isComplete(), server.getIdentity()]).toEqual([false, undefined]);
    expect(events).toEqual(['secprov:failure']);
  });

  test('refuses over HTTP, in a chain and in SASL', async () => {
    const decision = await overHttp({ provider: new Refusing(LOCAL) });
    expect([401, 403]).toContain(decision.status);
    const element = Object.entries({ ...LOCAL, 'provider.classname': 'own' });
    const chain = createProvider(
      {
        'provider.classname': 'chain',
        'chain.names': 'A',
        ...Object.fromEntries(element.map(([key, value]) => [`chain.A.${key}`, value])),
      },
      { providers: { own: Refusing } },
    );
    await expect(handshake(initiator(), chain.fork())).rejects.toThrow(denied);
    const sasl = new SaslServer(new Refusing(LOCAL));
    await sasl.start('NTLM');
    const server = { acceptSecContext: (token) => sasl.step(token) };
    await expect(handshake(initiator(), server)).rejects.toThrow(denied);
  });

  test('is the authority, for tokens, signing, passwords and group rules', async () => {
    const root = new Authority({ 'domain.netbios.name': 'APP' });
    const { client, server } = await handshake(initiator(), root.fork());
    expect(server.getIdentity()).toBe('APP\\alice');
    expect(client.unwrap(server.wrap(Buffer.from('hello'))).toString()).toBe('hello');
    const context = root.fork();
    await context.authenticate(password);
    expect(context.getIdentity()).toBe('APP\\alice');
    const under = (properties) => overHttp({ provider: root, properties });
    expect((await under({ 'groups.allowed': 'Staff' })).user.name).toBe('alice');
    expect((await under({ 'groups.denied': 'staff' })).status).toBe(403);
  });

  test('as the authority, refuses a wrong password and a changed MIC', async () => {
    const root = new Authority();
    await expect(handshake(initiator('alice', 'wrong'), root.fork())).rejects.toThrow(
      failure('INVALID_CREDENTIALS'),
    );
    const change = (token, number) => (number === 3 ? token.fill(1, MIC_OFFSET, MIC_OFFSET + 4) : token);
    await expect(handshake(initiator(), root.fork(), change)).rejects.toThrow(
      failure('INVALID_TOKEN', /MIC/),
    );
  });

  test('cannot accept a response whose proof nobody checked', async () => {
    const Trusting = subclass(async () => new Account({ name: 'alice', domain: 'APP' }));
    await expect(handshake(initiator(), new Trusting().fork())).rejects.toThrow(
      failure('INVALID_CONFIGURATION', /verifyAgainst/),
    );
  });
});

test('after super.authenticate in the token loop, the context tells who it is', async () => {
  const seen = [];
  class Asking extends NtlmSecurityProvider {
    async authenticate(credential) {
      await super.authenticate(credential);
      seen.push(this.getIdentity(), (await this.getAccount()).name);
    }
  }
  const { server } = await handshake(initiator(), new Asking(LOCAL).fork());
  expect([...seen, server.getIdentity()]).toEqual(['CORP\\alice', 'alice', 'CORP\\alice']);
});

describe('Kerberos in a subclass that overrides authenticate', () => {
  const key = randomKey(18);
  class Judging extends SpnegoSecurityProvider {
    async authenticate() {
      throw refusal();
    }
  }
  function open(Provider) {
    const logger = recordingLogger();
    const properties = {
      'kerberos.keytab.path': scratchFile(makeKeytab(key), 'web.keytab'),
      'kerberos.requirePac': false,
      'domain.netbios.name': 'MADE',
    };
    return { context: new Provider(properties, { logger }).fork(), logger };
  }

  test('is warned of, once', () => {
    expect(open(Judging).logger.entries).toMatchObject([{ message: expect.stringMatching(/verifyTicket/) }]);
    expect(open(SpnegoSecurityProvider).logger.entries).toEqual([]);
  });

  test('is refused by verifyTicket', async () => {
    const { context, logger } = open(
      class extends Judging {
        async verifyTicket() {
          throw refusal();
        }
      },
    );
    await expect(context.acceptSecContext(makeRequest(key))).rejects.toThrow(denied);
    expect([context.isComplete(), logger.entries]).toEqual([false, []]);
  });
});

test.each([
  ['NTLM', LOCAL],
  ['NTLM with fixed flags', { ...LOCAL, 'ntlmssp.flags': 0x62888235 }],
  ['SPNEGO', { ...LOCAL, 'provider.classname': 'spnego' }],
  [
    'a chain',
    { 'provider.classname': 'chain', 'chain.names': 'A', 'chain.A.accounts.path': LOCAL['accounts.path'] },
  ],
])('a misspelt flag is an error with %s, before and after the logon', async (_, properties) => {
  const server = createProvider(properties).fork();
  const misspelt = failure('INVALID_CONFIGURATION', /is not a flag/);
  expect(() => server.getFlag('confidentialty')).toThrow(misspelt);
  expect(() => server.setFlag('Integrity', true)).toThrow(misspelt);
  await handshake(initiator('alice'), server);
  expect(() => server.getFlag('confidentialty')).toThrow(misspelt);
});
