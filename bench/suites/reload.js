// How long the event loop stands still while sso() reads its files again.
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { sso } from 'secprov/koa';
import { figure } from '../lib/report.js';

const ACCOUNTS = 99_000;
const MAX_UNCHANGED_MS = 100;

export async function* reload() {
  const folder = mkdtempSync(join(tmpdir(), 'secprov-'));
  const [properties, accounts] = [join(folder, 'sso.properties'), join(folder, 'accounts.properties')];
  const account = (/** @type {number} */ id) => `user${id}.password = word${id}\nuser${id}.groups = Staff\n`;
  writeFileSync(accounts, Array.from({ length: ACCOUNTS }, (_, id) => account(id)).join(''));
  writeFileSync(properties, 'accounts.path = accounts.properties\nlog.level = 2\n');
  let reloaded = () => {};
  const ignore = () => {};
  const info = (/** @type {unknown} */ _, /** @type {string} */ text) =>
    /read again/.test(text) && reloaded();
  const auth = sso({ properties, logger: { error: console.error, warn: ignore, info, debug: ignore } });

  /** @type {(file: string, line: string) => Promise<number>} */
  const stallAfter = async (file, line) => {
    const delay = monitorEventLoopDelay({ resolution: 5 });
    const awake = setInterval(ignore, 1000);
    delay.enable();
    appendFileSync(file, line);
    await new Promise((resolve) => {
      reloaded = () => void setTimeout(resolve, 50);
    });
    delay.disable();
    clearInterval(awake);
    return delay.max / 1e6;
  };
  const unchanged = await stallAfter(properties, 'excludes = /health\n');
  const changed = await stallAfter(accounts, account(ACCOUNTS));
  await auth.close();
  rmSync(folder, { recursive: true });
  yield {
    text: `The longest stall in a reload with ${figure(ACCOUNTS)} accounts\n  changed ${figure(changed)} ms\n  unchanged ${figure(unchanged)} ms, target ${MAX_UNCHANGED_MS}`,
    holds: unchanged <= MAX_UNCHANGED_MS,
  };
}
