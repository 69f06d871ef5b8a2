// Service accounts, tickets and keytabs, made with Samba's and MIT's own tools.
import { execFile } from 'node:child_process';
import { appendFile, mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { DOMAIN } from './accounts.js';
import { ldbModify, sambaTool } from './control.js';
import { createComputer, createUser } from './directory.js';

/** Values of `msDS-SupportedEncryptionTypes`. */
export const ENCRYPTION = { rc4: 4, aes128: 8, aes256: 16, aes: 24 };

/** A computer with the SPN `HTTP/<host>`. In the lab, `host` resolves to `address`. */
export async function createKerberosComputer(encryption = ENCRYPTION.aes, address?: string) {
  const computer = await createComputer();
  return { ...computer, ...(await publish(computer, encryption, address)) };
}

/** As `createKerberosComputer`, for a service that runs as a user. */
export async function createKerberosUser(encryption = ENCRYPTION.aes) {
  const user = await createUser();
  return { ...user, sAMAccountName: user.name, ...(await publish(user, encryption)) };
}

/** Gets a user's ticket into a cache of its own. Returns the environment that makes a client use it. */
export async function kinit(
  user: { name: string; password: string; realm?: string },
  options: string[] = [],
) {
  const env = { KRB5CCNAME: `FILE:${await privateFile('ccache')}` };
  const running = promisify(execFile)('kinit', [...options, `${user.name}@${user.realm ?? DOMAIN.realm}`], {
    env: { ...process.env, ...env },
    timeout: 30_000,
  });
  running.child.stdin?.on('error', () => {}).end(`${user.password}\n`);
  await running;
  return env;
}

/** Writes the controller's keys for an SPN or an account name to a keytab, and returns its path. */
export async function exportKeytab(principal: string, server?: string): Promise<string> {
  const path = await privateFile('keytab');
  await sambaTool(['domain', 'exportkeytab', path, `--principal=${principal}`], server);
  return path;
}

/** A path in a new folder, which goes with the lab. */
export async function privateFile(name: string): Promise<string> {
  return join(await mkdtemp(join(labFolder(), 'kerberos-')), name);
}

async function publish(
  { name, dn }: { name: string; dn: string },
  encryption: number,
  address = '127.0.0.1',
) {
  const host = `${name.toLowerCase()}.${DOMAIN.dnsName}`;
  const spn = `HTTP/${host}`;
  await ldbModify(`dn: ${dn}
changetype: modify
replace: servicePrincipalName
servicePrincipalName: ${spn}
-
replace: msDS-SupportedEncryptionTypes
msDS-SupportedEncryptionTypes: ${encryption}
`);
  await appendFile(join(labFolder(), 'etc/hosts'), `${address} ${host}\n`);
  /** `target` is the SPN as GSS-API writes it. */
  return { host, spn, target: `HTTP@${host}` };
}

function labFolder(): string {
  const folder = process.env.SECPROV_LAB_DIR;
  if (!folder) throw new Error('Run this through lab/lab exec');
  return folder;
}
