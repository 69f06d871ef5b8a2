import { parseName, sameName } from '@secprov/core';
import type { LdapSecurityProvider } from '@secprov/ldap';
import { AES, findAccount, findSpnClashes } from '../domain/directory.js';
import { hasAccount } from '../domain/root-dse.js';
import type { Server } from '../domain/servers.js';
import { type Finding, failed, ok, type Report, warning } from './report.js';

const MAKE = 'Correct service.acctname, or make a computer account with `secprov setup`.';

/** Why `account` is not what its name claims, found without a password. Nothing if it is, or if nobody says. */
export async function diagnoseAccount(
  server: Server | undefined,
  account: string,
  timeout: number,
): Promise<Finding | undefined> {
  if (!server) return undefined;
  const { name } = parseName(account);
  const bare = name.replace(/\$$/, '');
  const has = (each: string, kind: 'user' | 'computer') => hasAccount(server, timeout, each, kind);
  try {
    if (await has(name, name === bare ? 'user' : 'computer')) return undefined;
    if (name === bare && (await has(`${name}$`, 'computer'))) {
      return failed(
        `${name} is a computer account, and its name lacks the $`,
        `Write ${name}$ in service.acctname.`,
      );
    }
    for (const each of name === bare ? [] : [name, bare]) {
      if (await has(each, 'user')) return failed(`${each} is a user account, not a computer account`, MAKE);
    }
    return failed(`The account ${name} does not exist in the domain, or is disabled`, MAKE);
  } catch {
    return undefined;
  }
}

/**
 * What Kerberos needs of the account. Where it is not in use, a lack is a hint. Returns the SPNs that clients
 * would ask for, unless something has failed.
 */
export async function checkKerberos(
  directory: LdapSecurityProvider,
  { account, wanted, inUse }: { account: string; wanted: readonly string[]; inUse: boolean },
  report: Report,
): Promise<readonly string[] | undefined> {
  const { name } = parseName(account);
  let asked = wanted;
  const lack = (message: string, remedy: string) =>
    inUse ? failed(message, remedy) : warning(message, `NTLM works without it. For Kerberos: ${remedy}`);
  const read = async () => {
    const entry = await findAccount(directory, name);
    if (!entry) throw new Error(`The directory shows no account named ${name}`);
    return entry;
  };
  const unread = `Write the account's own name in service.acctname, and let it read its entry.`;
  const onError = inUse ? 'failed' : 'warning';

  const checkSpns = async () => {
    const { dn, spns } = await read();
    if (wanted.length === 0) {
      const forWeb = spns.filter((spn) => /^HTTP\//i.test(spn));
      asked = forWeb.length > 0 ? forWeb : spns.filter((spn) => /^HOST\//i.test(spn));
    }
    const add = (spn: string) =>
      `Run \`setspn -S ${spn} ${name}\`, or \`samba-tool spn add ${spn} '${name}'\`.`;
    // [MS-ADTS] 6.1.1.2.4.1.1: by sPNMappings, HOST stands for HTTP too.
    const has = (spn: string) =>
      spns.some((each) => [spn, spn.replace(/^HTTP\//i, 'HOST/')].some((form) => sameName(each, form)));
    const findings = wanted
      .filter((spn) => !has(spn))
      .map((spn) => lack(`The SPN ${spn} is missing from ${name}`, add(spn)));
    if (wanted.length === 0 && !spns.some((spn) => /^(?:HTTP|HOST)\//i.test(spn))) {
      findings.push(
        lack(`An SPN is missing: ${name} has none for HTTP, so clients get no ticket`, add('HTTP/<host>')),
      );
    }
    const clashes = await findSpnClashes(directory, [...new Set([...wanted, ...spns])], dn);
    findings.push(
      ...clashes.map((clash) => lack(`The SPN ${clash}`, `Remove it there: only ${name} may have it.`)),
    );
    return findings.length > 0 ? findings : ok(`${name} has ${spns.join(', ')}`);
  };
  const hasSpns = await report.run('spn', unread, checkSpns, onError);

  const checkTypes = async () => {
    if ((await read()).encryptionTypes & AES) return ok(`${name} gets AES tickets`);
    const remedy = "Set the account's msDS-SupportedEncryptionTypes to 24.";
    return lack(`${name} does not have AES among its encryption types, and RC4 tickets are refused`, remedy);
  };
  const hasAes = await report.run('encryption', unread, checkTypes, onError);
  return hasSpns && hasAes ? asked : undefined;
}
