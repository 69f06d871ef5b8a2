import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { open } from './lab-provider.js';

export const BASE = 'dc=own,dc=test';

/** An OpenLDAP server for one test, whose entries would disturb other tests' logons. Returns a maker of providers. */
export const ownSlapd = (...records) => ownSlapdWith([], ...records);

/** The same, with more lines of slapd.conf. */
export async function ownSlapdWith(lines, ...records) {
  const dir = mkdtempSync(join(tmpdir(), 'slapd-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const conf = join(dir, 'slapd.conf');
  const schemas = ['core', 'cosine', 'inetorgperson', 'nis'].map(
    (name) => `include /etc/ldap/schema/${name}.schema`,
  );
  const database = ['modulepath /usr/lib/ldap', 'moduleload back_mdb', 'database mdb', `directory ${dir}`];
  writeFileSync(conf, [...schemas, ...lines, ...database, 'dbnosync', `suffix ${BASE}`, ''].join('\n'));
  const input = [`dn: ${BASE}\nobjectClass: domain\ndc: own`, ...records, ''].join('\n\n');
  execFileSync('slapadd', ['-q', '-f', conf], { input });

  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const url = `ldap://127.0.0.1:${port}`;
  const slapd = spawn('slapd', ['-d', 'none', '-f', conf, '-h', url], { stdio: 'ignore' });
  const exit = once(slapd, 'exit');
  onTestFinished(async () => {
    slapd.kill('SIGKILL');
    await exit;
  });
  const reach = async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    socket.destroy();
  };
  await vi.waitFor(reach, { timeout: 10_000 });
  return (properties) =>
    open({ bindstr: `${url}/${BASE}`, 'ldap.disposition': 'RFC', 'ldap.tls': 'off', ...properties });
}
