import { createHash, randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { USERS } from '../lab/index.js';
import { PARTNER_PROPERTIES, PARTNER_USERS } from '../lab/ldap.js';
import { curl, curlNtlm } from './support/curl.js';
import { domainGroups, domainProperties, heldByController, inDomain } from './support/domain.js';
import { FRAMEWORKS, propertyFile, runExampleOn, serveExample, temporaryFile } from './support/example.js';

describe.each(FRAMEWORKS)('%s on local accounts', (framework) => {
  const runExample = (...args) => runExampleOn(framework, ...args);

  test('the printed curl line shows the user, and a wrong password gets 401', async () => {
    const { url, output } = await runExample('--port', '0');
    const args = /^ *curl (.+)$/m.exec(output.stdout)[1].split(' ');
    expect((await curl(...args)).json()).toMatchObject({ identity: 'DEMO\\alice', scheme: 'NTLM' });
    expect((await curlNtlm({ name: 'alice', password: 'wrong' }, `${url}/whoami`)).status).toBe(401);
  });

  test('the page names the user, and /echo gets a large body whole', async () => {
    const { url } = await runExample('--port', '0');
    const alice = { name: 'alice', password: 'Demo-Passw0rd' };
    expect((await curlNtlm(alice, url)).content).toMatch(/Hello, <bdi>DEMO\\alice[\s\S]*Testers/);
    const body = randomBytes(3_000_000);
    const echo = await curlNtlm(alice, '--data-binary', `@${temporaryFile(body)}`, `${url}/echo`);
    expect(echo.json()).toEqual({
      bytes: body.length,
      sha256: createHash('sha256').update(body).digest('hex'),
    });
  });

  test.each(['SIGINT', 'SIGTERM'])('%s ends it cleanly', async (signal) => {
    expect(await (await runExample('--port', '0')).stop(signal)).toBe(0);
  });

  test('a busy port, a bad file or a bad argument gives a message and an exit code', async () => {
    const { port } = new URL((await runExample('--port', '0')).url);
    for (const [args, code, message] of [
      [['--port', port], 1, `Port ${port} is in use`],
      [['--config', 'absent.properties'], 1, 'absent.properties'],
      [['--config', propertyFile({ 'log.level': 9 })], 1, ':1: log.level'],
      [['--port', 'http'], 2, 'usage:'],
      [['--cert', 'cert.pem'], 2, '--key'],
    ]) {
      const { exited, output } = await runExample(...args);
      expect(await exited).toBe(code);
      expect(output.stderr).toContain(message);
      expect(output.stderr).not.toMatch(/^\s+at /m);
    }
  });
});

describe.each(FRAMEWORKS)('%s against the controller', (framework) => {
  test('curl gets what the controller holds, and then the cookie works alone', async () => {
    const { url, stop } = await serveExample(framework, await domainProperties());
    const jar = temporaryFile();
    const user = (await curlNtlm(inDomain(USERS.alice), '-c', jar, `${url}/whoami`)).json();
    expect({ ...user, groups: domainGroups(user.groups) }).toEqual({
      ...(await heldByController(USERS.alice)),
      identity: 'CORP\\alice',
      scheme: 'NTLM',
    });
    expect((await curl('-b', jar, `${url}/whoami`)).json()).toEqual(user);
    expect((await curl(`${url}/whoami`)).status).toBe(401);
    expect(await stop()).toBe(0);
  });

  test('a wrong service password gives 503, and an error that names the property', async () => {
    const properties = { ...(await domainProperties()), 'service.password': 'Not-The-Passw0rd' };
    const { url, output, stop } = await serveExample(framework, properties);
    expect((await curlNtlm(inDomain(USERS.alice), `${url}/whoami`)).status).toBe(503);
    await stop();
    expect(output.stderr).toMatch(/"level":"error".*STATUS_INVALID_CONFIGURATION.*service\.password/);
    expect(output.stderr).not.toContain('Not-The-Passw0rd');
  });

  test('a user in 1,000 groups keeps a session', async () => {
    const { url } = await serveExample(framework, await domainProperties());
    const jar = temporaryFile();
    await curlNtlm(inDomain(USERS.manyGroups), '-c', jar, `${url}/whoami`);
    expect((await curl('-b', jar, url)).content.match(/>CORP\\Many\d+</g)).toHaveLength(1000);
  });
});

describe.each(FRAMEWORKS)('%s under other properties', (framework) => {
  test('a password-only provider starts, and logs on through the form', async () => {
    const { url } = await serveExample(framework, { 'provider.classname': 'ldap', ...PARTNER_PROPERTIES });
    const [{ name, password }] = Object.values(PARTNER_USERS);
    const browse = ['-L', '-b', '', '-H', 'Accept: text/html'];
    expect((await curl(...browse, url)).content).toContain('name="password"');
    const form = new URLSearchParams({ username: name, password, returnTo: '/whoami' });
    expect((await curl(...browse, '-d', `${form}`, `${url}/login`)).json()).toMatchObject({
      name,
      scheme: 'Form',
    });
  });

  test('every route answers with no user', async () => {
    const { url } = await serveExample(framework, {
      'provider.classname': 'ldap',
      ...PARTNER_PROPERTIES,
      excludes: '/*',
    });
    expect(await curl(url)).toMatchObject({ status: 200, content: expect.stringContaining('not logged on') });
    expect((await curl(`${url}/whoami`)).json()).toMatchObject({ identity: null, groups: [] });
    expect((await curl('-d', 'a=b', `${url}/echo`)).json().bytes).toBe(3);
    expect((await curl(`${url}/absent`)).status).toBe(404);
  });
});
