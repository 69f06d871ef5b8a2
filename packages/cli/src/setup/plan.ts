import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { listOf, misuse, readArguments, required } from '../command.js';
import { qualified } from '../domain/secure-channel.js';
import { checkedCa, PASSWORD_FILE } from '../input.js';

const DNS_NAME = /^(?=.{1,253}$)[a-z\d_-]{1,63}(?:\.[a-z\d_-]{1,63})*$/;
const OPTIONS = {
  ...PASSWORD_FILE,
  admin: { type: 'string', default: 'Administrator' },
  account: { type: 'string' },
  host: { type: 'string', multiple: true },
  ou: { type: 'string' },
  'dns-servers': { type: 'string', multiple: true },
  ca: { type: 'string' },
  out: { type: 'string', default: 'sso.properties' },
  force: { type: 'boolean', default: false },
} as const;

export type Plan = ReturnType<typeof readPlan>;

/** The arguments of `setup`, checked, and with their defaults. */
export function readPlan(args: string[]) {
  const { values, positionals } = readArguments(args, OPTIONS, 1);
  const domain = required(positionals[0], 'DOMAIN').toLowerCase().replace(/\.$/, '');
  if (!DNS_NAME.test(domain) || isIP(domain)) throw misuse('DOMAIN must be a DNS name, such as corp.test');
  const own = hostname().toLowerCase();
  // Not the host's own name: if it has joined the domain, that account is in use.
  const fallback = `SSO-${own.split('.')[0]}`.slice(0, 15);
  const name = (values.account ?? fallback).replace(/\$$/, '').toUpperCase();
  if (!/^[A-Z\d][A-Z\d_-]{0,14}$/.test(name))
    throw misuse('--account must be up to 15 letters, digits, - and _');
  const hosts = listOf(values.host ?? [values.account ? name : own]).flatMap((written) => {
    const host = written.toLowerCase().replace(/\.$/, '');
    if (!DNS_NAME.test(host) || isIP(host)) throw misuse('--host must be a DNS name, with no scheme or port');
    return host.includes('.') ? [host] : [`${host}.${domain}`, host];
  });
  if (hosts.length === 0) throw misuse('--host names no host');
  return {
    domain,
    name,
    principal: `${name}$@${domain}`,
    spns: [...new Set(hosts)].map((host) => `HTTP/${host}`),
    admin: qualified(values.admin, domain),
    passwordFile: values['password-file'],
    dnsServers: listOf(values['dns-servers']),
    ou: values.ou,
    ca: checkedCa(values.ca),
    file: resolve(values.out),
    force: values.force,
  };
}
