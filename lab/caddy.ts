import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ownAddress, runServer } from './own-server.js';

const PORT = 8080;

/** Debian's Caddy, with the Caddyfile that `configure` writes for the address to bind and the port. */
export async function startCaddy(configure: (host: string, port: number) => string, host = ownAddress()) {
  const caddyfile = configure(host, PORT);
  // It would take a fixed port for the one, and call a certificate authority for the other.
  if (!/^\s*admin off$/m.test(caddyfile) || !/^\s*auto_https off$/m.test(caddyfile))
    throw new Error('The Caddyfile must have `admin off` and `auto_https off`');
  const folder = mkdtempSync(join(tmpdir(), 'secprov-caddy-'));
  const file = join(folder, 'Caddyfile');
  writeFileSync(file, caddyfile);
  const homes = ['HOME', 'XDG_CONFIG_HOME', 'XDG_DATA_HOME'].map((name) => `${name}=${folder}`);
  const server = await runServer('env', [...homes, 'caddy', 'run', '--config', file], host, PORT);
  return {
    url: `http://${host}:${PORT}`,
    async stop() {
      await server.stop();
      rmSync(folder, { recursive: true });
    },
  };
}
