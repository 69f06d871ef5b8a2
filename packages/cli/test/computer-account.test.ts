import { SecurityProviderError } from '@secprov/core';
import { expect, test } from 'vitest';
import { writeAccount } from '../src/setup/computer-account.js';
import { refuseTakeover } from '../src/setup/existing-account.js';
import { findNameOwners } from '../src/setup/name-owners.js';
import { readPlan } from '../src/setup/plan.js';

const QUOTA = [
  'dNSHostName',
  'objectClass',
  'sAMAccountName',
  'servicePrincipalName',
  'unicodePwd',
  'userAccountControl',
];

/** Samba has no machine quota, so this stands in for Windows. */
function quotaDirectory(added) {
  return {
    getDomain: async () => ({ attributes: { distinguishedName: 'DC=corp,DC=test' } }),
    async createEntry(_dn, attributes) {
      if (Object.keys(attributes).sort().join() !== QUOTA.join()) {
        throw new SecurityProviderError('STATUS_ACCESS_DENIED', 'refused', { authorityStatus: 50 });
      }
      added.push(attributes);
    },
  };
}

test('under the machine quota the account has just the attributes of [MS-ADTS] 3.1.1.5.2.2', async () => {
  const added = [];
  const write = (...args) =>
    writeAccount(quotaDirectory(added), readPlan(['corp.test', ...args]), 'secret', undefined);
  expect(await write('--account', 'app')).toEqual({
    dn: 'CN=APP,CN=Computers,DC=corp,DC=test',
    hasAes: false,
  });
  await expect(write('--account', 'app', '--host', 'other')).rejects.toThrow('refused');
  expect(added).toMatchObject([
    { dNSHostName: 'app.corp.test', servicePrincipalName: ['HTTP/app.corp.test', 'HTTP/app'] },
  ]);
});

test('a joined computer or a managed service account is never taken over', () => {
  const take = (more) => () =>
    refuseTakeover({ dn: 'CN=PC', control: 0x1000, classes: [], spns: ['HTTP/pc'], ...more });
  expect(take({})).not.toThrow();
  expect(take({ spns: ['host/pc'] })).toThrow('has joined');
  expect(take({ system: 'Windows 11' })).toThrow('has joined');
  expect(take({ classes: ['msDS-GroupManagedServiceAccount'] })).toThrow('left alone');
});

test("a name is another's under any class that the forest's sPNMappings join with HTTP", async () => {
  const ownersOf = (term, own) => {
    const directory = {
      getEntry: async () => ({ attributes: { sPNMappings: ['host=cifs', 'web=http,www', 'mail=smtp'] } }),
      async *search({ filter }) {
        if (String(filter).includes(`(${term})`)) yield { dn: 'CN=PC' };
      },
    };
    return findNameOwners(
      directory,
      readPlan(['corp.test', '--account', 'sso', '--host', 'app.corp.test']),
      own,
    );
  };
  for (const spn of ['host/app', 'cifs/app.corp.test', 'web/app', 'www/app', 'host/sso']) {
    expect(await ownersOf(`servicePrincipalName=${spn}`)).toHaveLength(1);
  }
  expect(await ownersOf('msDS-AdditionalSamAccountName=app$')).toEqual(['app belongs to CN=PC']);
  expect(await ownersOf('servicePrincipalName=smtp/app')).toEqual([]);
  expect(await ownersOf('servicePrincipalName=host/app', 'CN=PC')).toEqual([]);
});

test.each(['10.0.0.1', 'app:0', 'app:70000', 'app:x', 'ftp://app', '[::1]:80'])(
  '--host %s is refused',
  (host) => {
    expect(() => readPlan(['corp.test', '--host', host])).toThrow('such as app.corp.test');
  },
);

test('a run that was interrupted under the machine quota is finished without a write by its user', async () => {
  const plan = readPlan(['corp.test', '--account', 'app']);
  const made = { dn: 'CN=APP', control: 0x1000, spns: plan.spns, encryptionTypes: 0 };
  const directory = { updateEntry: () => Promise.reject(new Error('refused')) };
  expect(await writeAccount(directory, plan, 'secret', made, true)).toEqual({ dn: 'CN=APP', hasAes: false });
  await expect(writeAccount(directory, plan, 'secret', made)).rejects.toThrow('refused');
});
