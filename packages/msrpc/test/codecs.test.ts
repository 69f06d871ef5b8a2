import { SecurityProviderError, Sid } from '@secprov/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lookupNames, lookupSids } from '../src/lsa/lookup.js';
import { NdrReader } from '../src/ndr/ndr-reader.js';
import { NdrWriter } from '../src/ndr/ndr-writer.js';
import { enumerateDomainTrusts } from '../src/netlogon/domain-trusts.js';
import { logonError } from '../src/netlogon/nt-status.js';
import { samLogon } from '../src/netlogon/sam-logon.js';
import { readValidationBase } from '../src/netlogon/validation-info.js';
import { mapEndpoint } from '../src/rpc/endpoint-mapper.js';
import { NETLOGON } from '../src/rpc/operation.js';
import { decodeHeader, startPdu } from '../src/rpc/pdu.js';
import { encodeRequest } from '../src/rpc/request.js';
import { MAX_REPLY, ResponseAssembler } from '../src/rpc/response.js';
import replies from './samba-replies.json' with { type: 'json' };

const peers = { serverName: '\\\\dc1', computerName: 'WEB1' };
const none = new Uint8Array(0);
const everyone = Sid.parse('S-1-1-0');

describe.each([
  ['mapEndpoint', mapEndpoint(NETLOGON), [expect.any(Number)]],
  [
    'samLogon',
    samLogon(peers, { domain: '', user: '', workstation: '', challenge: none, ntResponse: none }),
    { authoritative: true, info: { name: 'alice', domain: 'CORP', upn: 'alice@corp.test' } },
  ],
  ['enumerateDomainTrusts', enumerateDomainTrusts(peers, 8), [{ netbiosName: 'CORP', primary: true }]],
  ['lookupNames', lookupNames([]), [{ kind: 'user', domain: 'CORP' }, undefined, { sid: everyone }]],
  ['lookupSids', lookupSids([everyone, everyone]), [{ name: 'alice' }, { name: 'Everyone' }]],
])("Samba's reply to %s", (name, operation, value) => {
  const reply = () => Buffer.from(replies[name], 'hex');
  const decode = (bytes) => {
    const reader = new NdrReader(bytes);
    return { value: operation.decode(reader), status: reader.uint32() };
  };

  test('decodes', () => expect(decode(reply())).toMatchObject({ value }));

  test('is refused wherever it is cut', () => {
    for (let end = 0; end < reply().length; end++) {
      expect(() => decode(reply().subarray(0, end))).toThrow(SecurityProviderError);
    }
  });

  test('throws nothing but our error when bytes change', () => {
    const edits = fc.array(fc.tuple(fc.nat(reply().length - 1), fc.nat(255)), { minLength: 1, maxLength: 6 });
    const survives = (changes) => {
      const bytes = reply();
      for (const [index, byte] of changes) bytes[index] = byte;
      try {
        return decode(bytes).status >= 0;
      } catch (error) {
        return error instanceof SecurityProviderError;
      }
    };
    fc.assert(fc.property(edits, survives), { seed: 1, numRuns: 2000 });
  });
});

test('an array longer than its input is refused before an element is read', () => {
  const reader = new NdrReader(new NdrWriter().pointer().uint32(0xffffffff).finish());
  expect(reader.arrayPointer(0xffffffff, () => expect.unreachable())).toThrow(/array size/);
});

describe('validation information', () => {
  function decode({ userId = 1100, flags = 0, groups = [], extra = [] }) {
    const zeros = (words) => new Uint8Array(4 * words);
    const writer = new NdrWriter().bytes(zeros(25)).uint32(userId).uint32(513);
    writer.uint32(groups.length).pointer().uint32(flags).bytes(zeros(8)).pointer().bytes(zeros(10));
    writer.uint32(extra.length).pointer().uint32(groups.length);
    for (const [rid, attributes] of groups) writer.uint32(rid).uint32(attributes);
    writer.sid(Sid.parse('S-1-5-21-9')).uint32(extra.length);
    for (const [, attributes] of extra) writer.pointer().uint32(attributes);
    for (const [sid] of extra) writer.sid(Sid.parse(sid));
    const info = readValidationBase(new NdrReader(writer.finish()))();
    return { sid: String(info.sid), groups: info.groups.map(String), guest: info.guest };
  }

  test('has each enabled group once, with the primary one', () => {
    const groups = [
      [600, 7],
      [600, 7],
      [601, 0x10],
      [602, 0],
    ];
    const extra = [
      ['S-1-5-21-9-600', 7],
      ['S-1-18-1', 0x20000007],
      ['S-1-5-21-8-1', 0x10],
    ];
    expect(decode({ groups, extra }).groups).toEqual(['S-1-5-21-9-513', 'S-1-5-21-9-600', 'S-1-18-1']);
  });

  test('takes the first extra SID for an account with no RID', () => {
    const info = decode({ userId: 0, extra: [['S-1-5-21-8-1', 7]] });
    expect(info).toEqual({ sid: 'S-1-5-21-8-1', groups: ['S-1-5-21-9-513'], guest: false });
    expect(() => decode({ userId: 0 })).toThrow(/no SID/);
  });

  test('marks a guest', () => expect(decode({ flags: 1 }).guest).toBe(true));
});

test('only a known, final status judges a user', () => {
  expect(logonError(0xc0000418, true).code).toBe('STATUS_ACCOUNT_RESTRICTED');
  for (const [status, authoritative] of [
    [0xc000006a, false],
    [0xc000005e, true],
    [0, true],
  ]) {
    expect(logonError(status, authoritative).code).toBe('STATUS_AUTHORITY_UNAVAILABLE');
  }
});

describe('fragments', () => {
  const binding = { syntax: NETLOGON, maxFragment: 1432, headerSigning: false, security: undefined };
  const add = (assembler, flags, size = 8) => {
    const pdu = startPdu({ type: 2, flags, length: 24 + size, authLength: 0, callId: 1 });
    const bytes = pdu
      .writeUint32LE(0xffffffff)
      .writeZeros(4 + size)
      .toBytes();
    return assembler.add(bytes, decodeHeader(bytes));
  };

  test('of a request fit, carry the whole stub, and keep the verification trailer in the last', () => {
    const security = { level: 6, tokenSize: 56, protect: () => new Uint8Array(56) };
    for (let size = 1200; size < 2800; size += 7) {
      const stub = Buffer.alloc(size, 1);
      const pdus = encodeRequest({ ...binding, security }, { callId: 1, opnum: 2, stub, opening: true });
      for (const pdu of pdus) expect(decodeHeader(pdu).length).toBe(Math.min(pdu.length, 1432));
      const bodies = pdus.map((pdu) => pdu.subarray(24, -64));
      expect(Buffer.concat(bodies).subarray(0, size).equals(stub)).toBe(true);
      expect(bodies.at(-1).includes('8ae3137102f43671', 0, 'hex')).toBe(true);
    }
  });

  test('of a reply must come in order', () => {
    expect(() => add(new ResponseAssembler(binding), 2)).toThrow(/order/);
    const assembler = new ResponseAssembler(binding);
    add(assembler, 1);
    expect(() => add(assembler, 1)).toThrow(/order/);
  });

  test('of a reply may not go on for ever', () => {
    const assembler = new ResponseAssembler(binding);
    add(assembler, 1);
    expect(() => {
      for (let size = 0; size <= MAX_REPLY; size += 5000) add(assembler, 0, 5000);
    }).toThrow(/reply is over/);
  });
});
