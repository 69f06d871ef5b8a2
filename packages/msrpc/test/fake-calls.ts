// A fake controller's calls. Each reads its input, and writes its output with the status.
import { createHmac, randomBytes } from 'node:crypto';
import { Sid } from '@secprov/core';
import { ntHash } from '@secprov/ntlm';
import { computeCredential, computeSessionKey } from '../src/netlogon/credentials.js';
import { NtStatus } from '../src/netlogon/nt-status.js';
import { words, writeSamInfo4 } from './made-validation.js';

const WRONG_PASSWORD = 0xc000006a;
/** One floor, which names a TCP port. */
const towerOf = (port) => Buffer.of(1, 0, 1, 0, 7, 2, 0, port >> 8, port);

export const CALL_NAMES = {
  3: 'mapEndpoint',
  4: 'requestChallenge',
  21: 'getCapabilities',
  26: 'authenticate',
  39: 'logon',
  40: 'enumerateTrusts',
  76: 'lookupSids',
  77: 'lookupNames',
};

const hmacMd5 = (key, ...parts) => createHmac('md5', key).update(Buffer.concat(parts)).digest();
const varying = (input, unit) => {
  input.skipWords(2);
  return input.bytes(input.uint32() * unit);
};

function readLogon(input) {
  const server = input.stringPointer()();
  input.stringPointer()();
  input.skipWords(2);
  const domain = input.unicodeString();
  input.skipWords(3);
  const [user, workstation, challenge] = [input.unicodeString(), input.unicodeString(), input.bytes(8)];
  input.skipWords(4);
  return {
    server,
    domain: domain(),
    user: user(),
    workstation: workstation(),
    challenge,
    response: varying(input, 1),
  };
}

/** [MS-NLMP] 3.3.2. */
function judge(users, { domain, user, challenge, response }) {
  const known = users.find(({ name }) => name.toUpperCase() === user.toUpperCase());
  if (!known) return { status: NtStatus.noSuchUser };
  const key = hmacMd5(ntHash(known.password), Buffer.from(user.toUpperCase() + domain, 'utf16le'));
  const proof = hmacMd5(key, challenge, response.subarray(16));
  if (!proof.equals(response.subarray(0, 16))) return { status: WRONG_PASSWORD };
  return { status: 0, user: { ...known, sessionKey: hmacMd5(key, proof) } };
}

/** [MS-LSAT] 3.1.4.5, 3.1.4.9. Each of `found` is a group's domain and its name or SID, or nothing. */
function writeTranslations(output, found, { header, body }) {
  const mapped = found.filter(Boolean);
  if (mapped.length === 0) return output.bytes(words(4)).uint32(NtStatus.noneMapped);
  output.pointer().uint32(mapped.length).pointer().uint32(mapped.length).uint32(mapped.length);
  for (const [domain] of mapped) output.countedHeader(domain.length * 2).uint32(0);
  for (const [domain] of mapped) output.unicodeBody(domain);
  output.uint32(found.length).pointer().uint32(found.length);
  for (const entry of found) {
    output.uint32(entry ? 2 : 8);
    header(entry)
      .uint32(Math.max(0, mapped.indexOf(entry)))
      .uint32(0);
  }
  for (const entry of mapped) body(entry);
  return output.uint32(mapped.length).uint32(mapped.length < found.length ? NtStatus.someNotMapped : 0);
}

/** `channel` is the one secure channel that the controller keeps. */
export const fakeCalls = (controller, channel) => ({
  mapEndpoint(_input, output) {
    const towers = controller.mappedPorts.map(towerOf);
    output.bytes(words(8)).uint32(towers.length);
    for (const _ of towers) output.pointer();
    for (const tower of towers) output.uint32(tower.length).uint32(tower.length).bytes(tower);
    output.uint32(0);
  },

  requestChallenge(input, output) {
    input.stringPointer()();
    varying(input, 2);
    Object.assign(channel, { client: input.bytes(8), server: randomBytes(8) });
    output.bytes(channel.server).uint32(0);
  },

  authenticate(input, output) {
    input.stringPointer()();
    varying(input, 2);
    input.uint16();
    varying(input, 2);
    const [stored, flags] = [input.bytes(8), input.uint32()];
    const key = computeSessionKey(ntHash(controller.password), channel.client, channel.server);
    const proven = stored.equals(computeCredential(key, channel.client));
    if (proven) Object.assign(channel, { key, stored, flags });
    output.bytes(proven ? computeCredential(key, channel.server) : words(2)).uint32(flags);
    output.uint32(1000).uint32(proven ? 0 : NtStatus.accessDenied);
  },

  getCapabilities(input, output) {
    varying(input, 2);
    input.stringPointer()();
    input.skipWords(2);
    const { key, stored, flags } = channel;
    stored.writeUInt32LE((stored.readUInt32LE() + input.uint32() + 1) >>> 0);
    input.skipWords(3);
    output.bytes(computeCredential(key, stored)).uint32(0).uint32(input.uint32()).uint32(flags).uint32(0);
  },

  async logon(input, output) {
    const request = readLogon(input);
    const verdict = judge(controller.users, request);
    const { status, user, authoritative = true } = await controller.verdict(verdict, request);
    output.uint16(6);
    if (user) writeSamInfo4(output.pointer(), user);
    else output.uint32(0);
    output
      .bytes(Buffer.of(Number(authoritative)))
      .uint32(0)
      .uint32(status);
  },

  enumerateTrusts(_input, output) {
    const { domains } = controller;
    output.uint32(domains.length).pointer().uint32(domains.length);
    for (const domain of domains) {
      output.pointer().pointer();
      output.uint32(domain === domains[0] ? 0x9 : 0x2).bytes(words(3));
      output.pointer().bytes(words(4));
    }
    for (const { netbiosName, dnsName, sid } of domains)
      output.string(netbiosName).string(dnsName).sid(Sid.parse(sid));
    output.uint32(0);
  },

  async lookupSids(input, output) {
    const sids = input
      .arrayPointer(input.uint32(), () => input.sidPointer())()
      .map(String);
    await controller.beforeLookup(sids);
    const found = sids.map((sid) => controller.groups[sid]?.split('\\'));
    writeTranslations(output, found, {
      header: (entry) => (entry ? output.countedHeader(entry[1].length * 2) : output.bytes(words(2))),
      body: ([, name]) => output.unicodeBody(name),
    });
  },

  async lookupNames(input, output) {
    input.skipWords(1);
    const names = Array.from({ length: input.uint32() }, () => input.unicodeString()).map((read) => read());
    await controller.beforeLookup(names);
    const sidOf = (name) => Object.keys(controller.groups).find((sid) => controller.groups[sid] === name);
    const found = names.map((name) => sidOf(name) && [name.split('\\')[0], sidOf(name)]);
    writeTranslations(output, found, {
      header: (entry) => (entry ? output.pointer() : output.uint32(0)),
      body: ([, sid]) => output.sid(Sid.parse(sid)),
    });
  },
});
