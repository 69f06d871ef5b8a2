import { spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';

const START_MS = 20_000;

export interface OwnServer {
  signal(signal: NodeJS.Signals): void;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** One of eight million, away from the lab's servers: test files that run at once need not agree on ports. */
export function ownAddress(): string {
  return `127.${randomInt(128, 255)}.${randomInt(256)}.${randomInt(1, 255)}`;
}

/** Runs a server for one test or file, and resolves once it listens. */
export async function runServer(
  command: string,
  args: string[],
  host: string,
  port: number,
  options: { cwd?: string; env?: NodeJS.ProcessEnv } = {},
): Promise<OwnServer> {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  await once(child, 'spawn');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      output = (output + text).slice(-4000);
    });
  }
  const exited = once(child, 'close');
  const stop = async (signal: NodeJS.Signals = 'SIGKILL') => {
    child.kill(signal);
    await exited;
  };
  const deadline = performance.now() + START_MS;
  while (!(await listens(host, port))) {
    if (child.exitCode !== null || performance.now() > deadline) {
      await stop();
      throw new Error(`${command} did not start: ${output}`);
    }
    await setTimeout(20);
  }
  return { signal: (signal) => child.kill(signal), stop };
}

function listens(host: string, port: number): Promise<boolean> {
  const socket = connect(port, host);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
