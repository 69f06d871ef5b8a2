import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { hostname } from 'node:os';
import { pathToFileURL } from 'node:url';
import {
  Account,
  ByteBuffer,
  ChainSecurityProvider,
  createProvider,
  NtlmFlags,
  NtlmResponse,
  NtlmSecurityProvider,
  PasswordCredential,
  SecurityProviderError,
} from 'secprov';
import { describe, expect, it, onTestFinished } from 'vitest';
import { temporaryFile } from './support/example.js';
import { alice, bob, properties } from './support/local-users.js';

const QUIET = { 'log.level': 0 };
const CHAIN = {
  'provider.classname': 'chain',
  'chain.names': 'app',
  'chain.app.accounts.path': properties['accounts.path'],
};
const KINDS = [
  ['ntlm', { ...properties, 'provider.classname': 'ntlm' }],
  ['spnego', { ...properties, 'provider.classname': 'spnego' }],
  ['chain', { ...CHAIN, 'chain.app.provider.classname': 'ntlm' }],
];

const credentialOf = ({ name, password }) => new PasswordCredential(name, password);
const codeOf = async (call) => {
  try {
    await call();
    return 'no error';
  } catch (error) {
    return error.code ?? error.name;
  }
};

function open(given) {
  const provider = createProvider({ ...QUIET, ...given });
  onTestFinished(() => provider.close());
  return provider;
}

/** Each token travels in the middle of a larger array. */
async function logOn(client, server) {
  const framed = (token) => [Buffer.concat([Buffer.alloc(3, 1), token, Buffer.alloc(2, 1)]), 3, token.length];
  let token = await client.initSecContext(new Uint8Array(), 0, 0);
  while (token && !server.isComplete()) {
    token = await server.acceptSecContext(...framed(token));
    if (token) token = await client.initSecContext(...framed(token));
  }
  return { client, server };
}

describe.each(KINDS)('the calls of %s', (kind, given) => {
  const client = (options) => open(given).fork({ credential: credentialOf(alice), ...options });
  const pair = () => logOn(client(), open(given).fork());

  it('takes tokens as a range of an array', async () => {
    expect((await pair()).server.getIdentity()).toBe('LOCAL\\alice');
  });

  it('refuses a range that is not there', async () => {
    const token = await client().initSecContext();
    for (const range of [
      [0, token.length + 1],
      [-1, token.length],
      [1, token.length],
    ]) {
      expect(await codeOf(() => open(given).acceptSecContext(token, ...range))).toBe('STATUS_INVALID_TOKEN');
    }
  });

  it('takes null for no token, no name and no attributes', async () => {
    expect(await client().initSecContext(null)).toEqual(await client().initSecContext());
    const { server } = await pair();
    expect((await server.getAccount(null, null)).attributes).toMatchObject({
      sAMAccountName: 'alice',
      'domain.netbios.name': 'LOCAL',
    });
    expect((await server.getAccount(null, Account.ALL_ATTRS)).attributes.objectSid).toBeDefined();
    for (const context of [server, open(given)]) {
      expect((await context.getDomain(null, null)).netbiosName).toBe('LOCAL');
      expect((await context.getAccount('bob', null)).name).toBe('bob');
    }
    expect(await codeOf(() => open(given).getAccount(null, null))).toBe('STATUS_INVALID_STATE');
  });

  it('wraps and unwraps a ByteBuffer in place', async () => {
    const { client, server } = await pair();
    const message = new ByteBuffer().writeUint32BE(42);
    expect(client.wrap(message)).toEqual(message.toBytes());
    expect([message.length, message.index]).toEqual([20, 0]);
    const received = Buffer.concat([Buffer.of(9), message.toBytes(), Buffer.of(9)]);
    const part = new ByteBuffer(received, 1, 20);
    server.unwrap(part);
    expect([part.length, part.readUint32BE()]).toEqual([4, 42]);
    const sent = message.hexdump();
    expect(await codeOf(() => server.unwrap(message))).toBe('STATUS_INVALID_TOKEN');
    expect(message.hexdump()).toBe(sent);
  });

  it('names the flags that were agreed', async () => {
    const flags = (await pair()).server.getProperty('ntlmssp.flags');
    expect(flags & NtlmFlags.NTLMSSP_NEGOTIATE_SEAL).toBe(0x20);
    expect(flags & NtlmFlags.NTLMSSP_NEGOTIATE_LM_KEY).toBe(0);
  });

  it('reads computed names back', async () => {
    const { server } = await pair();
    expect(server.getProperty('domain.netbios.name')).toBe('LOCAL');
    expect(server.getProperty('localhost.dns.name')).toBe(hostname());
    const later = open(given).fork();
    expect(server.getProperty('domain.dns.name', 'none')).toBe('none');
    expect(later.getProperty('log.path', 'none')).toBe('none');
  });

  it('takes state from a process that has not yet learnt the domain, and the other way round', async () => {
    const shared = { ...given, 'state.secret': 'a secret of some length' };
    const [knowing, fresh] = [open(shared), open(shared)];
    await knowing.getDomain();
    const { server } = await logOn(client(), knowing.fork());
    const copy = fresh.fork();
    copy.importState(server.exportState({ keys: false }));
    knowing.fork().importState(copy.exportState({ keys: false }));
    expect(copy.getProperty('domain.netbios.name')).toBe('LOCAL');
  });

  it.each([[42], [{}], [[7]], [true], [Symbol('wrong')]])(
    'never takes the argument %o for an outage',
    async (wrong) => {
      const provider = open(given);
      const { server } = await pair();
      const response = { user: 'alice', challenge: Buffer.alloc(8), ntResponse: Buffer.alloc(60) };
      const calls = {
        STATUS_INVALID_CONFIGURATION: [
          ...[provider, server].flatMap((context) => [
            () => context.getAccount(wrong),
            () => context.getAccount('alice', wrong),
            () => context.getDomain(wrong),
            () => context.getDomain(null, wrong),
            () => context.resolveGroup(wrong),
          ]),
          () => client({ targetName: wrong }).initSecContext(),
          () => logOn(client(), provider.fork({ channelBindings: wrong })),
          () => logOn(client(), provider.fork({ replayCache: wrong })),
        ],
        STATUS_INVALID_TOKEN: [
          () => provider.fork().acceptSecContext(wrong),
          () => provider.fork().acceptSecContext(null),
          () => client().initSecContext(wrong),
          () => server.wrap(wrong),
        ],
        STATUS_INVALID_CREDENTIALS: [
          () => provider.fork().authenticate(wrong),
          () => provider.fork().authenticate(null),
          () => provider.fork().authenticate(new PasswordCredential('alice', wrong)),
          () => client({ credential: wrong }).initSecContext(),
          ...['challenge', 'ntResponse', 'workstation'].map(
            (key) => () => provider.fork().authenticate(new NtlmResponse({ ...response, [key]: wrong })),
          ),
        ],
        STATUS_INVALID_STATE: [() => provider.fork().importState(wrong)],
      };
      for (const [code, some] of Object.entries(calls)) {
        for (const call of some) expect(await codeOf(call), `${kind}: ${call}`).toBe(code);
      }
    },
  );
});

