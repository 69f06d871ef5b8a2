import type { PasswordCredential } from '@secprov/core';
import { parseName, SecurityProviderError, sameName } from '@secprov/core';
import {
  askPreauthentication,
  KdcCode,
  type KdcTransport,
  passwordKey,
  readKeytab,
  readKeytabFile,
  requestInitialTicket,
} from '@secprov/kerberos';
import type { Element } from '../files/configuration.js';

/** Who asks the KDC for tickets to the service. */
export interface Requester {
  /** The service by its password, the service by its keytab, or the user of `--user`. */
  readonly kind: 'password' | 'keytab' | 'user';
  readonly name: string;
  /** As the KDC tells it. */
  readonly salt: string;
  /** The service's names, as far as the file tells them. */
  readonly ownNames: readonly string[];
  request(spn: string): ReturnType<typeof requestInitialTicket>;
}

interface Sources {
  readonly element: Element;
  readonly service: { readonly realm: string };
  readonly send: KdcTransport;
  readonly user: PasswordCredential | undefined;
}

const MAX_NAMES = 8;

/** Finding one sends no proof, so it costs nobody a bad password. */
export async function findRequester({
  element,
  service,
  send,
  user,
}: Sources): Promise<Requester | undefined> {
  const { realm } = service;
  const [written, password] = ['service.acctname', 'service.password'].map((key) =>
    element.properties.get(key),
  );
  const account = written === undefined ? [] : [parseName(String(written)).name];
  const path = element.provider.getProperty('kerberos.keytab.path');
  const entries = (typeof path === 'string' ? readKeytab(readKeytabFile(path)) : [])
    .filter((entry) => sameName(entry.realm, realm))
    .sort((a, b) => b.kvno - a.kvno);
  const names = [...new Set(entries.map(({ name }) => name))];
  const forWeb = names.filter((name) => /^HTTP\//i.test(name));
  const ownNames = [forWeb, account, names].find((list) => list.length > 0) ?? [];

  const prepare = async (kind: Requester['kind'], name: string, secret: string | typeof entries) => {
    const client = { name, realm };
    const { keys, skew } = await askPreauthentication(send, client);
    const [info] = keys;
    if (!info) {
      const message = `The KDC has no AES key for ${name}`;
      throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message, {
        authorityStatus: KdcCode.ETYPE_NOSUPP,
      });
    }
    const key =
      typeof secret === 'string'
        ? await passwordKey(secret, info)
        : (secret.find((entry) => entry.key.type.etype === info.etype) ?? secret[0])?.key;
    if (!key) return undefined;
    const request = (spn: string) => requestInitialTicket(send, client, spn, { key, skew });
    return { kind, name, salt: info.salt.toString(), ownNames, request };
  };

  if (account[0] && password !== undefined) return prepare('password', account[0], String(password));
  if (user) {
    const { name, domain, form } = parseName(user.name);
    const isOtherSuffix = form !== 'bare' && user.name.includes('@') && !sameName(domain, realm);
    return prepare('user', isOtherSuffix ? user.name : name, user.getPassword());
  }
  // An SPN can log on only where ktpass has made it the account's user principal name.
  for (const name of [...new Set([...account, ...ownNames, ...names])].slice(0, MAX_NAMES)) {
    const named = entries.filter((entry) => sameName(entry.name, name));
    const usable = named.length > 0 || names.length > 1 ? named : entries;
    const requester = await prepare('keytab', name, usable).catch((error: unknown) => {
      if (!(error instanceof SecurityProviderError) || error.authorityStatus !== KdcCode.C_PRINCIPAL_UNKNOWN)
        throw error;
    });
    if (requester) return requester;
  }
  return undefined;
}
