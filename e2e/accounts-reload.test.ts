import { writeFileSync } from 'node:fs';
import { HttpSecurityService } from '@secprov/http-middleware';
import { expect, onTestFinished, test, vi } from 'vitest';
import { recordingLogger } from '../packages/core/test/recording-logger.js';
import { scratchFile } from '../packages/core/test/scratch-file.js';
import { createProvider } from '../src/index.js';

const registry = { create: createProvider };
const CHAIN = { 'provider.classname': 'chain', 'chain.names': 'A' };

test.each([
  ['', 'accounts.path', {}],
  ['# Accounts\nversion = 1\n', 'accounts.path', {}],
  ['bob.pass', 'accounts.path', {}],
  ['', 'chain.A.accounts.path', CHAIN],
])('an accounts file cut to %j leaves the last good one in use (%s)', async (text, key, more) => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const [file, logger] = [scratchFile('bob.password = first'), recordingLogger()];
  const properties = { ...more, [key]: file, 'http.schemes': 'Basic' };
  const service = new HttpSecurityService({ properties, registry, logger });
  onTestFinished(() => service.close());
  const logsOn = async (password) => {
    const headers = { authorization: `Basic ${btoa(`bob:${password}`)}` };
    const socket = { remoteAddress: '127.0.0.1', encrypted: true };
    return (await service.handle({ method: 'GET', url: '/', headers, socket })).user !== undefined;
  };
  writeFileSync(file, text);
  vi.advanceTimersByTime(5000);
  expect(await logsOn('first')).toBe(true);
  expect(logger.text()).toContain('the last good ones stay in use');
  writeFileSync(file, 'bob.password = second');
  vi.advanceTimersByTime(5000);
  expect([await logsOn('first'), await logsOn('second')]).toEqual([false, true]);
});
