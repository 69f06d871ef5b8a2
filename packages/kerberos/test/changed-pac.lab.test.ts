// A real ticket, decrypted, changed and encrypted again.
import { randomBytes } from 'node:crypto';
import { SecurityProviderError, Sid } from '@secprov/core';
import { beforeAll, expect, test } from 'vitest';
import { createGroup, createUser, DOMAIN, ldbModify, modifyRecord, readGroup } from '../../../lab/index.js';
import { createKerberosComputer, kinit } from '../../../lab/kerberos.js';
import { readApRequest } from '../src/ap-request.js';
import { ServiceKeys } from '../src/index.js';
import { PacType, readPacBuffers } from '../src/pac/pac-buffers.js';
import { decodeEncTicketPart } from '../src/structures.js';
import { findPac } from '../src/ticket-checks.js';
import { accept, mitClient } from './accept.js';

let web, keys, env, localGroup, original;
beforeAll(async () => {
  web = await createKerberosComputer();
  keys = new ServiceKeys({ account: web.sAMAccountName, realm: DOMAIN.dnsName, password: web.password });
  const user = await createUser();
  const group = await createGroup([user]);
  // A global group becomes domain-local by way of universal.
  for (const groupType of ['-2147483640', '-2147483644'])
    await ldbModify(modifyRecord(group.dn, 'replace', { groupType }));
  localGroup = Sid.parse((await readGroup(group)).sid);
  env = await kinit(user);
});

async function acceptChanged(change, { sign = false } = {}) {
  original ??= (await mitClient(env, web.target)).token;
  const token = Buffer.from(original);
  const { ticket } = readApRequest(token);
  const { key, plain } = await keys.open(ticket);
  const pac = findPac(decodeEncTicketPart(plain)) ?? Buffer.alloc(0);
  const buffers = readPacBuffers(pac);
  const part = (name) => buffers.get(PacType[name]);
  change(part, pac);
  if (sign) {
    for (const name of ['SERVER_SIGNATURE', 'KDC_SIGNATURE']) part(name)?.fill(0, 4);
    part('SERVER_SIGNATURE')?.set(key.checksum(17, pac), 4);
  }
  ticket.encPart.cipher.set(key.encrypt(2, randomBytes(16), plain));
  return accept(token, keys);
}

/** Offsets in the logon information. */
const PRIMARY_GROUP = 124;
const USER_FLAGS = 136;
const makeAdministrator = (part) => part('LOGON_INFO').writeUInt32LE(512, PRIMARY_GROUP);

test('a domain-local group, which comes as a resource group, is among the groups', async () => {
  const { logon } = await acceptChanged((_, pac) => expect(pac.includes(localGroup.toBytes())).toBe(false));
  expect(logon?.groups).toContainEqual(localGroup);
});

test('a changed group is refused for the signature alone', async () => {
  await expect(acceptChanged(makeAdministrator)).rejects.toThrow('The PAC was changed');
  const { logon } = await acceptChanged(makeAdministrator, { sign: true });
  expect(logon?.groups[0]?.rid).toBe(512);
});

test.each([
  ["not the service key's", (part) => part('SERVER_SIGNATURE').writeUInt32LE(7)],
  ['another client', (part) => part('CLIENT_INFO').write('x', 10)],
  ['another logon', (part) => part('CLIENT_INFO').writeUInt32LE(1, 4)],
  ['two different accounts', (part) => part('LOGON_INFO').writeUInt32LE(500, PRIMARY_GROUP - 4)],
  ['guest', (part) => part('LOGON_INFO').writeUInt32LE(0x221, USER_FLAGS)],
])('a signed PAC is refused: %s', async (message, change) => {
  await expect(acceptChanged(change, { sign: true })).rejects.toThrow(message);
});

test('damage to a signed PAC never escapes as another kind of error', async () => {
  let length = 1;
  for (let index = 0; index < length; index++) {
    const damage = (_, pac) => {
      length = pac.length;
      pac[index] ^= 0xff;
    };
    const outcome = await acceptChanged(damage, { sign: true }).catch((error) => error);
    if (outcome instanceof Error) expect(outcome).toBeInstanceOf(SecurityProviderError);
  }
  expect(length).toBeGreaterThan(500);
});
