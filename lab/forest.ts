// The second forest, as servers/30-otherdc.sh makes it. It has no trust with corp.test, but see servers/60-trust.sh.
import { randomBytes } from 'node:crypto';
import { ldbModify, ldbSearch } from './control.js';
import { computerRecord, parseEntries } from './ldif.js';

export const FOREST = { dnsName: 'other.test', netbiosName: 'ELSEWHERE', dn: 'DC=other,DC=test' } as const;

/** Also the only DNS server that knows other.test. */
export const FOREST_DC = { name: 'otherdc', host: 'otherdc.other.test', address: '127.0.0.31' } as const;

const entry = (name: string) => ({ name, dn: `CN=${name},CN=Users,${FOREST.dn}` });
const user = (name: string, password: string) => ({
  ...entry(name),
  password,
  realm: FOREST.dnsName.toUpperCase(),
  upn: `${name}@${FOREST.dnsName}`,
});
const computer = (name: string) => ({
  name,
  password: `${name}-Passw0rd`,
  sAMAccountName: `${name}$`,
  principal: `${name}$@${FOREST.dnsName}`,
  host: `${name.toLowerCase()}.${FOREST.dnsName}`,
  dn: `CN=${name},CN=Computers,${FOREST.dn}`,
});

export const FOREST_USERS = {
  /** In this forest's Testers. corp.test has an alice too, with another password. */
  alice: user('alice', 'Elsewhere-Passw0rd'),
  /** Only this forest has her. */
  olga: user('olga', 'Olga-Passw0rd'),
};

export const FOREST_GROUPS = { testers: entry('Testers') };

export const FOREST_COMPUTER = computer('APP1');

/** A controller keeps one secure channel per computer name, so each test file wants its own. */
export async function createForestComputer(): Promise<typeof FOREST_COMPUTER> {
  const made = computer(`PC${randomBytes(5).toString('hex').toUpperCase()}`);
  await ldbModify(computerRecord(made), FOREST_DC.name);
  return made;
}

/** The SID of a user or a group, from the controller's own database. */
export async function readForestSid({ dn }: { dn: string }): Promise<string> {
  const [found] = parseEntries(await ldbSearch(['-b', dn, '--scope=base', 'objectSid'], FOREST_DC.name));
  const sid = found?.objectSid?.[0];
  if (!sid) throw new Error(`${dn} has no SID`);
  return sid;
}
