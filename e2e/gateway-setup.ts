import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { propertyText } from './support/example.js';

const BIN = fileURLToPath(new URL('../dist/src/cli.js', import.meta.url));

/** Runs the built `secprov serve` on a free port. `stop` gives its exit code. */
export async function startGateway(properties, ...args) {
  const folder = mkdtempSync(join(tmpdir(), 'secprov-gateway-'));
  const file = join(folder, 'gateway.properties');
  writeFileSync(file, propertyText({ 'http.proxies': '127.0.0.1', ...properties }));
  const child = spawn(BIN, ['serve', file, '--port', '0', ...args], { stdio: ['ignore', 'pipe', 'pipe'] });
  const output = { stderr: '' };
  child.stderr.on('data', (text) => {
    output.stderr += text;
  });
  const exited = once(child, 'close').then(([code]) => {
    rmSync(folder, { recursive: true });
    return code;
  });
  const [line] = await Promise.race([once(child.stdout, 'data'), exited.then(() => [])]);
  if (!line) throw new Error(`secprov serve did not start: ${output.stderr}`);
  const stop = (signal = 'SIGKILL') => {
    child.kill(signal);
    return exited;
  };
  return { url: /http:\S+/.exec(line)[0], output, stop };
}
