// What an app waits for at each start. Every figure is from a fresh process, on the built package.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { alternate, median } from '../lib/rate.js';
import { figure } from '../lib/report.js';

const WORKER = fileURLToPath(new URL('../workers/load.js', import.meta.url));
const ROUNDS = 21;
const TARGET = 1;

/** @typedef {{ ms: number, cpuMs: number }} Cost */

/** @param {string[]} args @returns {() => Promise<Cost>} */
const fresh =
  (...args) =>
  async () =>
    JSON.parse((await promisify(execFile)(process.execPath, [WORKER, ...args])).stdout);

/** @param {Cost[]} costs @param {keyof Cost} key */
const middle = (costs, key) => median(costs.map((cost) => cost[key]));

/** @param {Cost[]} costs */
const summary = (costs) => `${figure(middle(costs, 'ms'))} ms (CPU ${figure(middle(costs, 'cpuMs'))} ms)`;

export async function* load() {
  const [express = [], middleware = [], started = [], client = []] = await alternate(
    [fresh('express'), fresh('secprov/express'), fresh('secprov/express', 'sso'), fresh('secprov/client')],
    { rounds: ROUNDS },
  );
  /** @param {string} name @param {Cost[]} costs */
  const beside = (name, costs, more = '') => {
    const ratio = middle(costs, 'ms') / middle(express, 'ms');
    return {
      text: `Loading ${name}\n  secprov ${summary(costs)}, express ${summary(express)}${more}\n  ratio ${ratio.toFixed(2)}, target at most ${TARGET}`,
      holds: ratio <= TARGET,
    };
  };
  yield beside('secprov/express', middleware, `\n  with a call of sso() for a domain ${summary(started)}`);
  yield beside('secprov/client', client);
}
