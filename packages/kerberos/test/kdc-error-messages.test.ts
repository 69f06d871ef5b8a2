import { expect, test } from 'vitest';
import { KdcCode, KdcError } from '../src/kdc/kdc-error.js';

test('a wrong password is called one', () => {
  expect(new KdcError({ code: KdcCode.PREAUTH_FAILED }).message).toBe(
    'The KDC has another key for the account: the password or keytab is wrong (Kerberos error 24)',
  );
});

test('an unknown service is named, with what to do about it', () => {
  expect(new KdcError({ code: KdcCode.S_PRINCIPAL_UNKNOWN }, 'HTTP/10.0.0.1').message).toMatch(
    /no such service: HTTP\/10\.0\.0\.1 .* host name in its SPN.* added to its account$/,
  );
});
