import { decodeEntry, decodeReply } from '../../packages/domain/src/group-kind-messages.js';
import { decodePingReply } from '../../packages/domain/src/locator/ping-messages.js';
import { pingReply } from '../../packages/domain/test/made-pings.js';

const ID = Buffer.from('41424344', 'hex');

/** An entry `g` whose attribute `cn` is `g`. */
const ENTRY = Buffer.from('0201036410040167300b30090402636e3103040167', 'hex');

export const locatorTargets = {
  groupEntry: {
    seeds: [ENTRY],
    parse(bytes) {
      try {
        return [decodeReply(Buffer.from(bytes)), decodeEntry(Buffer.from(bytes))];
      } catch (error) {
        // Its callers take this for a failure of the server.
        if (error instanceof RangeError) return false;
        throw error;
      }
    },
  },
  ping: {
    seeds: [
      pingReply(ID, { clientSite: 'Branch' }),
      pingReply(ID, { hostName: Buffer.from('\x03dc7\xc0\x18', 'latin1'), site: Buffer.of(0xc0, 46) }),
    ],
    parse: (bytes) => decodePingReply(bytes, ID) ?? false,
  },
};
