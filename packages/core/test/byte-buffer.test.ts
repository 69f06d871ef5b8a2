import { ByteBuffer, formatGuid, Sid } from '@secprov/core';
import { describe, expect, it } from 'vitest';
import { failure } from './failure.js';

const hex = (text) => Buffer.from(text, 'hex');

describe('ByteBuffer', () => {
  it.each([
    ['Uint8', 0xfe, 'fe'],
    ['Int8', -2, 'fe'],
    ['Uint16LE', 0xf102, '02f1'],
    ['Uint16BE', 0xf102, 'f102'],
    ['Int16LE', -2, 'feff'],
    ['Int16BE', -2, 'fffe'],
    ['Uint32LE', 0xf1020304, '040302f1'],
    ['Uint32BE', 0xf1020304, 'f1020304'],
    ['Int32LE', -2, 'feffffff'],
    ['Int32BE', -2, 'fffffffe'],
    ['Uint64LE', 0xf102030405060708n, '08070605040302f1'],
    ['Uint64BE', 0xf102030405060708n, 'f102030405060708'],
    ['Int64LE', -2n, 'feffffffffffffff'],
    ['Int64BE', -2n, 'fffffffffffffffe'],
  ])('writes and reads %s, and not past the end', (type, value, bytes) => {
    expect(new ByteBuffer(0)[`write${type}`](value).toBytes()).toEqual(hex(bytes));
    expect(new ByteBuffer(hex(bytes))[`read${type}`]()).toBe(value);
    expect(() => new ByteBuffer(hex(bytes.slice(2)))[`read${type}`]()).toThrow(failure('INVALID_TOKEN'));
  });

  it.each([-1, 1.5, Number.NaN, 3])('refuses the count %s and stays where it was', (count) => {
    const buffer = new ByteBuffer(100).writeUint16LE(1).derive(0);
    for (const call of ['readBytes', 'advance', 'derive'])
      expect(() => buffer[call](count)).toThrow(failure('INVALID_TOKEN'));
    expect(buffer.index).toBe(0);
  });

  it('shares bytes with a derived cursor after growing', () => {
    const buffer = new ByteBuffer(2);
    const length = buffer.derive();
    buffer.writeUint16BE(0).writeZeros(300);
    length.writeUint16BE(300);
    expect([buffer.length, buffer.derive(0).readUint16BE()]).toEqual([302, 300]);
  });

  it.each([0, 3, 16, 17])('writes %s zeros over what was there, and no more', (count) => {
    const bytes = Buffer.alloc(20, 1);
    new ByteBuffer(bytes).advance(1).writeZeros(count);
    expect(bytes).toEqual(Buffer.alloc(20, 1).fill(0, 1, 1 + count));
  });

  it('aligns from the frame mark', () => {
    const writer = new ByteBuffer().writeUint8(1).markFrame().writeUint8(2).pad(4).writeUint8(3);
    expect(writer.toBytes()).toEqual(hex('010200000003'));
    expect(writer.derive(2).align(4).readUint8()).toBe(3);
  });

  it('compacts without disturbing earlier views', () => {
    const buffer = new ByteBuffer(hex('01024142'));
    const view = buffer.readBytes(2);
    expect(buffer.compact().hexdump()).toMatch(/^00000: 41 42 +\|AB\|$/);
    expect(view).toEqual(hex('0102'));
  });
});

describe('Sid', () => {
  it.each([
    ['S-1-5-32-544', '01020000000000052000000020020000'],
    ['S-1-0x010000000000-4294967295', '0101010000000000ffffffff'],
  ])('converts %s', (text, bytes) => {
    expect(Sid.parse(text).toBytes()).toEqual(hex(bytes));
    expect(JSON.stringify(Sid.fromBytes(hex(bytes)))).toBe(`"${text}"`);
  });

  it.each(['', 'S-2-5', 'S-1-5-', 'S-1-5-4294967296', `S-1-5${'-1'.repeat(16)}`])('refuses %j', (text) => {
    expect(() => Sid.parse(text)).toThrow(failure('INVALID_TOKEN'));
  });
});

it('formats a GUID', () => {
  expect(formatGuid(hex('33221100554477668899aabbccddeeff'))).toBe('00112233-4455-6677-8899-aabbccddeeff');
});
