import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ownAddress, runServer } from './own-server.js';

const PORT = 3128;

/** Debian's Squid, as a forward proxy that demands a ticket for any service in the keytab at that path. */
export function startSquid(keytab: string) {
  return start(
    readFileSync(keytab),
    (file) => `negotiate program /usr/lib/squid/negotiate_kerberos_auth -k ${file} -s GSS_C_NO_NAME -t none
auth_param negotiate children 2`,
  );
}

/** The same, but it offers only Basic, and knows one user. */
export function startBasicSquid(username: string, password: string) {
  const hash = execFileSync('openssl', ['passwd', '-apr1', '-stdin'], { input: password });
  return start(`${username}:${hash}`, (file) => `basic program /usr/lib/squid/basic_ncsa_auth ${file}`);
}

async function start(secrets: string | Buffer, scheme: (secretsFile: string) => string) {
  const host = ownAddress();
  const folder = mkdtempSync(join(tmpdir(), 'secprov-squid-'));
  const write = (name: string, content: string | Buffer) => writeFileSync(join(folder, name), content);
  write('secrets', secrets);
  write('squid.conf', configuration(folder, host, scheme(`${folder}/secrets`)));
  // It does not run as root.
  chmodSync(folder, 0o755);
  for (const log of ['access.log', 'cache.log']) {
    write(log, '');
    chmodSync(join(folder, log), 0o666);
  }
  // Its name keeps its shared memory apart from another Squid's.
  const command = [
    '/usr/sbin/squid',
    '-N',
    '-n',
    randomBytes(8).toString('hex'),
    '-f',
    `${folder}/squid.conf`,
  ];
  const server = await runServer('env', ['KRB5_CONFIG=/dev/null', ...command], host, PORT);
  const read = (name: string) => readFileSync(join(folder, name), 'utf8');
  return {
    url: `http://${host}:${PORT}`,
    /** `METHOD status user` for each request that has ended. A tunnel ends when it closes. */
    requests: () => read('access.log').split('\n').filter(Boolean),
    errors: () => read('cache.log'),
    async stop() {
      await server.stop('SIGINT');
      rmSync(folder, { recursive: true });
    },
  };
}

function configuration(folder: string, host: string, scheme: string): string {
  return `http_port ${host}:${PORT}
visible_hostname squid.test
cache_effective_user nobody
pid_filename none
pinger_enable off
shutdown_lifetime 0 seconds
cache deny all
cache_log ${folder}/cache.log
logformat short %rm %>Hs %un
access_log stdio:${folder}/access.log short
auth_param ${scheme}
acl known proxy_auth REQUIRED
acl loopback dst 127.0.0.0/8
http_access deny !loopback
http_access allow known
http_access deny all
`;
}
