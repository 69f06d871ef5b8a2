// 389 Directory Server, on which FreeIPA is built.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cp, mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { issueCertificate } from './certificates.js';
import { CA_PATH } from './ldap.js';
import { ownAddress, runServer } from './own-server.js';

export const DIRSRV = { host: 'ipa.example.test', dn: 'dc=example,dc=test' } as const;
const MANAGER = { dn: 'cn=Directory Manager', password: 'Manager-Passw0rd' };
const FOLDERS = ['lock', 'tmp', 'cert', 'ldif', 'bak', 'run', 'inst', 'log', 'db', 'db_home', 'config'];

const run = promisify(execFile);
const template = (name: string) => readFile(`/usr/share/dirsrv/data/template-${name}.ldif`, 'utf8');

/** A server of the caller's own, with an empty suffix, LDAPS and StartTLS. No DNS server knows its name. */
export async function startDirsrv() {
  const address = ownAddress();
  const dir = await mkdtemp(`${process.env.SECPROV_LAB_DIR}/dirsrv-`);
  await cp('/etc/dirsrv/schema', `${dir}/config/schema`, { recursive: true });
  await cp('/etc/dirsrv/config', `${dir}/config`, { recursive: true });
  await Promise.all(FOLDERS.map((name) => mkdir(`${dir}/${name}`, { recursive: true })));
  await Promise.all([writeConfiguration(dir, address), importCertificate(`${dir}/cert`)]);
  const args = ['-d', '0', '-D', `${dir}/config`, '-i', `${dir}/run/pid`];
  const server = await runServer('ns-slapd', args, address, 636);
  return {
    address,
    /** Applies LDIF records as the manager. One without a changetype is added. */
    async modify(ldif: string): Promise<void> {
      const bind = ['-x', '-H', `ldap://${address}`, '-D', MANAGER.dn, '-w', MANAGER.password];
      const running = run('ldapmodify', ['-a', ...bind], { timeout: 60_000 });
      running.child.stdin?.on('error', () => {}).end(ldif);
      await running;
    },
    async stop(): Promise<void> {
      await server.stop();
      await rm(dir, { recursive: true });
    },
  };
}

/** What `dscreate` would write, without its service, its user and its folders under /etc and /var. */
async function writeConfiguration(dir: string, address: string): Promise<void> {
  const values: Record<string, string> = {
    ...Object.fromEntries(FOLDERS.map((name) => [`${name}_dir`, `${dir}/${name}`])),
    schema_dir: `${dir}/config/schema`,
    fqdn: DIRSRV.host,
    ds_port: '389',
    ds_user: 'root',
    ds_suffix: DIRSRV.dn,
    ds_bename: 'userRoot',
    rootdn: MANAGER.dn,
    ds_passwd: `{SHA256}${createHash('sha256').update(MANAGER.password).digest('base64')}`,
    ldapi: `${dir}/run/socket`,
    ldapi_enabled: 'off',
    ldapi_autobind: 'off',
    db_lib: 'bdb',
  };
  const settings = [
    `nsslapd-listenhost: ${address}`,
    `nsslapd-securelistenhost: ${address}`,
    'nsslapd-securePort: 636',
    'nsslapd-security: on',
  ];
  const text = `${(await template('dse')).trimEnd()}\n\n${await template('suffix-db')}`
    .replace('cn: config\n', `$&${settings.join('\n')}\n`)
    .replace(/%(\w+)%/g, (_all, name: string) => values[name] ?? '');
  await writeFile(`${dir}/config/dse.ldif`, text);
}

async function importCertificate(folder: string): Promise<void> {
  const { cert, key } = await issueCertificate(DIRSRV.host);
  const pfx = `${folder}/server.p12`;
  const pack = ['-in', cert, '-inkey', key, '-name', 'Server-Cert', '-passout', 'pass:', '-out', pfx];
  await run('openssl', ['pkcs12', '-export', ...pack]);
  await run('certutil', ['-N', '-d', folder, '--empty-password']);
  await run('certutil', ['-A', '-d', folder, '-n', 'CA', '-t', 'CT,,', '-i', CA_PATH]);
  await run('pk12util', ['-i', pfx, '-d', folder, '-W', '']);
}
