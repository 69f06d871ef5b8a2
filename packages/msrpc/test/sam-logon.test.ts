import { expect, test } from 'vitest';
import { NdrReader } from '../src/ndr/ndr-reader.js';
import { samLogon } from '../src/netlogon/sam-logon.js';

test.each([
  [undefined, 0x1010],
  [true, 0x1830],
])('with allowComputers %s, ParameterControl is %i ([MS-NRPC] 2.2.1.4.15)', (allowComputers, control) => {
  const request = {
    domain: '',
    user: 'PC$',
    workstation: '',
    challenge: Buffer.alloc(8),
    ntResponse: Buffer.alloc(52),
  };
  const input = new NdrReader(
    samLogon({ serverName: 'dc1', computerName: 'WEB' }, request, allowComputers).stub,
  );
  input.stringPointer()();
  input.stringPointer()();
  input.skipWords(4);
  expect(input.uint32()).toBe(control);
});
