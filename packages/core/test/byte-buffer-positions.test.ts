import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { PassThrough, Readable, Writable } from 'node:stream';
import { buffer as collect } from 'node:stream/consumers';
import { ByteBuffer } from '@secprov/core';
import { describe, expect, it, onTestFinished } from 'vitest';

const hex = (text) => Buffer.from(text, 'hex');
const held = (buffer) => buffer.toBytes().toString('hex');
const malformed = expect.objectContaining({ code: 'STATUS_INVALID_TOKEN' });

describe('a ByteBuffer over a range', () => {
  it('reads the range and no further', () => {
    const buffer = new ByteBuffer(hex('0001020304'), 1, 2);
    expect([buffer.length, buffer.index, buffer.readUint16BE()]).toEqual([2, 0, 0x0102]);
    expect(() => buffer.readUint8()).toThrow(malformed);
    expect(held(new ByteBuffer(hex('000102'), 1))).toBe('0102');
  });

  it('writes through to the range and never to its neighbours', () => {
    const source = hex('00010203');
    const buffer = new ByteBuffer(source, 1, 2).writeUint16BE(0xaabb).writeUint8(0xcc);
    expect([source.toString('hex'), held(buffer)]).toEqual(['00aabb03', 'aabbcc']);
  });

  it.each([
    [-1, 1],
    [0, 5],
    [5, 0],
    [2, 3],
    [0.5, 1],
    [0, -1],
  ])('refuses %s, %s of four bytes', (offset, length) => {
    expect(() => new ByteBuffer(hex('00010203'), offset, length)).toThrow(malformed);
  });
});

describe('the positions of a ByteBuffer', () => {
  it('pads with a fill byte', () => {
    expect(held(new ByteBuffer().writeUint8(1).pad(4, 0xff).writeUint8(2).align(2, 0xee))).toBe(
      '01ffffff02ee',
    );
    expect(() => new ByteBuffer().writeUint8(1).pad(4, 256)).toThrow(RangeError);
  });

  it('counts everything from the start, in a derived cursor too', () => {
    const buffer = new ByteBuffer(4).writeBytes(hex('aabbcc')).markStart().writeUint8(1).pad(4);
    expect([buffer.start, buffer.index, buffer.frame, buffer.length]).toEqual([3, 4, 0, 4]);
    expect([held(buffer), buffer.buffer.toString('hex', 0, 4)]).toEqual(['01000000', 'aabbcc01']);
    expect([buffer.derive().index, buffer.derive(0).readUint8()]).toEqual([4, 1]);
    expect(() => buffer.derive(5)).toThrow(malformed);
    expect(String(buffer)).toBe('ByteBuffer(start 3, index 4, frame 0, length 4)');
  });

  it('aligns from a frame mark that was set', () => {
    const buffer = new ByteBuffer(Buffer.alloc(9)).advance(2);
    buffer.frame = 1;
    expect(buffer.align(4).index).toBe(5);
    expect(() => Object.assign(buffer, { frame: 10 })).toThrow(malformed);
  });

  it('makes spare room without adding to the length', () => {
    const buffer = new ByteBuffer(64).writeZeros(50);
    expect(buffer.tailSpace).toBe(14);
    expect(buffer.ensureSpace(200).tailSpace).toBeGreaterThanOrEqual(200);
    expect(buffer.length).toBe(50);
  });

  it('keeps its room when it is reset', () => {
    const buffer = new ByteBuffer(8).writeUint16BE(1).markStart().writeUint8(2).markFrame().reset();
    expect([buffer.start, buffer.index, buffer.frame, buffer.length, buffer.tailSpace]).toEqual([
      0, 0, 0, 0, 8,
    ]);
  });

  it('leaves the cursor on its byte when it shifts', () => {
    const buffer = new ByteBuffer(hex('0001020304')).advance(1).markFrame().advance(2).shift(2);
    expect([held(buffer), buffer.frame, buffer.readUint8()]).toEqual(['020304', 0, 3]);
    expect(() => buffer.shift(4)).toThrow(malformed);
  });

  it('dumps a part', () => {
    expect(new ByteBuffer(Buffer.from('abcd')).hexdump(1, 2)).toMatch(/^00000: 62 63 +\|bc\|$/);
  });

  it('lets a subclass write into the underlying bytes', () => {
    class TextBuffer extends ByteBuffer {
      writeText(text) {
        this.ensureSpace(Buffer.byteLength(text));
        return this.commit(this.buffer.write(text, this.start + this.index));
      }
    }
    const buffer = new TextBuffer(2).writeUint8(0).markStart().writeText('héllo').writeText('!');
    expect(buffer.toBytes().toString()).toBe('héllo!');
    expect(() => buffer.commit(buffer.tailSpace + 1)).toThrow(malformed);
  });
});

describe('a ByteBuffer and streams', () => {
  it('adds what comes at the end, leaves the cursor, and gives 0 after the end', async () => {
    const stream = Readable.from([hex('02'), hex(''), hex('0304')]);
    const buffer = new ByteBuffer(hex('ff01')).advance(1).markStart();
    const counts = [];
    for (let turn = 0; turn < 4; turn++) counts.push(await buffer.readFrom(stream));
    expect([counts, held(buffer), buffer.index]).toEqual([[1, 2, 0, 0], '01020304', 0]);
  });

  it('echoes whole messages over a socket', async () => {
    const server = createServer({ allowHalfOpen: true }, async (socket) => {
      const input = new ByteBuffer();
      while ((await input.readFrom(socket)) > 0) {
        while (input.length >= 2 && input.length >= 2 + input.derive(0).readUint16BE()) {
          input.shift(await input.writeTo(socket, 2 + input.derive(0).readUint16BE()));
        }
      }
      socket.end();
    }).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const sent = new ByteBuffer();
    for (const size of [1, 60_000, 0, 50_000]) sent.writeUint16BE(size).writeBytes(Buffer.alloc(size, size));
    const socket = connect(server.address().port, '127.0.0.1').end(
      Buffer.concat([sent.toBytes(), hex('0005ff')]),
    );
    expect((await collect(socket)).equals(sent.toBytes())).toBe(true);
  });

  it('can be used again while the stream still has what it wrote', async () => {
    const stream = new PassThrough();
    const buffer = new ByteBuffer().writeUint8(1);
    await buffer.writeTo(stream);
    buffer.reset().writeUint8(2);
    expect(stream.read()).toEqual(hex('01'));
  });

  it('rejects when the stream fails or gives text', async () => {
    const broken = new Writable({ write: (_chunk, _encoding, done) => done(new Error('full')) }).on(
      'error',
      () => {},
    );
    await expect(new ByteBuffer(hex('01')).writeTo(broken)).rejects.toThrow('full');
    const source = new PassThrough();
    const reading = new ByteBuffer().readFrom(source);
    source.destroy(new Error('reset'));
    await expect(reading).rejects.toThrow('reset');
    await expect(new ByteBuffer().readFrom(Readable.from(['text']))).rejects.toThrow(TypeError);
  });
});
