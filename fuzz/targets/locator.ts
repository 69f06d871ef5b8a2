import { decodePingReply } from '../../packages/domain/src/locator/ping-messages.js';
import { pingReply } from '../../packages/domain/test/made-pings.js';

const ID = Buffer.from('41424344', 'hex');

export const locatorTargets = {
  ping: {
    seeds: [
      pingReply(ID, { clientSite: 'Branch' }),
      pingReply(ID, { hostName: Buffer.from('\x03dc7\xc0\x18', 'latin1'), site: Buffer.of(0xc0, 46) }),
    ],
    parse: (bytes) => decodePingReply(bytes, ID) ?? false,
  },
};
