import { SecurityProviderError } from '@secprov/core';
import { describe, expect, test, vi } from 'vitest';
import { bindError } from '../src/codec/results.js';
import { checkKerberosLogon } from '../src/directory/sealed-logon.js';
import { checkDomain, readControllerName } from '../src/transport/controller-name.js';
import { exchangeKerberos, kdcVerdict } from '../src/transport/kerberos-bind.js';
import { checkClient } from '../src/transport/kerberos-binder.js';
import { KerberosFailure, KerberosFallback } from '../src/transport/kerberos-fallback.js';

const refused = (data) => ({ status: 49, errorMessage: `AcceptSecurityContext error, data ${data}, v1db1` });
const SUCCESS = { status: 0, errorMessage: '' };

describe('the exchange', () => {
  function run(reply, confidentiality = true) {
    let complete = false;
    const context = {
      async initSecContext(token) {
        if (!token) return Buffer.from('ticket');
        if (String(token) !== 'proof') throw new Error('Wrong');
        complete = true;
        return undefined;
      },
      isComplete: () => complete,
      getFlag: () => confidentiality,
    };
    return exchangeKerberos({ server: 'dc', saslBind: async () => reply }, context);
  }

  test('succeeds only with the proof of the server, and with sealing', async () => {
    const proven = { ...SUCCESS, token: Buffer.from('proof') };
    expect((await run(proven)).status).toBe(0);
    await expect(run(SUCCESS)).rejects.toThrow('did not prove itself');
    await expect(run({ ...SUCCESS, token: Buffer.from('other') })).rejects.toThrow('did not prove itself');
    await expect(run(proven, false)).rejects.toThrow('does not agree to sealing');
  });

  test('a refused ticket is not called a wrong password', async () => {
    await expect(run(refused('52e'))).rejects.toMatchObject({ code: 'STATUS_AUTHORITY_UNAVAILABLE' });
  });

  test("the KDC's number is not passed off as an LDAP result", () => {
    const error = (code, authorityStatus) => new SecurityProviderError(code, 'No', { authorityStatus });
    expect(kdcVerdict(error('STATUS_INVALID_CREDENTIALS', 24)).authorityStatus).toBe(49);
    expect(() => kdcVerdict(error('STATUS_AUTHORITY_UNAVAILABLE', 32))).toThrow(
      expect.objectContaining({ authorityStatus: undefined }),
    );
  });
});

describe('the choice of mechanism', () => {
  const ways = (data) => [vi.fn(async () => bindError(refused(data))), vi.fn(async () => undefined)];

  test.each(['52e', '533', '775', '531'])('"data %s" does not lead to Kerberos', async (data) => {
    const [ntlm, kerberos] = ways(data);
    expect(await new KerberosFallback(() => true).run(ntlm, kerberos)).toBeInstanceOf(SecurityProviderError);
    expect(kerberos).not.toHaveBeenCalled();
  });

  test('that NTLM is off is remembered for as long as Kerberos works', async () => {
    const [fallback, [ntlm, kerberos]] = [new KerberosFallback(() => true), ways('418')];
    await fallback.run(ntlm, kerberos);
    await fallback.run(ntlm, kerberos);
    expect(ntlm).toHaveBeenCalledTimes(1);
    kerberos.mockRejectedValueOnce(new KerberosFailure('STATUS_AUTHORITY_UNAVAILABLE', 'no KDC answers'));
    await expect(fallback.run(ntlm, kerberos)).rejects.toMatchObject({
      code: 'STATUS_AUTHORITY_UNAVAILABLE',
      reasonCode: 'NTLM_BLOCKED',
    });
    await fallback.run(ntlm, kerberos);
    expect(ntlm).toHaveBeenCalledTimes(2);
  });
});

describe('whom a ticket is for', () => {
  test('the name is one that only a controller may register', async () => {
    const root = { dnsHostName: 'dc1.corp.test', defaultNamingContext: 'DC=corp,DC=test' };
    const attributes = Object.entries(root).map(([type, text]) => ({
      type,
      parsedBuffers: [Buffer.from(text)],
    }));
    const { spn } = await readControllerName({ send: async () => ({ entries: [{ attributes }] }) });
    expect(spn).toBe('ldap/dc1.corp.test/corp.test');
  });

  test("another domain's controller does not pass for ours", () => {
    expect(() => checkDomain({ domain: 'corp.test' }, [undefined, 'DC1.corp.test'])).not.toThrow();
    expect(() => checkDomain({ domain: 'other.test' }, ['corp.test', 'CORP.TEST'])).toThrow(
      'serves other.test',
    );
  });

  test("a KDC cannot give one user's ticket for another's password", () => {
    const check = (name, realm) => () => checkClient({ name, realm }, 'alice', 'corp.test');
    expect(check('Alice', 'CORP.TEST')).not.toThrow();
    expect(check('mallory', 'CORP.TEST')).toThrow('another account');
    expect(check('alice', 'OTHER.TEST')).toThrow('another account');
  });
});

describe("a user's logon", () => {
  const sid = 'S-1-5-21-1-2-3-1104';
  const logOn = (inside, sids) =>
    checkKerberosLogon(
      { name: 'alice', password: 'typed', sid },
      { useUp: (_pool, work) => work({}) },
      {
        forUser: () => ({
          askInside: async () => inside,
          seal: async () => ({ ...SUCCESS, sids }),
          close() {},
        }),
      },
    );

  test("needs the word of the controller inside the service account's seal, and the user's SID", async () => {
    expect(await logOn(SUCCESS, [sid])).toBeUndefined();
    expect(await logOn(refused('569'), [sid])).toMatchObject({ code: 'STATUS_ACCOUNT_RESTRICTED' });
    await expect(logOn(SUCCESS, ['S-1-5-21-1-2-3-500'])).rejects.toThrow('no sealed connection as that user');
  });
});
