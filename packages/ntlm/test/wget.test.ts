import { NtlmSecurityProvider } from '@secprov/ntlm';
import { expect, test } from 'vitest';
import { encodeAuthenticate } from '../src/messages/authenticate.js';
import { Flag } from '../src/messages/flags.js';
import { LOCAL } from './handshake.js';

test.each(['alice', 'bert'])(
  'NTLMv1 from %s, in bytes that claim to be Unicode, is named as NTLMv1',
  (user) => {
    const responses = {
      lmResponse: Buffer.alloc(24),
      ntResponse: Buffer.alloc(24),
      encryptedSessionKey: Buffer.alloc(0),
    };
    const token = encodeAuthenticate({
      flags: Flag.NTLM,
      user,
      domain: 'CORP',
      workstation: '',
      ...responses,
    });
    token[60] |= Flag.UNICODE;
    const provider = new NtlmSecurityProvider(LOCAL);
    expect(() => provider.placeToken(token)).toThrow('An NTLMv1 response is refused');
    expect(provider.peekName(token)).toBe(`CORP\\${user}`);
  },
);
