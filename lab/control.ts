import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const LAB = fileURLToPath(new URL('lab', import.meta.url));

async function lab(args: string[], input = ''): Promise<string> {
  const running = promisify(execFile)(LAB, args, { timeout: 240_000, maxBuffer: 64 * 1024 * 1024 });
  // A command that exits before it has read its input reports through its exit code.
  running.child.stdin?.on('error', () => {}).end(input);
  return (await running).stdout;
}

/** Ends a server at once, as a crash would. Only for files named `*.outage.lab.test.ts`. */
export async function stopServer(name: string): Promise<void> {
  await lab(['stop', name]);
}

/** Resolves once the server answers. Does nothing if it is running. */
export async function startServer(name: string): Promise<void> {
  await lab(['start', name]);
}

/** Suspends a server: connections to it open, and nothing answers. Only for outage tests. */
export async function freezeServer(name: string): Promise<void> {
  await lab(['freeze', name]);
}

export async function thawServer(name: string): Promise<void> {
  await lab(['thaw', name]);
}

/** Deletes dc2 or the trust, and with it every change to the domains since it was first started. */
export async function removeServer(name: string): Promise<void> {
  await lab(['remove', name]);
}

/** Runs samba-tool on a controller and returns what it printed. */
export function sambaTool(args: string[], controller = 'dc1'): Promise<string> {
  return lab(['tool', controller, 'samba-tool', ...args]);
}

/** Runs ldbsearch on a controller's database and returns its LDIF. */
export function ldbSearch(args: string[], controller = 'dc1'): Promise<string> {
  return lab(['tool', controller, 'ldbsearch', ...args]);
}

/** Applies LDIF change records to a controller's database. */
export async function ldbModify(ldif: string, controller = 'dc1'): Promise<void> {
  await lab(['tool', controller, 'ldbmodify'], ldif);
}
