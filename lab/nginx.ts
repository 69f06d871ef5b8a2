import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ownAddress, runServer } from './own-server.js';

const PORT = 8080;

/** Debian's nginx, with the configuration that `configure` writes for the `ADDRESS:PORT` to listen on. */
export async function startNginx(configure: (listen: string) => string, host = ownAddress()) {
  const folder = mkdtempSync(join(tmpdir(), 'secprov-nginx-'));
  // Its workers do not run as root.
  chmodSync(folder, 0o755);
  writeFileSync(join(folder, 'nginx.conf'), configure(`${host}:${PORT}`));
  const server = await runServer('nginx', ['-p', folder, '-c', 'nginx.conf'], host, PORT);
  return {
    url: `http://${host}:${PORT}`,
    async stop() {
      // SIGKILL would leave the workers running.
      await server.stop('SIGTERM');
      rmSync(folder, { recursive: true });
    },
  };
}
