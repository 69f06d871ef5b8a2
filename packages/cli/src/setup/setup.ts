import { existsSync, rmSync, statSync } from 'node:fs';
import { PropertySet, sameName } from '@secprov/core';
import type { LdapSecurityProvider } from '@secprov/ldap';
import { type Command, Exit, Failure, messageOf } from '../command.js';
import { findNamed, findWritable, ReadOnlyFailure } from '../domain/controllers.js';
import {
  bindDirectory,
  findAccount,
  findSpnClashes,
  isRefusedWrite,
  Result,
  resultOf,
} from '../domain/directory.js';
import { randomSecret } from '../domain/random-secret.js';
import { tryChannel } from '../domain/secure-channel.js';
import type { Server } from '../domain/servers.js';
import { doubtAboutSite } from '../domain/site.js';
import { createFile, replaceFile } from '../files/durable-file.js';
import { withLock } from '../files/file-lock.js';
import { hasLeftover } from '../files/leftover-file.js';
import { readSecret } from '../input.js';
import { writeAccount } from './computer-account.js';
import { allowDelegation, refuseNewHosts } from './delegation.js';
import { refuseTakeover } from './existing-account.js';
import { enableAes, quotaRemedy } from './machine-quota.js';
import { findNameOwners, findUnownedSpns } from './name-owners.js';
import { type Plan, readPlan } from './plan.js';

export const setup: Command = {
  summary: 'Create the computer account and its property file',
  help: `Usage: secprov setup DOMAIN [OPTIONS]

Creates a computer account with a random password, its SPNs and AES, and writes a property file for
Kerberos and NTLM that only its owner can read. If it is interrupted, run it again.

  --admin NAME          who may create the account (default: Administrator)
  --password-file FILE  that user's password
  --account NAME        the computer account (default: SSO- and this host's name)
  --host NAME           a name in the application's URLs, with or without a port; repeat it for more
                        (default: the name of --account, else this host's)
  --delegate-to SPN     a service that the application may call as any of its users; repeat it for
                        more. An account that exists keeps its password and its file
  --ou DN               where the account goes (default: the domain's place for computers)
  --dns-servers A,B     DNS servers that know the domain (default: the system's)
  --site NAME           the site whose controllers come first (default: the one that the domain names)
  --server HOST         the controller to write to (default: the nearest that is writable)
  --ca FILE             use TLS and trust these certificates (default: LDAP sealed by NTLM or Kerberos)
  --out FILE            the property file (default: sso.properties)
  --force               replace the file, and reset the account's password, if they exist`,

  async run(args, context) {
    const plan = readPlan(args);
    if (!plan.mayAmend) refuseOverwrite(plan);
    const location = PropertySet.from(locationOf(plan));
    const remedy =
      "Check the domain's name, or give its DNS servers with --dns-servers, or a controller with --server.";
    const servers = plan.server
      ? await findNamed(plan.server, location, '--dns-servers')
      : await findWritable(plan.domain, location, { remedy });
    // Before the logon, which would be refused as if the password were wrong.
    refuseOtherDomain(plan, servers[0]?.info?.domain);
    const doubt = await doubtAboutSite(plan.domain, location, servers);
    if (doubt) context.say(`Check --site, which goes into the file as dns.site. ${doubt}`);
    const password = await readSecret(
      { prompt: `Password of ${plan.admin}`, file: plan.passwordFile },
      context,
    );
    const directory = await bindDirectory(servers, { name: plan.admin, password, ca: plan.ca });
    try {
      const { dn, created, kept } = await withLock(plan.file, () => provision(directory, servers, plan));
      if (!kept) {
        context.say(`${created ? 'Created' : 'Updated'} ${dn}, with AES and ${plan.spns.join(', ')}`);
        context.say(`Wrote ${plan.file}`);
      }
      const delegatesTo = plan.delegateTo.length > 0 ? await allowDelegation(directory, plan) : undefined;
      if (delegatesTo) context.say(`${dn} may act as its users towards ${delegatesTo.join(', ')}`);
      // The account is set up by now, so a search that fails must not fail the command.
      const unowned = delegatesTo ? await findUnownedSpns(directory, plan.delegateTo).catch(() => []) : [];
      for (const spn of unowned)
        context.say(
          `Warning: no account of ${plan.domain} has the SPN ${spn}. Check its spelling, or add it to the service's account`,
        );
      context.say(
        kept ? 'Its password is as before, and no file was written' : `Next: secprov check ${plan.file}`,
      );
      const file = kept ? undefined : plan.file;
      return { file, account: plan.principal, dn, spns: kept?.spns ?? plan.spns, created, delegatesTo };
    } finally {
      await directory.close();
    }
  },
};

