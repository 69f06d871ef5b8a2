import {
  ConfigurationError,
  type KeytabCredential,
  type PasswordCredential,
  parseName,
  SecurityProviderError,
  sameName,
} from '@secprov/core';
import type { KdcRouter } from '../kdc/kdc-router.js';
import { passwordKey } from '../kdc/password-key.js';
import { ETYPES } from '../kdc/requests.js';
import { type KeytabEntry, readKeytab } from '../keytab.js';
import { readKeytabFile } from '../keytab-file.js';
import { quoted } from '../refusal.js';
import { clientNames } from './client-names.js';
import { fileVersion, type Identity } from './identity.js';
import { logOn } from './logon.js';

const MAX_TEXT = 1024;
const MAX_LISTED = 12;

export function passwordIdentity(
  credential: PasswordCredential,
  router: KdcRouter,
  workstation?: string,
): Identity {
  return {
    version: () => '',
    async grantingTicket(service) {
      const password = credential.getPassword();
      checkName(credential.name);
      if (!isText(password)) throw invalid('The password is empty, too long, or not text');
      const forms = await clientNames(router, credential.name, { service });
      const names = forms.map((form) => ({ ...form, workstation }));
      return logOn(router, names, { etypes: ETYPES, keyFor: (info) => passwordKey(password, info) });
    },
  };
}

export function keytabIdentity(credential: KeytabCredential, router: KdcRouter): Identity {
  const keytab = credential.getKeytab();
  return {
    version: () => (typeof keytab === 'string' ? fileVersion(keytab) : ''),
    async grantingTicket(service) {
      checkName(credential.name);
      const entries = entriesFor(
        credential.name,
        readKeytab(typeof keytab === 'string' ? keytabAt(keytab) : keytab),
      );
      const keyOf = (etype: number) => entries.find(({ key }) => key.type.etype === etype)?.key;
      const names = await clientNames(router, credential.name, { service, keytab: entries[0]?.realm });
      return logOn(router, names, {
        etypes: ETYPES.filter(keyOf),
        keyFor: async ({ etype }) => keyOf(etype),
      });
    },
  };
}

/** No property's name stands before the message here, so it must say which file is meant. */
function keytabAt(path: string): Uint8Array {
  try {
    return readKeytabFile(path);
  } catch (error) {
    if (!(error instanceof ConfigurationError)) throw error;
    throw new ConfigurationError([{ message: `The keytab ${error.message}` }]);
  }
}

/** The newest keys alone, since each older one that is tried counts as a bad password. */
function entriesFor(written: string, all: readonly KeytabEntry[]): KeytabEntry[] {
  const { name, domain } = parseName(written);
  const inRealm = all.filter((entry) => sameName(entry.realm, domain));
  const entries = inRealm.length > 0 ? inRealm : all;
  const named = entries.filter((entry) => sameName(entry.name, name));
  // ktpass files an account's keys under its SPN.
  const forOneService =
    !name.includes('/') &&
    entries.every((entry) => entry.name.includes('/') && sameName(entry.name, entries[0]?.name));
  const usable = named.length === 0 && forOneService ? entries : named;
  if (usable.length === 0) {
    const held = [...new Set(all.map((entry) => `${entry.name}@${entry.realm}`))].slice(0, MAX_LISTED);
    const message = `The keytab has no AES key for ${quoted(written)}${held.length > 0 ? `. It is for ${held.join(', ')}` : ''}`;
    throw new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message);
  }
  const newest = usable.reduce((most, { kvno }) => Math.max(most, kvno), 0);
  // Of two keys with one version, the one that was added last is the newer.
  return usable.filter(({ kvno }) => kvno === newest).reverse();
}

const invalid = (message: string) => new SecurityProviderError('STATUS_INVALID_CREDENTIALS', message);
const isText = (value: unknown) => typeof value === 'string' && value !== '' && value.length <= MAX_TEXT;

function checkName(name: string): void {
  if (!isText(name) || /\p{Cc}/u.test(name) || parseName(name).name === '') {
    throw invalid('The name is empty, too long, or not plain text');
  }
}
