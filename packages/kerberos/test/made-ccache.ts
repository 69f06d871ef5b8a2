const number = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');
const counted = (bytes) => Buffer.concat([number(bytes.length), Buffer.from(bytes)]);
const principal = (name) =>
  Buffer.concat([
    number(1),
    number(name.split('/').length),
    ...['MADE.TEST', ...name.split('/')].map(counted),
  ]);

/** A cache of version 4 with one ticket. */
export const makeCcache = (client, expires, flags = 0, service = 'krbtgt/MADE.TEST') =>
  Buffer.concat([
    Buffer.from('0504000c000100080000000000000000', 'hex'),
    principal(client),
    principal(client),
    principal(service),
    Buffer.of(0, 18),
    counted(Buffer.alloc(32, 9)),
    ...[0, 0, Math.floor(expires / 1000), 0].map(number),
    Buffer.of(0),
    ...[flags, 0, 0].map(number),
    counted(Buffer.of(0x61, 0)),
    number(0),
  ]);
