import { expect, onTestFinished, test } from 'vitest';
import { recordingLogger } from '../../core/test/recording-logger.js';
import { sso } from '../src/adapters/web.js';
import { basic, browser, FORM } from './browser.js';

test.each([
  [{}, 'x-forwarded-for', '192.0.2.1'],
  [{ 'http.proxies': '::1' }, 'x-forwarded-proto', 'https'],
])('a proxy that is not listed gets one warning (%j, %s)', async (properties, header, value) => {
  const { go, logger } = browser(properties);
  await go('/', { [header]: value });
  await go('/', { [header]: value });
  expect(logger.text().match(/name it in http\.proxies/g)).toHaveLength(1);
});

test('a listed proxy and a direct client get no warning', async () => {
  const { go, logger } = browser({ 'http.proxies': '127.0.0.1' });
  await go('/', { 'x-forwarded-for': '192.0.2.1' });
  await go('/', { from: '192.0.2.2' });
  expect(logger.text()).not.toContain('http.proxies');
});

test.each([{ form: { name: 'alice', pass: 'hunter2' } }, { method: 'POST' }])(
  'a post to the login page that is no logon gets one warning, with the fields to send (%j)',
  async (post) => {
    const { go, logger } = browser(FORM);
    await go('/login', post);
    await go('/login', post);
    expect(logger.text().match(/send the fields user and pass/g)).toHaveLength(1);
    expect(logger.text()).not.toContain('hunter2');
  },
);

test("the login page, a logon and the application's own posts get no warning", async () => {
  const { go, logger } = browser(FORM);
  await go('/login');
  await go('/login', { form: { user: 'alice', pass: 'right' } });
  await go('/notes', { form: { text: 'hello' } });
  expect(logger.text()).not.toContain('is no logon');
});

test('the cookie of a process with another key gets one warning, and its own gets none', async () => {
  const start = (secret) => {
    const logger = recordingLogger();
    const { provider } = browser({ 'state.secret': secret }).service.configuration;
    const auth = sso({ provider, properties: { 'http.schemes': 'Basic' }, logger });
    onTestFinished(auth.close);
    const app = auth.protect(() => new Response());
    return { logger, ask: (headers) => app(new Request('https://app.test/', { headers })) };
  };
  const [first, second] = [
    start('the secret of the first process'),
    start('the secret of the second process'),
  ];
  const [cookie] = (await first.ask(basic('alice'))).headers.get('set-cookie').split(';');
  expect((await first.ask({ cookie })).status).toBe(200);
  expect((await second.ask({ cookie })).status).toBe(401);
  await second.ask({ cookie });
  expect(first.logger.text()).not.toContain('another key');
  expect(second.logger.text().match(/the same state\.secret/g)).toHaveLength(1);
  expect(second.logger.text()).not.toContain(cookie.slice(-20));
});
