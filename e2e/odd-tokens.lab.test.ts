import { expect, onTestFinished, test } from 'vitest';
import { createUser } from '../lab/index.js';
import { ADAPTERS, serve } from './support/adapters.js';
import { challenge, logOn, send } from './support/client.js';
import { domainProperties, inDomain } from './support/domain.js';

/** A last leg with another value for one of its AV pairs ([MS-NLMP] 2.2.1.3, 2.2.2.7). */
function withPair(token, id, value) {
  const response = token.subarray(token.readUInt32LE(24)).subarray(0, token.readUInt16LE(20));
  const pair = Buffer.concat([Buffer.of(id, 0, value.length, 0), value]);
  const after = (at) => at + 4 + response.readUInt16LE(at + 2);
  let start = 44;
  while (response.readUInt16LE(start) !== id) start = after(start);
  const changed = Buffer.concat([token, response.subarray(0, start), pair, response.subarray(after(start))]);
  for (const at of [20, 22]) changed.writeUInt16LE(changed.length - token.length, at);
  changed.writeUInt32LE(token.length, 24);
  return changed;
}

test('a lone surrogate in MsvAvTargetName gets 401, and the next logon passes', async () => {
  const [properties, user] = await Promise.all([domainProperties(), createUser().then(inDomain)]);
  const server = await serve(ADAPTERS[0], { properties });
  onTestFinished(() => server.close());
  for (const name of ['\ud800', 'HTTP/\udc00web']) {
    const { token } = await challenge(server.url, user);
    const refusal = await send(server.url, { token: withPair(token, 9, Buffer.from(name, 'utf16le')) });
    // The refusal is the controller's.
    expect(server.log.at(-1).authorityStatus).toBeDefined();
    expect(refusal).toMatchObject({ status: 401, offers: ['NTLM'] });
    expect((await logOn(server.url, user)).status).toBe(200);
  }
});
