import { randomBytes } from 'node:crypto';
import {
  type Account,
  type ErrorCode,
  Log,
  type PasswordCredential,
  type SecurityProvider,
  SecurityProviderError,
} from '@secprov/core';
import { GroupRules, type httpSchema, RedisHandshakeStore } from '@secprov/http-middleware';
import { messageOf } from '../command.js';
import { attributeValues } from './attributes.js';
import type { GroupWarnings } from './group-warnings.js';
import { type Finding, failed, ok, type Report, warning } from './report.js';

type HttpSettings = ReturnType<typeof httpSchema.read>;

export interface Rule {
  readonly key: 'groups.allowed' | 'groups.denied';
  readonly name: string;
}

const LOGON_REMEDIES: Partial<Record<ErrorCode, string>> = {
  STATUS_INVALID_CREDENTIALS: "Check the user's name and password. It was tried once.",
  STATUS_ACCOUNT_NOT_FOUND: "Check the user's name, and try it as DOMAIN\\name.",
  STATUS_ACCOUNT_DISABLED: 'Enable the account, or try another user.',
  STATUS_ACCOUNT_LOCKED: 'Unlock the account, or try another user.',
  STATUS_ACCOUNT_EXPIRED: "Extend the account's life, or try another user.",
  STATUS_ACCOUNT_RESTRICTED:
    "Look at the account's logon hours and workstations, and the domain's NTLM policy.",
  STATUS_PASSWORD_EXPIRED: 'Have the user change the password.',
};

/** [MS-ERREF] 2.3.1: STATUS_NOLOGON_WORKSTATION_TRUST_ACCOUNT and STATUS_NOLOGON_SERVER_TRUST_ACCOUNT. */
const COMPUTER_REFUSED: ReadonlySet<number | undefined> = new Set([0xc0000199, 0xc000019a]);

export async function checkStore(settings: HttpSettings, report: Report): Promise<void> {
  const url = settings['handshake.store'];
  if (!url?.startsWith('redis')) return;
  const remedy =
    'Check the address and password in handshake.store, and that Redis is 6.2 or later and writable.';
  await report.run('redis', remedy, async () => {
    const store = new RedisHandshakeStore(url);
    const key = `check:${randomBytes(16).toString('hex')}`;
    try {
      await store.put(key, Buffer.from(key), 10_000);
      if (!(await store.take(key))) throw new Error('Redis did not give back what it was given');
      return ok('Redis keeps and returns a handshake');
    } finally {
      await store.close();
    }
  });
}

export function rulesOf(settings: HttpSettings): Rule[] {
  const keys = ['groups.allowed', 'groups.denied'] as const;
  return keys.flatMap((key) => (settings[key] ?? []).map((name) => ({ key, name })));
}

export async function checkGroups(
  provider: SecurityProvider,
  rules: readonly Rule[],
  warnings: GroupWarnings,
  report: Report,
) {
  for (const { key, name } of rules) {
    // Its own, so that a group in both rules is reported in both.
    const groups = new GroupRules(provider, new Log(1, warnings.logger));
    await report.run('groups', `Check ${key}, or write the group's SID there.`, async () => {
      warnings.take();
      const resolution = await groups.resolve(name);
      const { fault } = resolution;
      if (fault?.code === 'STATUS_ACCOUNT_NOT_FOUND') {
        const remedy =
          'Correct it, or name a security group of the domain. Until then every user is refused.';
        return failed(`The group ${name} in ${key} is unknown. ${fault.message}`, remedy);
      }
      if (fault || resolution.kind !== 'found') throw new Error(`${name} in ${key}: ${messageOf(fault)}`);
      const remedy = 'Make sure that logons carry this group: try one of its members with --user.';
      const doubts = warnings.take().map((message) => warning(`${name} in ${key}: ${message}`, remedy));
      return doubts.length > 0 ? doubts : ok(`${name} in ${key} is ${resolution.id}`);
    });
  }
}

/** One logon, which a chain routes as it would in the application. */
export async function checkLogon(
  provider: SecurityProvider,
  credential: PasswordCredential,
  rules: readonly Rule[],
  report: Report,
): Promise<void> {
  const remedy = 'Mend the steps above, and try again.';
  await report.run('logon', remedy, async () => {
    const context = provider.fork();
    try {
      const account = await context.authenticate(credential);
      const who = `${account.domain}\\${account.name}`;
      return [
        ok(`${who} logged on, with ${account.groups.length} group(s)`),
        ...attributeValues(context, account),
        ...(await admission(provider, who, account, rules)),
      ];
    } catch (error) {
      const message = `${credential.name} cannot log on: ${messageOf(error)}`;
      if (codeOf(error) === 'STATUS_UNSUPPORTED') return { status: 'skipped', message };
      return failed(message, logonRemedy(error, credential.name) ?? remedy);
    } finally {
      context.dispose();
    }
  });
}

function logonRemedy(error: unknown, name: string): string | undefined {
  if (!(error instanceof SecurityProviderError)) return undefined;
  if (COMPUTER_REFUSED.has(error.authorityStatus)) {
    return "Try a person's account. If services must log on as their computer, set netlogon.allowComputers = true.";
  }
  const remedy = LOGON_REMEDIES[error.code];
  if (error.code !== 'STATUS_ACCOUNT_NOT_FOUND' || !name.includes('@')) return remedy;
  return `${remedy} A mail address works only with the ldap provider, and (mail={name}) in its ldap.user.filter.`;
}

async function admission(
  provider: SecurityProvider,
  who: string,
  account: Account,
  rules: readonly Rule[],
): Promise<Finding[]> {
  const groups = new GroupRules(provider, new Log(0));
  const resolutions = await Promise.all(rules.map(({ name }) => groups.resolve(name)));
  // The step before has said that such a rule refuses everybody.
  if (rules.length === 0 || resolutions.some(({ kind }) => kind === 'bad')) return [];
  const named = (wanted: Rule['key']) => rules.filter(({ key }) => key === wanted).map(({ name }) => name);
  const rule = { allowed: named('groups.allowed'), denied: named('groups.denied') };
  try {
    await groups.check(account, rule);
    return [ok(`The group rules let ${who} in`)];
  } catch (error) {
    const remedy =
      "Change the user's groups, groups.allowed or groups.denied, unless this user should be refused.";
    return [failed(`${who} is refused: ${messageOf(error)}`, remedy)];
  }
}

function codeOf(error: unknown): ErrorCode | undefined {
  return error instanceof SecurityProviderError ? error.code : undefined;
}
