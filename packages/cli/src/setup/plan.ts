import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { listOf, misuse, readArguments, required } from '../command.js';
import { checkedServer, dnsName, readHost, spnsOf } from '../domain/host-name.js';
import { qualified } from '../domain/secure-channel.js';
import { checkedCa, PASSWORD_FILE } from '../input.js';
import { accountInFile, checkedTarget } from './delegation.js';

const OPTIONS = {
  ...PASSWORD_FILE,
  admin: { type: 'string', default: 'Administrator' },
  account: { type: 'string' },
  host: { type: 'string', multiple: true },
  'delegate-to': { type: 'string', multiple: true },
  ou: { type: 'string' },
  'dns-servers': { type: 'string', multiple: true },
  site: { type: 'string' },
  server: { type: 'string' },
  ca: { type: 'string' },
  out: { type: 'string', default: 'sso.properties' },
  force: { type: 'boolean', default: false },
} as const;

export type Plan = ReturnType<typeof readPlan>;

/** The arguments of `setup`, checked, and with their defaults. */
export function readPlan(args: string[]) {
  const { values, positionals } = readArguments(args, OPTIONS, 1);
  const domain = dnsName(required(positionals[0], 'DOMAIN'));
  if (!domain)
    throw misuse("DOMAIN must be the domain's DNS name, such as corp.test. A controller goes in --server");
  if (values.site !== undefined && !/^[\p{L}\p{N}_-]{1,63}$/u.test(values.site)) {
    throw misuse('--site must be the name of a site, such as Default-First-Site-Name');
  }
  const own = hostname().toLowerCase();
  // Not the host's own name: if it has joined the domain, that account is in use.
  const fallback = `SSO-${own.split('.')[0]}`.slice(0, 15);
  const file = resolve(values.out);
  const delegateTo = listOf(values['delegate-to']).map(checkedTarget);
  if (values['delegate-to'] && delegateTo.length === 0) throw misuse('--delegate-to names no service');
  const delegates = delegateTo.length > 0 && !values.force;
  const named = values.account ?? (delegates && existsSync(file) ? accountInFile(file, domain) : undefined);
  const name = (named ?? fallback).replace(/\$$/, '').toUpperCase();
  if (!/^[A-Z\d][A-Z\d_-]{0,14}$/.test(name))
    throw misuse('--account must be up to 15 letters, digits, - and _');
  const hosts = listOf(values.host ?? [named ? name : own]).flatMap((written) => {
    const { host, port } = readHost(written);
    return (host.includes('.') ? [host] : [`${host}.${domain}`, host]).map((each) => ({ host: each, port }));
  });
  if (hosts.length === 0) throw misuse('--host names no host');
  return {
    domain,
    name,
    principal: `${name}$@${domain}`,
    hosts: [...new Set(hosts.map(({ host }) => host))],
    spns: [...new Set(hosts.flatMap(spnsOf))],
    site: values.site,
    server: checkedServer(values.server),
    admin: qualified(values.admin, domain),
    passwordFile: values['password-file'],
    dnsServers: listOf(values['dns-servers']),
    ou: values.ou,
    ca: checkedCa(values.ca),
    file,
    delegateTo,
    namesHosts: values.host !== undefined,
    /** An account that exists gets its delegation and nothing else. Never one that only has the default name. */
    mayAmend: delegates && named !== undefined,
    force: values.force,
  };
}
