import { realpathSync } from 'node:fs';
import { bindstrDomain, parseName, sameName } from '@secprov/core';
import { parseBindString } from '@secprov/ldap';
import { type Command, type Context, Failure, misuse, readArguments, required } from '../command.js';
import { findNamed, findWritable, ReadOnlyFailure } from '../domain/controllers.js';
import { checkedServer } from '../domain/host-name.js';
import { qualified } from '../domain/secure-channel.js';
import { type Element, netlogonPortOf, openConfiguration } from '../files/configuration.js';
import { withLock } from '../files/file-lock.js';
import { checkedCa, PASSWORD_FILE, readSecret } from '../input.js';
import { Journal } from './journal.js';
import { PasswordStore } from './password-store.js';
import { isSame, rotatePassword } from './rotation.js';

const OPTIONS = {
  ...PASSWORD_FILE,
  admin: { type: 'string' },
  element: { type: 'string' },
  server: { type: 'string' },
  ca: { type: 'string' },
  wait: { type: 'string', default: '3' },
} as const;

export const rotate: Command = {
  summary: "Change the computer account's password",
  help: `Usage: secprov rotate FILE [OPTIONS]

Gives the computer account a new random password, and keeps the old one as service.password.previous.
If it is interrupted, run it again: the new password waits in FILE.rotating.

  --element NAME        which element of a chain, if they have different accounts
  --admin NAME          reset the password as this user (default: the account changes its own)
  --password-file FILE  that user's password
  --server HOST         the controller to write to (default: the nearest that is writable)
  --ca FILE             use TLS and trust these certificates (default: LDAP sealed by NTLM or Kerberos)
  --wait SECONDS        time for running applications to read the file before the change (default: 3)`,

  async run(args, context) {
    const { values, positionals } = readArguments(args, OPTIONS, 1);
    const file = required(positionals[0], 'FILE');
    if (!/^\d{1,3}$/.test(values.wait)) throw misuse('--wait must be a number of seconds, up to 999');
    if (values['password-file'] && !values.admin) throw misuse('--password-file needs --admin');
    // Before the file is read, so that what is read stays true.
    return withLock(file, () => rotateFile(file, values, context));
  },
};

type Values = ReturnType<typeof readArguments<typeof OPTIONS>>['values'];

async function rotateFile(file: string, values: Values, context: Context) {
  const { provider, elements } = await openConfiguration(file, context.registry);
  const candidates = elements.flatMap(describe);
  await provider.close();
  const [chosen, ...others] = choose(candidates, values.element);
  const { element, name, domain, password, timeout } = chosen;
  const first = new PasswordStore(element);
  const stores = [first, ...others.map((other) => new PasswordStore(other.element))];
  const servers = await findServers(chosen, checkedServer(values.server));

  const link = { timeout, netlogonPort: chosen.netlogonPort, ca: checkedCa(values.ca) ?? chosen.ca };
  const adminName = values.admin && qualified(values.admin, domain);
  const request = { prompt: `Password of ${adminName}`, file: values['password-file'] };
  const resumed = await rotatePassword({
    account: { ...link, name, password },
    admin: adminName ? { ...link, name: adminName, password: await readSecret(request, context) } : undefined,
    servers,
    stores,
    journal: new Journal(
      realpathSync(file),
      name,
      stores.find((store) => store.encryptionKey)?.encryptionKey,
    ),
    wait: Number(values.wait) * 1000,
  });
  const files = [...new Set(stores.flatMap((store) => store.files()))];
  context.say(`${resumed ? 'Finished the interrupted change of' : 'Changed'} the password of ${name}`);
  context.say(`Wrote ${files.join(', ')}\nCopy the change to every other host that uses this account.`);
  if (element.properties.get('state.secret') === undefined) {
    context.say('There is no state.secret, so users who had a session will log on again.');
  }
  return { account: name, files, resumed };
}

type Candidate = ReturnType<typeof describe>[number];

/** Where `bindstr` names only read-only controllers, the account's domain has others. */
async function findServers({ element, bindstr, domain }: Candidate, server: string | undefined) {
  const { properties, provider } = element;
  if (server) return findNamed(server, properties, 'dns.servers');
  const remedy = 'Check bindstr and dns.servers, or name a controller with --server.';
  const orHost = provider.name === 'ldap';
  return findWritable(bindstr, properties, { remedy, orHost }).catch((error: unknown) => {
    if (!(error instanceof ReadOnlyFailure) || sameName(domain, bindstr)) throw error;
    return findWritable(domain, properties, { remedy }).catch(() => Promise.reject(error));
  });
}

/** The element, if it has a computer account. */
function describe(element: Element) {
  const { provider, properties } = element;
  const [bindstr, account, password] = ['bindstr', 'service.acctname', 'service.password'].map((key) =>
    String(properties.get(key) ?? ''),
  );
  if (!bindstr || !account || !password || !parseName(account).name.endsWith('$')) return [];
  const domain =
    parseName(account).domain ??
    bindstrDomain(bindstr) ??
    parseBindString(bindstr).targets[0]?.name ??
    bindstr;
  const ca = provider.name === 'ldap' ? provider.getProperty('ldap.tls.ca.path') : undefined;
  const timeout = provider.getProperty('authority.timeout');
  const name = qualified(account, domain);
  const netlogonPort = netlogonPortOf(provider);
  return [
    {
      element,
      bindstr,
      netlogonPort,
      name,
      domain,
      password,
      timeout,
      ca: typeof ca === 'string' ? ca : undefined,
    },
  ];
}

/** The element that was asked for, and then the others that have its account: they must change with it. */
function choose(candidates: readonly Candidate[], wanted: string | undefined): [Candidate, ...Candidate[]] {
  const chosen = candidates.find(({ element }) => wanted === undefined || sameName(element.name, wanted));
  if (!chosen) {
    const where = wanted === undefined ? 'The file has no' : `The file has no element ${wanted} with a`;
    throw new Failure(
      `${where} computer account`,
      'rotate needs bindstr, a service.acctname with $, and its password.',
    );
  }
  const shares = ({ name, password }: Candidate) =>
    sameName(name, chosen.name) ||
    (sameName(parseName(name).name, parseName(chosen.name).name) && isSame(password, chosen.password));
  if (wanted === undefined && !candidates.every(shares)) {
    throw misuse(
      `Choose an account with --element: ${candidates.map(({ element }) => element.name).join(', ')}`,
    );
  }
  return [chosen, ...candidates.filter((each) => each !== chosen && shares(each))];
}
