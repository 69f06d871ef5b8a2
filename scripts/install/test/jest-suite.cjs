// An app's tests: Jest runs a copy of this file where secprov is installed.
const { once } = require('node:events');
const { writeFileSync } = require('node:fs');
const express = require('express');
const session = require('express-session');
const request = require('supertest');
const secprov = require('secprov');
const { createFetch } = require('secprov/client');
const { requireGroup, sso } = require('secprov/express');
const { mockLogons } = require('secprov/testing');

writeFileSync('accounts.properties', 'alice.password = right\n', { mode: 0o600 });
const auth = sso({ properties: { 'accounts.path': 'accounts.properties' } });
const app = express();
app.use(session({ secret: 'only for this test', resave: false, saveUninitialized: false }));
app.use(auth);
app.get('/', (req, res) => res.send(req.user.identity));
app.get('/admin', requireGroup('Admins'), (_req, res) => res.send('admin'));
afterAll(() => auth.close());

test.each(require('./exports.json'))('%s has the exports that import gives', (specifier, names) => {
  expect(Object.keys(require(specifier)).sort()).toEqual(names);
});

test('the entry points share their classes, which keep their names', () => {
  expect(() => sso({ properties: { 'provider.classname': 'absent' } })).toThrow(
    secprov.SecurityProviderError,
  );
  expect(secprov.SecurityProviderError.name).toBe('SecurityProviderError');
});

test('a stranger is challenged', () => request(app).get('/').expect(401));

test('secprov/testing acts as any user, through the real guards', async () => {
  const logons = mockLogons();
  const admin = logons.as('carol', { groups: ['Admins'] });
  await request(app).get('/admin').set(admin).expect(200);
  await request(app).get('/admin').set(logons.as('dave')).expect(403);
  logons.restore();
  await request(app).get('/admin').set(admin).expect(401);
}, 60_000);

test('NTLM lets in the right password alone', async () => {
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  const logOn = async (password) => {
    const fetch = createFetch({ username: 'alice', password });
    try {
      const response = await fetch(`http://127.0.0.1:${server.address().port}/`);
      return `${response.status} ${await response.text()}`;
    } finally {
      await fetch.close();
    }
  };
  try {
    expect(await logOn('right')).toMatch(/^200 .*alice/);
    expect(await logOn('wrong')).toMatch(/^401/);
  } finally {
    server.close();
  }
}, 60_000);
