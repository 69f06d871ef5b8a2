import { ByteBuffer, Log } from '@secprov/core';
import { expect, test } from 'vitest';
import { createUser } from '../../../lab/index.js';
import { recordingLogger } from '../../core/test/recording-logger.js';
import { labMember, withHash } from './lab-client.js';
import { faultFor, Opnum, startRelay } from './relay.js';

const member = await labMember();
const user = await withHash(await createUser());
const REFUSED = /^STATUS_(INVALID_TOKEN|INVALID_CREDENTIALS|ACCOUNT_)/;

async function watched() {
  const [relay, logger] = [await startRelay(), recordingLogger()];
  const client = member.client({ connect: relay.connect, log: new Log(2, logger) });
  const outcome = (change = {}) =>
    client.logon({ ...member.response(user), ...change }).then(
      () => 'accepted',
      (error) => `${error.code} ${error.message}`,
    );
  return { relay, outcome, logged: () => logger.entries.map(({ message }) => message) };
}

function withPair(id, value, length = value.length) {
  const { ntResponse } = member.response(user);
  const pair = new ByteBuffer().writeUint16LE(id).writeUint16LE(length).writeBytes(value).toBytes();
  return {
    user: 'nobody',
    ntResponse: Buffer.concat([ntResponse.subarray(0, 44), pair, ntResponse.subarray(44)]),
  };
}

test('whatever a client sends is refused, and costs neither the controller nor the channel', async () => {
  const { outcome, logged } = await watched();
  const values = ['00d8', '00dc4100', '41', '', '0000', 'ff'.repeat(48)].map((hex) =>
    Buffer.from(hex, 'hex'),
  );
  const names = ['@', '\\', 'a@', '@b', 'a@b@c', 'a\\b\\c', '*', ')(', ' ', '.', '\uffff', 'x'.repeat(1024)];
  const changes = [
    ...[1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 0xffff].flatMap((id) => values.map((value) => withPair(id, value))),
    withPair(9, Buffer.alloc(2), 0xfff0),
    withPair(9, Buffer.alloc(60_000, 65)),
    { user: 'nobody', ntResponse: Buffer.alloc(25) },
    ...names.flatMap((name) => [
      { user: name },
      { user: name, domain: '' },
      { user: 'nobody', domain: name },
      { user: 'nobody', workstation: name },
    ]),
  ];
  const outcomes = [];
  for (const change of changes) outcomes.push(await outcome(change));
  expect(outcomes.filter((each) => !REFUSED.test(each))).toEqual([]);
  expect([await outcome(), logged()]).toEqual(['accepted', ['Secure channel established']]);
});

test('a fault about the arguments of one logon is a refusal, and of every logon an outage', async () => {
  const { relay, outcome, logged } = await watched();
  let faults = 1;
  relay.onReply = (pdu, link) => (link.opnum === Opnum.logon && faults-- > 0 ? faultFor(pdu, 0x6f7) : pdu);
  expect(await outcome()).toMatch(/^STATUS_INVALID_TOKEN/);
  expect([await outcome(), logged()]).toEqual(['accepted', ['Secure channel established']]);
  faults = Number.POSITIVE_INFINITY;
  expect(await outcome()).toMatch(/^STATUS_AUTHORITY_UNAVAILABLE/);
});
