import express from 'express';
import { sso } from 'secprov/express';
import { expect, it } from 'vitest';
import { logOn, send } from './support/client.js';
import { alice, properties } from './support/local-users.js';
import { inStore, listen } from './support/passport-app.js';

async function onASession(handler) {
  const app = express();
  app.use(inStore());
  app.use('/inner', sso({ properties }), handler);
  const url = `${await listen(app)}/inner/page?q=1`;
  const { cookie } = await logOn(url, alice);
  return async () => (await send(url, { cookie })).user;
}

it('leaves ordinary properties on the request', async () => {
  const visit = await onASession((request, response) => {
    const kinds = ['originalUrl', 'user', 'securityProvider'].map((name) => ({
      ...Object.getOwnPropertyDescriptor(request, name),
      value: undefined,
    }));
    response.json({ url: request.originalUrl, kinds });
  });
  const ordinary = { writable: true, enumerable: true, configurable: true };
  expect(await visit()).toEqual({ url: '/inner/page?q=1', kinds: [ordinary, ordinary, ordinary] });
});

it('keeps what one request does to its user and its provider from the next', async () => {
  const visit = await onASession(({ user, securityProvider }, response) => {
    response.json({
      name: user.name,
      home: user.homeDomain.netbiosName,
      role: user.role,
      identity: securityProvider.getIdentity(),
    });
    Object.assign(user, { name: 'root', role: 'admin' });
    Reflect.set(user.homeDomain, 'netbiosName', 'OTHER');
    securityProvider.dispose();
  });
  const unchanged = { name: 'alice', home: 'LOCAL', identity: 'LOCAL\\alice' };
  for (let visits = 0; visits < 3; visits++) expect(await visit()).toEqual(unchanged);
});
