import { sso } from 'secprov/web';
import { expect, onTestFinished, test } from 'vitest';
import { alice, FORM_LOGON, properties } from './support/local-users.js';

test('a form logon gives a cookie that works alone', async () => {
  const auth = sso({ properties: { ...properties, ...FORM_LOGON } });
  onTestFinished(auth.close);
  const app = auth.protect((_request, { user }) => Response.json(user));
  const body = new URLSearchParams({ user: 'alice', pass: alice.password });
  const response = await app(new Request('https://app.test/', { method: 'POST', body }));
  const cookie = response.headers.get('set-cookie').split(';')[0];
  expect((await (await app(new Request('https://app.test/', { headers: { cookie } }))).json()).name).toBe(
    'alice',
  );
});
