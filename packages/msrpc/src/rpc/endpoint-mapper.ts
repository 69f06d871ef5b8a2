import { ByteBuffer } from '@secprov/core';
import { malformed } from '../ndr/ndr-reader.js';
import { NdrWriter } from '../ndr/ndr-writer.js';
import { NDR, type Operation, type Syntax } from './operation.js';

export const ENDPOINT_MAPPER_PORT = 135;

/** [C706] appendix I. */
const Protocol = { tcp: 0x07, ip: 0x09, connectionOriented: 0x0b, uuid: 0x0d } as const;
const MAX_TOWERS = 4;

/**
 * ept_map, [MS-RPCE] 2.2.1.2.5: the TCP ports of an interface. The reply is not authenticated, so the
 * addresses in it are ignored.
 */
export function mapEndpoint(syntax: Syntax): Operation<number[]> {
  const tower = encodeTower(syntax);
  const writer = new NdrWriter().pointer().bytes(new Uint8Array(16));
  writer.pointer().uint32(tower.length).uint32(tower.length).bytes(tower);
  writer.uint32(0).bytes(new Uint8Array(16)).uint32(MAX_TOWERS);
  return {
    opnum: 3,
    stub: writer.finish(),
    decode(reader) {
      reader.skipWords(8); // entry_handle, num_towers, and the array's size and offset
      const length = reader.uint32();
      if (length > MAX_TOWERS) throw malformed('too many towers');
      const readTower = () => {
        reader.skipWords(1);
        return tcpPort(reader.bytes(reader.uint32()));
      };
      const towers = Array.from({ length }, () => reader.pointer(readTower));
      return [...new Set(towers.flatMap((finish) => finish() || []))];
    },
  };
}

/** [C706] appendix L. */
function encodeTower(syntax: Syntax): Buffer {
  const tower = new ByteBuffer().writeUint16LE(5);
  const floor = (protocol: number, left: Uint8Array, right: Uint8Array) => {
    tower.writeUint16LE(1 + left.length).writeUint8(protocol);
    tower.writeBytes(left).writeUint16LE(right.length).writeBytes(right);
  };
  for (const id of [syntax, NDR]) {
    const bytes = Buffer.from(id, 'hex');
    floor(Protocol.uuid, bytes.subarray(0, 18), bytes.subarray(18));
  }
  floor(Protocol.connectionOriented, new Uint8Array(0), new Uint8Array(2));
  floor(Protocol.tcp, new Uint8Array(0), new Uint8Array(2));
  floor(Protocol.ip, new Uint8Array(0), new Uint8Array(4));
  return tower.toBytes();
}

function tcpPort(bytes: Uint8Array): number | undefined {
  const tower = new ByteBuffer(bytes);
  for (let floors = tower.readUint16LE(); floors > 0; floors--) {
    const left = tower.readBytes(tower.readUint16LE());
    const right = tower.readBytes(tower.readUint16LE());
    if (left[0] === Protocol.tcp && right.length === 2) return right.readUInt16BE(0);
  }
  return undefined;
}
