import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { runServer } from '../../lab/own-server.js';
import { writeFiles } from '../../scripts/lib/scratch.js';

/** The apps that `npm run check:recipes` has made. Each has `/api/whoami`, and `/api/staff` for `Staff`. */
export const APPS = JSON.parse(process.env.SECPROV_RECIPES);

export const propertyText = (properties) =>
  Object.entries(properties)
    .map(([key, value]) => `${key} = ${value}\n`)
    .join('');

export async function serve({ folder, start: [command, ...args] }, files) {
  writeFiles(folder, files);
  const port = await freePort();
  const env = { ...process.env, PORT: String(port), SESSION_SECRET: randomBytes(32).toString('hex') };
  const { stop } = await runServer(command, args, '127.0.0.1', port, { cwd: folder, env });
  return { url: `http://127.0.0.1:${port}`, stop };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
