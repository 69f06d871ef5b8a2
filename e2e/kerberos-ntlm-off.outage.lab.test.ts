import express from 'express';
import session from 'express-session';
import { PasswordCredential } from 'secprov';
import { sso } from 'secprov/express';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createGroup, createUser, ldbModify, readEntry, USERS } from '../lab/index.js';
import { createKerberosComputer, kinit } from '../lab/kerberos.js';
import { listen } from './client-setup.js';
import { firstToken, propertiesOf, provider, send } from './kerberos-setup.js';
import { withNtlmOff } from './ntlm-off.js';

withNtlmOff();

const logOn = (parent, name, password) => parent.fork().authenticate(new PasswordCredential(name, password));

test('single sign-on and the form work, under a rule by name', async () => {
  const computer = await createKerberosComputer();
  const auth = sso({
    ...propertiesOf(computer),
    'groups.allowed': 'Staff',
    'fallback.location': '/login',
    'http.parameter.username.name': 'username',
    'http.parameter.password.name': 'password',
  });
  onTestFinished(() => auth.close());
  const app = express().use(session({ secret: 'test', resave: false, saveUninitialized: false }), auth);
  const { url } = await listen(app.use((req, res) => res.send(req.user.identity)));
  const ticket = await firstToken(await kinit(USERS.alice), computer);
  expect(await (await send(url, ticket)).text()).toBe('CORP\\alice');

  const post = ({ name, password }) =>
    fetch(`${url}/login`, {
      method: 'POST',
      redirect: 'manual',
      body: new URLSearchParams({ username: name, password }),
    });
  const cookie = (await post({ ...USERS.alice, name: 'CORP\\alice' })).headers
    .getSetCookie()
    .map((each) => each.split(';')[0])
    .join('; ');
  expect(await (await fetch(`${url}/whoami`, { headers: { cookie } })).text()).toBe('CORP\\alice');
  expect((await post(USERS.bob)).status).toBe(403);
});

test('a typo counts once, and the state of an account has its own code', async () => {
  const [parent, user] = [provider(propertiesOf(await createKerberosComputer())), await createUser()];
  const codeOf = ({ name, password }) => logOn(parent, name, password).catch(({ code }) => code);
  expect(await codeOf({ name: `CORP\\${user.name}`, password: 'typo' })).toBe('STATUS_INVALID_CREDENTIALS');
  expect((await readEntry(user.dn, ['badPwdCount'])).badPwdCount).toEqual(['1']);
  expect(await codeOf(USERS.disabled)).toBe('STATUS_ACCOUNT_DISABLED');
  expect(await codeOf({ name: 'nobody', password: 'x' })).toBe('STATUS_ACCOUNT_NOT_FOUND');
});

test('a distribution group in a rule is still found out', async () => {
  const [parent, mail] = [provider(propertiesOf(await createKerberosComputer())), await createGroup()];
  await ldbModify(`dn: ${mail.dn}\nchangetype: modify\nreplace: groupType\ngroupType: 2\n`);
  await vi.waitFor(
    () => expect(parent.resolveGroup(mail.name)).rejects.toThrow('distribution group'),
    10_000,
  );
});

test('the NTLM provider says what to use instead', async () => {
  const parent = provider({ ...propertiesOf(await createKerberosComputer()), 'provider.classname': 'ntlm' });
  await expect(logOn(parent, 'alice', USERS.alice.password)).rejects.toMatchObject({
    reasonCode: 'NTLM_BLOCKED',
    message: expect.stringContaining('provider.classname = spnego'),
  });
});
