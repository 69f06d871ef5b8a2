import { bindstrDomain, parseName } from '@secprov/core';
import { netlogonCheck } from '@secprov/domain';
import { messageOf } from '../command.js';
import { type Access, bindDirectory, RefusedLogon } from '../domain/directory.js';
import { qualified, tryChannel } from '../domain/secure-channel.js';
import { type Server, serverName } from '../domain/servers.js';
import { type Element, listProperty, netlogonPortOf } from '../files/configuration.js';
import { checkAttributeNames } from './attributes.js';
import { checkKeys } from './kerberos-step.js';
import { checkClocks, checkControllers, checkPorts, FIXED_PORT_REMEDY } from './network.js';
import { failed, ok, type Report, warning } from './report.js';
import { checkKerberos, diagnoseAccount } from './service-account.js';

const DIRECTORY_STEPS = ['spn', 'encryption'];
const RESET = 'Correct service.password, or reset it with `secprov rotate FILE --admin NAME`.';

/** An NTLM or SPNEGO provider on a domain. Returns whether it can be asked about groups and users. */
export async function checkDomainElement(element: Element, spns: readonly string[], report: Report) {
  const { provider, properties } = element;
  const isSpnego = provider.name === 'spnego';
  const mechanisms = isSpnego ? listProperty(provider, 'spnego.mechanisms') : ['ntlm'];
  const inUse = mechanisms.length === 0 || mechanisms.includes('kerberos');
  const bindstr = String(properties.get('bindstr'));
  const name = qualified(String(properties.get('service.acctname')), bindstrDomain(bindstr) ?? bindstr);
  const netlogonPort = netlogonPortOf(provider);
  const access = {
    netlogonPort,
    name,
    password: String(properties.get('service.password')),
    timeout: report.timeout,
  };
  const isComputer = parseName(name).name.endsWith('$');
  const kerberosSteps = [...DIRECTORY_STEPS, ...(inUse ? ['keys'] : [])];
  const later = ['secure channel', 'account', ...kerberosSteps];

  const servers = await checkControllers(
    element,
    report,
    isComputer ? netlogonCheck(netlogonPort) : undefined,
  );
  if (servers.length === 0) {
    report.skip(['port', 'clock', ...later], 'no controller was found');
    return false;
  }
  const withRpc = isComputer ? await checkPorts(servers, 'RPC', true, report, netlogonPort) : [];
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
  if (!works) {
    report.skip(kerberosSteps, 'the account cannot log on');
    return false;
  }
  const wanted = spns.length > 0 ? spns : listProperty(provider, 'bindings.targetSpns');
  let keys = { domain: servers.find(({ info }) => info)?.info?.domain, spns: wanted };
  const directory = await openDirectory(withLdap, access, mechanisms, report);
  if (directory === 'refused') {
    report.skip(kerberosSteps, 'the account cannot log on');
    return false;
  }
  await checkAttributeNames(provider, directory, report);
  if (directory) {
    const { dnsName } = await directory.getDomain();
    const asked = await checkKerberos(directory, { account: name, wanted, inUse }, report).finally(() =>
      directory.close(),
    );
    if (!asked) {
      if (inUse) report.skip(['keys'], 'the account must be mended first');
      return true;
    }
    keys = { domain: dnsName, spns: asked };
  } else report.skip(DIRECTORY_STEPS, 'the directory cannot be read');
  if (inUse) await checkKeys(element, { ...keys, controllers: servers }, report);
  return true;
}

/** The directory, as the service account. `refused` if that shows that no logon can work. */
async function openDirectory(
  servers: readonly Server[],
  access: Access,
  mechanisms: readonly string[],
  report: Report,
) {
  if (servers.length === 0) return undefined;
  const isComputer = parseName(access.name).name.endsWith('$');
  let isNtlmOff = false;
  const opened = await bindDirectory(servers, access, () => {
    isNtlmOff = true;
  }).then(
    (directory) => ({ directory }),
    (error: unknown) => ({ error }),
  );
  if (isNtlmOff && isComputer && mechanisms.join() !== 'kerberos') {
    const isAll = mechanisms.length > 0 && !mechanisms.includes('kerberos');
    const message = `The domain has turned NTLM off, so NTLM ${isAll ? 'and password ' : ''}logons fail`;
    const remedy =
      'Set provider.classname = spnego and spnego.mechanisms = kerberos, or have NTLM allowed for this account.';
    report.add('account', (isAll ? failed : warning)(message, remedy));
    if (isAll) {
      if ('directory' in opened) await opened.directory.close();
      return 'refused' as const;
    }
  }
  if ('directory' in opened) return opened.directory;
  const { error } = opened;
  const refusal = error instanceof RefusedLogon ? error : undefined;
  if (refusal && !refusal.reasonCode && !isComputer) {
    report.add('account', failed(refusal.message, refusal.stateRemedy ?? 'Correct service.password.'));
    return 'refused' as const;
  }
  report.add('account', warning(messageOf(error), 'Look at the SPNs and encryption types by hand.'));
  return undefined;
}

async function checkChannels(
  servers: readonly Server[],
  ldap: Server | undefined,
  access: Access,
  report: Report,
) {
  const remedy =
    access.netlogonPort === undefined
      ? "Check bindstr and service.acctname, and open the controller's RPC ports (49152 to 65535)."
      : FIXED_PORT_REMEDY;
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
    `${name} is a user account, not a computer account: it accepts Kerberos and passwords but no NTLM, and names groups of its own domain only`,
    'For the rest, make a computer account with `secprov setup`.',
  );
  report.add('account', fault ?? limited);
  return !fault;
}
