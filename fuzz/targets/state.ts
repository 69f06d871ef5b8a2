import { Account, PasswordCredential, SecurityProviderError } from '@secprov/core';
import { NtlmSecurityProvider } from '@secprov/ntlm';
import { SpnegoSecurityProvider } from '@secprov/spnego';
import { decodeGroups, encodeGroups } from '../../packages/core/src/state/group-codec.js';
import { decodeRids, encodeRids } from '../../packages/core/src/state/rid-code.js';
import { StateSeal } from '../../packages/core/src/state/state-seal.js';
import fixture from '../../packages/spnego/test/state-v1.json' with { type: 'json' };

const { properties } = fixture.acceptor;
const fixed = { now: () => fixture.now, randomBytes: (length) => Buffer.alloc(length, 1) };
const seal = new StateSeal({ 'state.secret': [properties['state.secret']] }, fixed.randomBytes);

const spnego = new SpnegoSecurityProvider({ ...properties, 'log.level': 0 }, fixed);
const alice = { name: 'alice', password: 'secret', groups: ['Staff'] };
const ntlm = new NtlmSecurityProvider(
  { 'state.secret': properties['state.secret'], 'localhost.dns.name': 'web.test', 'log.level': 0 },
  { ...fixed, authority: { findAccount: () => alice, hasGroup: () => true } },
);

async function ntlmStates() {
  const client = ntlm.fork({ credential: new PasswordCredential(alice.name, alice.password) });
  const [first, second] = [ntlm.fork(), ntlm.fork()];
  const challenge = await first.acceptSecContext(await client.initSecContext());
  const challenged = first.exportState();
  second.importState(challenged);
  await second.acceptSecContext(await client.initSecContext(challenge));
  return [challenged, second.exportState()];
}

const states = await ntlmStates();
const spnegoStates = [fixture.acceptor, fixture.kerberos].map(({ state }) => Buffer.from(state, 'base64'));

const rids = [513, 1104, 1105, 1190, 2300, 70_000, 4_000_000_000];
const groups = rids.map((rid) => `S-1-5-21-1-2-3-${rid}`);
const groupNames = Object.fromEntries(groups.map((sid) => [sid, `CORP\\${sid.repeat(10)}`]));
const member = new Account({ name: 'alice', domain: 'CORP', groups, groupNames });

/** A change inside the groups' own bytes, which the seal would otherwise have to let through by chance. */
function readGroups(bytes) {
  try {
    return decodeGroups(bytes);
  } catch (cause) {
    // As `importState` does with whatever the CBOR decoder throws.
    throw SecurityProviderError.from(cause, 'STATUS_INVALID_STATE', 'The state cannot be read');
  }
}

export const stateTargets = {
  'state-sealed': { seeds: states, parse: (state) => ntlm.fork().importState(state) },
  // Sealed again after each change, as whoever holds state.secret could.
  'state-contents': {
    seeds: [...states, ...spnegoStates].map((state) =>
      Buffer.concat([state.subarray(0, 1), seal.open(state)]),
    ),
    parse: (input) =>
      (input.includes('spnego') ? spnego : ntlm).fork().importState(seal.seal(input.subarray(1), input[0])),
  },
  'state-groups': {
    seeds: [undefined, (sid) => groupNames[sid]].map((nameOf) => encodeGroups(member, nameOf).bytes),
    parse: readGroups,
  },
  'state-rids': {
    seeds: [Buffer.concat([Buffer.of(rids.length), encodeRids(rids)])],
    parse: (input) => decodeRids(input.subarray(1), input[0] ?? 0),
  },
};