async function provision(directory: LdapSecurityProvider, servers: readonly Server[], plan: Plan) {
  refuseOtherDomain(plan, (await directory.getDomain()).dnsName);
  const pending = `${plan.file}.pending`;
  const earlier = hasLeftover(pending) ? readPending(pending, plan) : undefined;
  const existing = await findAccount(directory, `${plan.name}$`);
  if (existing) refuseTakeover(existing);
  const isResumed = Boolean(existing && earlier && (await isHeld(servers, plan.principal, earlier)));
  if (existing && plan.mayAmend && !isResumed) {
    if (plan.namesHosts) refuseNewHosts(existing, plan.spns);
    return { dn: existing.dn, created: false, kept: existing };
  }
  if (existing && !plan.force && !isResumed) {
    throw new Failure(
      `The account ${plan.name}$ already exists, as ${existing.dn}`,
      'Choose another --account. Or add --force to reset its password, which locks out whatever uses it now.',
    );
  }
  const clashes = await findSpnClashes(directory, plan.spns, existing?.dn);
  if (clashes.length > 0) {
    throw new Failure(
      `The SPN ${clashes.join('; ')}`,
      'Remove it from that account, or choose another --host.',
    );
  }
  const owners = await findNameOwners(directory, plan, existing?.dn);
  if (owners.length > 0) {
    throw new Failure(
      `The name ${owners.join('; ')}. Its Kerberos tickets for HTTP would go to this account instead`,
      'Give the application a DNS name of its own (an A record), and use that for --host and --account.',
    );
  }

  // The password is on the disk before the domain hears of it.
  const password = earlier ?? randomSecret();
  const content = propertyFile(plan, password);
  refuseOverwrite(plan);
  if (!earlier) createFile(pending, content);
  const written = writeAccount(directory, plan, password, existing, isResumed);
  const { dn, hasAes } = await written.catch((error: unknown) => {
    const message = `The account ${plan.name}$ could not be written: ${messageOf(error)}`;
    if (!isRefusedWrite(error)) {
      throw new Failure(
        message,
        `It may exist, with the password in ${pending}. Run this again.`,
        Exit.unavailable,
      );
    }
    if (!earlier) rmSync(pending);
    if (resultOf(error) === Result.referral) throw new ReadOnlyFailure('The controller that answered');
    const remedy = existing ? `Check that ${plan.admin} may change that account.` : quotaRemedy(plan);
    throw new Failure(message, `Nothing was changed. ${remedy}`);
  });
  if (plan.force) replaceFile(plan.file, content, { mode: 0o600 });
  else createFile(plan.file, content);
  rmSync(pending);
  if (!hasAes) await enableAes(servers, plan, dn, password);
  return { dn, created: !existing };
}

function refuseOtherDomain({ domain, server }: Plan, served: string | undefined): void {
  if (served === undefined || sameName(served, domain)) return;
  if (server)
    throw new Failure(`That controller serves ${served}, not ${domain}`, 'Correct DOMAIN or --server.');
  throw new Failure(
    `${domain} is a controller or an alias, not the domain`,
    `Run \`secprov setup ${served}\`. To use this controller, add --server ${domain}.`,
  );
}

/** The properties that say where the controllers are. */
function locationOf({ dnsServers, site }: Plan): Record<string, string> {
  return {
    ...(dnsServers.length > 0 && { 'dns.servers': dnsServers.join(', ') }),
    ...(site !== undefined && { 'dns.site': site }),
  };
}

function refuseOverwrite({ file, force }: Plan): void {
  if (!existsSync(file) || (force && statSync(file).isFile())) return;
  throw new Failure(`${file} already exists`, 'Choose another --out, or add --force to replace the file.');
}

/** The password of a run that was interrupted. */
function readPending(pending: string, plan: Plan): string {
  const properties = PropertySet.from(pending);
  if (properties.get('service.acctname') === plan.principal)
    return String(properties.get('service.password'));
  throw new Failure(
    `${pending} holds the password of another account, from a setup that was interrupted`,
    'Run that setup again, or delete the file.',
  );
}

async function isHeld(servers: readonly Server[], name: string, password: string): Promise<boolean> {
  for (const server of servers) {
    if ((await tryChannel(server, { name, password }).catch(() => undefined)) === 'open') return true;
  }
  return false;
}

function propertyFile(plan: Plan, password: string): string {
  const location = Object.entries(locationOf(plan)).map(([key, value]) => `${key} = ${value}\n`);
  return `# Keep this file secret. \`secprov check\` tests it, and \`secprov rotate\` changes the password.
provider.classname = spnego
bindstr = ${plan.domain}
${location.join('')}service.acctname = ${plan.principal}
service.password = ${password}
state.secret = ${randomSecret()}
`;
}
