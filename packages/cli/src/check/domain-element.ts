import { bindstrDomain, parseName } from '@secprov/core';
import { Exit, Failure, messageOf } from '../command.js';
import { type Access, bindDirectory } from '../domain/directory.js';
import { qualified, tryChannel } from '../domain/secure-channel.js';
import { type Server, serverName } from '../domain/servers.js';
import { type Element, listProperty } from '../files/configuration.js';
import { checkClocks, checkDns, checkPorts } from './network.js';
import { failed, ok, type Report, warning } from './report.js';
import { checkKerberos, diagnoseAccount } from './service-account.js';

const KERBEROS_STEPS = ['spn', 'encryption'];
const RESET = 'Correct service.password, or reset it with `secprov rotate FILE --admin NAME`.';

/** An NTLM or SPNEGO provider on a domain. Returns whether it can be asked about groups and users. */
export async function checkDomainElement(element: Element, hosts: readonly string[], report: Report) {
  const { provider, properties } = element;
  const isSpnego = provider.name === 'spnego';
  const mechanisms = isSpnego ? listProperty(provider, 'spnego.mechanisms') : ['ntlm'];
  const inUse = mechanisms.length === 0 || mechanisms.includes('kerberos');
  const bindstr = String(properties.get('bindstr'));
  const name = qualified(String(properties.get('service.acctname')), bindstrDomain(bindstr) ?? bindstr);
  const access = { name, password: String(properties.get('service.password')), timeout: report.timeout };
  const isComputer = parseName(name).name.endsWith('$');
  const later = ['secure channel', 'account', ...KERBEROS_STEPS];

  const servers = await checkDns(element, 'controller', report);
  if (servers.length === 0) {
    report.skip(['port', 'clock', ...later], 'no controller was found');
    return false;
  }
  const withRpc = isComputer ? await checkPorts(servers, 'RPC', true, report) : [];
  const withLdap = await checkPorts(servers, 'LDAP', false, report);
  await checkClocks(withLdap, inUse ? Number(provider.getProperty('kerberos.skew')) : undefined, report);
  if (isComputer && withRpc.length === 0) {
    report.skip(later, 'no controller can be reached');
    return false;
  }

  if (provider.getProperty('netlogon.useSealing') === false) {
    report.add(
      'secure channel',
      failed('No logon is sent without sealing', 'Set netlogon.useSealing to true.'),
    );
  }
  const works = isComputer
    ? await checkChannels(withRpc, withLdap[0], access, report)
    : await checkUser(withLdap[0], access, report);
  if (!works || withLdap.length === 0) {
    report.skip(KERBEROS_STEPS, works ? 'no LDAP port is open' : 'the account cannot log on');
    return works;
  }
  const directory = await bindDirectory(withLdap, access).catch((error: unknown) => {
    const isRefusal = !isComputer && error instanceof Failure && error.exit === Exit.failed;
    const remedy = isRefusal ? 'Correct service.password.' : 'Look at the SPNs and encryption types by hand.';
    report.add('account', (isRefusal ? failed : warning)(messageOf(error), remedy));
    report.skip(KERBEROS_STEPS, 'the directory cannot be read');
  });
  if (!directory) return isComputer;
  const named = hosts.map((host) => `HTTP/${host}`);
  const wanted = named.length > 0 ? named : listProperty(provider, 'bindings.targetSpns');
  await checkKerberos(directory, { account: name, wanted, inUse }, report).finally(() => directory.close());
  return true;
}

async function checkChannels(
  servers: readonly Server[],
  ldap: Server | undefined,
  access: Access,
  report: Report,
) {
  const remedy = "Check bindstr and service.acctname, and open the controller's RPC ports (49152 to 65535).";
  const answers = new Set<string>();
  for (const server of servers) {
    // Once it has worked somewhere, a refusal is news about that controller. Until then it is about the file.
    if (answers.has('password') && !answers.has('open')) {
      report.skip(['secure channel'], `the refused password is not tried on ${server.host}`);
      continue;
    }
    await report.run('secure channel', remedy, async () => {
      const answer = await tryChannel(server, access);
      const lags = answers.has('open');
      answers.add(answer);
      if (answer === 'open') return ok(`${serverName(server)} accepts ${access.name}`);
      const cause =
        answer === 'password'
          ? `${serverName(server)} refused the password of ${access.name}: service.password is wrong`
          : `${serverName(server)} has no enabled computer account ${access.name}`;
      if (lags) return failed(cause, 'Another controller accepts it: wait for replication, or repair that.');
      return failed(
        cause,
        answer === 'password' ? RESET : 'Correct service.acctname, or run `secprov setup`.',
      );
    });
  }
  if (answers.has('open')) {
    report.add('account', ok(`${access.name} is a computer account`));
    return true;
  }
  const fault = answers.size > 0 ? await diagnoseAccount(ldap, access.name, report.timeout) : undefined;
  if (fault) report.add('account', fault);
  else report.skip(['account'], 'there is no secure channel');
  return false;
}

async function checkUser(ldap: Server | undefined, { name }: Access, report: Report): Promise<boolean> {
  report.skip(['secure channel'], 'only a computer account has one');
  const fault = await diagnoseAccount(ldap, name, report.timeout);
  const limited = warning(
    `${name} is a user account, not a computer account: it accepts Kerberos only, with no NTLM, passwords or group names`,
    'For those, make a computer account with `secprov setup`.',
  );
  report.add('account', fault ?? limited);
  return !fault;
}
