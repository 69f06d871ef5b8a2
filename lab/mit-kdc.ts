import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ownAddress, runServer } from './own-server.js';

const REALM = 'MIT.TEST';
const PORT = 88;

/** MIT's KDC with an empty realm, which DNS does not list. Principals must pre-authenticate, as on Debian. */
export async function startMitKdc() {
  const host = ownAddress();
  const folder = await mkdtemp(join(tmpdir(), 'secprov-mit-'));
  const profile = join(folder, 'krb5.conf');
  await writeFile(profile, configuration(folder, host));
  const env = [`KRB5_CONFIG=${profile}`, `KRB5_KDC_PROFILE=${profile}`];
  const run = (command: string[], input = '') => {
    const running = promisify(execFile)('env', [...env, ...command], { timeout: 30_000 });
    running.child.stdin?.on('error', () => {}).end(input);
    return running;
  };
  const kadmin = (...command: string[]) => run(['/usr/sbin/kadmin.local', ...command]);
  await run(['/usr/sbin/kdb5_util', 'create', '-s', '-P', 'Master-Passw0rd']);
  const server = await runServer('env', [...env, '/usr/sbin/krb5kdc', '-n'], host, PORT);
  const newFile = async (name: string) => join(await mkdtemp(join(folder, 'file-')), name);
  return {
    realm: REALM,
    bindstr: `${host}:${PORT}`,
    /** One command of `kadmin`, such as `addprinc`, word by word. */
    kadmin,
    /** Writes a principal's keys to a keytab, and returns its path. */
    async exportKeytab(principal: string) {
      const path = await newFile('keytab');
      await kadmin('ktadd', '-norandkey', '-k', path, principal);
      return path;
    },
    /** Gets a user's ticket into a cache of its own, and returns its path. */
    async kinit(name: string, password: string) {
      const path = await newFile('ccache');
      await run(['kinit', '-c', path, name], `${password}\n`);
      return path;
    },
    async stop() {
      await server.stop();
      await rm(folder, { recursive: true });
    },
  };
}

function configuration(folder: string, host: string): string {
  return `[libdefaults]
  default_realm = ${REALM}
[realms]
  ${REALM} = {
    kdc = ${host}:${PORT}
    kdc_listen = ${host}:${PORT}
    kdc_tcp_listen = ${host}:${PORT}
    database_name = ${folder}/principal
    key_stash_file = ${folder}/stash
    default_principal_flags = +preauth
  }
[logging]
  default = FILE:${folder}/log
`;
}
