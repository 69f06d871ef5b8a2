// Prepares the lab's domain with Samba's own tools.
import { execFile, execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { DOMAIN, labComputer, labUser, MANY_GROUPS } from '../../lab/accounts.js';
import { computerRecord, userRecord } from '../../lab/ldif.js';

const LAB = fileURLToPath(new URL('../../lab/lab', import.meta.url));

/** @param {string[]} args */
export const lab = (args, input = '') => execFileSync(LAB, args, { input, stdio: 'pipe', timeout: 120_000 });

/** This process goes on meanwhile. @param {string[]} args */
export const labInBackground = (args) => promisify(execFile)(LAB, args, { timeout: 180_000 });

/** @param {string} ldif */
export const modify = (ldif) => lab(['tool', 'dc1', 'ldbmodify'], ldif);

/** @param {string} path */
export function inLab(path) {
  if (!process.env.SECPROV_LAB_DIR) throw new Error('Run this through npm run bench');
  return join(process.env.SECPROV_LAB_DIR, path);
}

/** It goes with the lab. */
export const newFolder = () => mkdtempSync(inLab('bench-'));

const unique = () => randomBytes(5).toString('hex').toUpperCase();

/** A controller keeps one secure channel per computer name, so each side gets its own. */
export function newComputer() {
  const computer = labComputer(`PC${unique()}`);
  modify(computerRecord(computer));
  const properties = {
    bindstr: DOMAIN.dnsName,
    'service.acctname': computer.principal,
    'service.password': computer.password,
  };
  return { ...computer, properties };
}

/** One that has an SPN for its host, and gets AES tickets. */
export function newKerberosComputer() {
  const computer = newComputer();
  modify(`dn: ${computer.dn}
changetype: modify
replace: servicePrincipalName
servicePrincipalName: HTTP/${computer.host}
-
replace: msDS-SupportedEncryptionTypes
msDS-SupportedEncryptionTypes: 24
`);
  return computer;
}

/** @param {number} groups */
export function newUser(groups) {
  const user = labUser(`user${unique()}`, `Passw0rd-${unique()}`);
  modify(userRecord(user));
  const joins = MANY_GROUPS.slice(0, groups).map(
    ({ dn }) => `dn: ${dn}\nchangetype: modify\nadd: member\nmember: ${user.dn}\n`,
  );
  modify(joins.join('\n'));
  return user;
}

/** express-ntlm relays a logon in an LDAP bind that is not signed, which Samba refuses by default. */
export function allowUnsignedBinds() {
  const path = inLab('dc1/etc/smb.conf');
  const setting = 'ldap server require strong auth = no';
  const text = readFileSync(path, 'utf8');
  if (text.includes(setting)) return;
  writeFileSync(path, text.replace('[global]', `[global]\n\t${setting}`));
  lab(['stop', 'dc1']);
  lab(['start', 'dc1']);
}

/**
 * A file of users for gss-ntlmssp.
 * @param {string} folder
 * @param {{ name: string, password: string }} user
 */
export function ntlmUserFile(folder, { name, password }) {
  const path = join(folder, 'users');
  writeFileSync(path, `${DOMAIN.netbiosName}:${name}:${password}\n`);
  return { NTLM_USER_FILE: path };
}
