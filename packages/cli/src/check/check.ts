import { PasswordCredential } from '@secprov/core';
import { httpSchema } from '@secprov/http-middleware';
import { type Command, listOf, misuse, readArguments, required } from '../command.js';
import { readHost, spnsOf } from '../domain/host-name.js';
import { type Configuration, type Element, listProperty } from '../files/configuration.js';
import { PASSWORD_FILE, readSecret } from '../input.js';
import { checkGroups, checkLogon, checkStore, rulesOf } from './application.js';
import { checkDomainElement } from './domain-element.js';
import { checkFile } from './file.js';
import { GroupWarnings } from './group-warnings.js';
import { checkKeysAlone } from './kerberos-step.js';
import { checkLdapElement } from './ldap-element.js';
import { failed, ok, Report } from './report.js';
import { refuseOtherFile, writeReport } from './report-file.js';

const OPTIONS = {
  ...PASSWORD_FILE,
  user: { type: 'string' },
  report: { type: 'string' },
  host: { type: 'string', multiple: true },
} as const;

export const check: Command = {
  summary: 'Test a property file against its servers, and say what to mend',
  help: `Usage: secprov check FILE [OPTIONS]

Goes through the file, DNS, each server's ports and clock, the secure channel, the service account,
its Kerberos keys, LDAP and TLS, Redis, and the groups in rules. It changes nothing. It exits with 1
if a step fails.

  --user NAME           also log this user on, once
  --password-file FILE  that user's password
  --host NAME           a name in the application's URLs, which needs an SPN; repeat it for more
  --report FILE         also write the results, with no secret, to attach to a bug report`,

  async run(args, context) {
    const { values, positionals } = readArguments(args, OPTIONS, 1);
    const file = required(positionals[0], 'FILE');
    const { user, 'password-file': passwordFile } = values;
    if (passwordFile && !user) throw misuse('--password-file needs --user');
    const spns = listOf(values.host).map(readHost).flatMap(spnsOf);
    if (values.report !== undefined) refuseOtherFile(required(values.report, '--report FILE'));
    const request = { prompt: `Password of ${user}`, file: passwordFile };
    const credential = user ? new PasswordCredential(user, await readSecret(request, context)) : undefined;

    const report = new Report(context.say);
    const warnings = new GroupWarnings();
    const configuration = await checkFile(file, context.registry, report, warnings.logger);
    if (configuration) {
      await checkAll(configuration, spns, credential, warnings, report).finally(() =>
        configuration.provider.close(),
      );
    } else report.skip(['servers', 'groups', 'logon'], 'the file must be mended first');

    const count = (wanted: string) => report.steps.filter(({ status }) => status === wanted).length;
    context.say(
      `\n${count('ok')} passed, ${count('failed')} failed, ${count('warning')} to look at, ${count('skipped')} skipped`,
    );
    if (values.report !== undefined) {
      writeReport(values.report, report);
      context.say(`Wrote ${values.report}. It has no secret, but names your hosts and accounts.`);
    }
    return { ok: count('failed') === 0, steps: report.steps };
  },
};

/** Whether an element can be asked about groups and users. */
type Outcome = boolean | 'user got no usable ticket';

async function checkAll(
  { properties, provider, elements }: Configuration,
  spns: readonly string[],
  credential: PasswordCredential | undefined,
  warnings: GroupWarnings,
  whole: Report,
): Promise<void> {
  const outcomes: Outcome[] = [];
  for (const element of elements) {
    const report = whole.about(element.name, element.provider.getProperty('authority.timeout'));
    outcomes.push(await checkElement(element, spns, elements.length === 1 ? credential : undefined, report));
  }
  const report = whole.about(undefined, provider.getProperty('authority.timeout') * elements.length);
  const settings = httpSchema.read(properties);
  const rules = rulesOf(settings);
  await checkStore(settings, report);
  if (outcomes.includes(false)) {
    // Asking the provider would also try a refused service password again.
    report.skip(rules.length > 0 ? ['groups', 'logon'] : ['logon'], 'an authority cannot be used');
    return;
  }
  await checkGroups(provider, rules, warnings, report);
  // The keys step has tried the password, and one typo must cost one attempt.
  if (outcomes.includes('user got no usable ticket')) report.skip(['logon'], 'the keys step failed');
  else if (credential) await checkLogon(provider, credential, rules, report);
  else report.skip(['logon'], 'add --user NAME to try one');
}

async function checkElement(
  element: Element,
  spns: readonly string[],
  user: PasswordCredential | undefined,
  report: Report,
): Promise<Outcome> {
  const { provider, properties } = element;
  const has = (key: string) => properties.get(key) !== undefined;
  if (provider.name === 'ldap' && has('bindstr')) return checkLdapElement(element, report);
  if (has('accounts.path')) {
    report.add('accounts', ok(`${provider.getProperty('accounts.path')} is valid`));
    return true;
  }
  const own = listOf([String(properties.get('hosts') ?? '')]).filter((host) => /^[\w.-]*[a-z]$/i.test(host));
  const wanted = own.length > 0 ? own.map((host) => `HTTP/${host}`) : spns;
  if (['bindstr', 'service.acctname', 'service.password'].every(has)) {
    return checkDomainElement(element, wanted, report);
  }
  if (provider.name === 'spnego' && (has('kerberos.keytab.path') || has('service.password'))) {
    const named = wanted.length > 0 ? wanted : listProperty(provider, 'bindings.targetSpns');
    await checkKeysAlone(element, { spns: named, user }, report);
    const keysFailed = report.steps.some(({ step, status }) => step === 'keys' && status === 'failed');
    return user && keysFailed ? 'user got no usable ticket' : true;
  }
  report.add('file', failed('No authority is named, so nobody can log on', 'Set bindstr, or accounts.path.'));
  return false;
}