describe('the LDAP provider', () => {
  it.each([[42], [[7]], [true]])('refuses the argument %o before it looks for a server', async (wrong) => {
    const ldap = open({
      'provider.classname': 'ldap',
      bindstr: 'ldap://127.0.0.1:1/dc=corp,dc=test',
      'ldap.disposition': 'RFC',
      'service.acctname': 'cn=reader,dc=corp,dc=test',
      'service.password': 'unused',
    });
    const dn = 'cn=a,dc=corp,dc=test';
    for (const call of [
      () => ldap.getAccount(wrong),
      () => ldap.getDomain(null, wrong),
      () => ldap.resolveGroup(wrong),
      () => ldap.getEntry(wrong),
      () => ldap.getEntry(dn, wrong),
      () => ldap.createEntry(wrong, {}),
      () => ldap.createEntry(dn, wrong),
      () => ldap.createEntry(dn, { accountExpires: new Date(Number.NaN) }),
      () => ldap.updateEntry(dn, null),
      () => ldap.updateEntry(dn, { add: wrong }),
      () => ldap.deleteEntry(wrong),
      ...['base', 'scope', 'attributes', 'onReference'].map(
        (key) => () => ldap.search({ [key]: wrong }).next(),
      ),
    ]) {
      expect(await codeOf(call), String(call)).toBe('STATUS_INVALID_CONFIGURATION');
    }
  });
});

describe('the properties of the NTLM provider', () => {
  it('are all taken, as text', () => {
    const provider = open({
      bindstr: 'dc1.corp.test',
      'service.acctname': 'WEB1$@CORP.TEST',
      'service.password': 'unused',
      'account.canonicalForm': '3',
      'flags.integrity': 'false',
      'flags.confidentiality': 'true',
      'localhost.dns.name': 'web1.corp.test',
      'netlogon.useSealing': 'true',
      'dns.servers': '127.0.0.1,127.0.0.2',
      'dns.site': 'Lyon',
      'jespa.dns.records.path': pathToFileURL(temporaryFile('dc1.corp.test A 127.0.0.1')).href,
      'dns.cache.ttl': '60000',
      'authority.dns.names.resolve': 'false',
      'authority.dns.names.resolve.sld': 'false',
    });
    const keys = ['localhost.dns.name', 'dns.cache.ttl', 'flags.integrity', 'flags.sequenceDetection'];
    expect(keys.map((key) => provider.getProperty(key))).toEqual(['web1.corp.test', 60_000, true, true]);
  });

  it('can be unset with null', () => {
    const provider = open({ 'localhost.dns.name': 'web1.corp.test' });
    provider.setProperty('localhost.dns.name', null);
    expect(provider.getProperty('localhost.dns.name')).toBe(hostname());
  });
});

describe('a subclass of the NTLM provider', () => {
  it("is the authority for the token loop, and sees the challenge's target information", async () => {
    const seen = [];
    class Database extends NtlmSecurityProvider {
      async authenticate(credential) {
        seen.push(credential);
        return this.verifyAgainst(credential, { name: 'alice', password: alice.password });
      }
    }
    const attempt = (password) =>
      logOn(open({}).fork({ credential: new PasswordCredential('alice', password) }), new Database(QUIET));
    const { client, server } = await attempt(alice.password);
    expect(server.unwrap(client.wrap(Buffer.from('hello'))).toString()).toBe('hello');
    expect(seen).toEqual([expect.any(NtlmResponse)]);
    expect(Buffer.from(seen[0].targetInformation).includes('LOCAL', 0, 'utf16le')).toBe(true);
    expect(await codeOf(() => attempt('wrong'))).toBe('STATUS_INVALID_CREDENTIALS');
  });
});

describe('a chain', () => {
  class StaffOnly extends ChainSecurityProvider {
    async authenticate(credential) {
      const account = await super.authenticate(credential);
      if (account.isMemberOf('LOCAL\\Staff')) return account;
      throw new SecurityProviderError('STATUS_ACCESS_DENIED', 'Only staff may log on');
    }
  }
  const given = { ...QUIET, ...KINDS[2][1] };

  it("tells the selected provider's name", async () => {
    const chain = open(given).fork();
    expect(chain.getName()).toBe('chain');
    await chain.authenticate(credentialOf(alice));
    expect([chain.getName(), chain.getElementName(), chain.name]).toEqual(['ntlm', 'app', 'chain']);
  });

  it('has nobody logged on when its subclass refuses after super.authenticate', async () => {
    const events = [];
    const note = (_message, name) => events.push(name);
    for (const name of ['secprov:logon', 'secprov:failure']) {
      subscribe(name, note);
      onTestFinished(() => unsubscribe(name, note));
    }
    const chain = new StaffOnly(given).fork();
    expect(await codeOf(() => chain.authenticate(credentialOf(bob)))).toBe('STATUS_ACCESS_DENIED');
    expect([chain.isComplete(), chain.getIdentity(), events]).toEqual([
      false,
      undefined,
      ['secprov:failure'],
    ]);
    expect(await codeOf(() => chain.exportState())).toBe('STATUS_INVALID_STATE');
  });

  it("warns that tokens do not pass its subclass's authenticate", () => {
    const warned = [];
    const logger = { error() {}, warn: (_fields, message) => warned.push(message), info() {}, debug() {} };
    new ChainSecurityProvider(KINDS[2][1], { logger }).fork();
    expect(warned).toEqual([]);
    new StaffOnly(KINDS[2][1], { logger }).fork();
    expect(warned).toEqual([expect.stringContaining('StaffOnly overrides authenticate')]);
  });

  it('keeps a logon that its subclass accepted, also after a call out of turn', async () => {
    const chain = new StaffOnly(given).fork();
    await chain.authenticate(credentialOf(alice));
    expect(await codeOf(() => chain.authenticate(credentialOf(bob)))).toBe('STATUS_INVALID_STATE');
    expect(chain.getIdentity()).toBe('LOCAL\\alice');
  });
});

describe('bindstr', () => {
  const account = { 'service.acctname': 'WEB1$', 'service.password': 'unused' };

  it.each(['ntlm', 'spnego'])('may be an LDAP URL for %s', (name) => {
    const withUrl = (bindstr) => () => open({ ...account, 'provider.classname': name, bindstr });
    for (const url of [
      'ldap://corp.test',
      'LDAPS://dc1.corp.test:636/DC=corp,DC=test',
      'ldap:///dc=corp,dc=test',
    ]) {
      expect(withUrl(url)().getProperty('bindstr')).toBe(url);
    }
    for (const url of ['https://corp.test', 'ldap://', 'ldap://corp.test/nonsense'])
      expect(withUrl(url)).toThrow(/bindstr/);
  });

  it('gets a warning if its base DN seems to limit who logs on', () => {
    const warned = [];
    const logger = { error() {}, warn: (_fields, message) => warned.push(message), info() {}, debug() {} };
    for (const base of ['dc=corp,dc=test', 'ou=Staff,dc=corp,dc=test']) {
      const provider = createProvider({ ...account, bindstr: `ldap://corp.test/${base}` }, { logger });
      onTestFinished(() => provider.close());
    }
    expect(warned).toEqual([expect.stringContaining('groups.allowed')]);
  });
});
