import { BlockList, isIP } from 'node:net';
import { ConfigurationError, type PropertySet } from '@secprov/core';
import type { HttpRequest } from '../http-request.js';
import { readBasePath } from './base-path.js';

/** Where a request comes from and what it asked for, seen through the configured proxies. */
export interface Peer {
  readonly address: string | undefined;
  /** In lower case, with its port if it has one. */
  readonly host: string;
  readonly https: boolean;
  /** What a proxy has stripped from the path, such as `/hr`, or nothing. */
  readonly basePath: string;
  /** The request has not left this machine. */
  readonly local: boolean;
}

/** `http.proxies`. Anybody can send a forwarded header, so only theirs count. */
export class Proxies {
  /** None without an address to trust: asking even an empty list makes a native object. */
  readonly #ranges: BlockList | undefined;
  readonly #unix: boolean;
  readonly #basePath: string | undefined;

  constructor(proxies: readonly string[], properties: PropertySet, basePath?: string) {
    this.#basePath = basePath;
    this.#unix = proxies.includes('unix');
    for (const proxy of proxies.filter((each) => each !== 'unix')) {
      const [, address = '', bits] = /^([^/]+)(?:\/(\d{1,3}))?$/.exec(proxy) ?? [];
      const width = isIP(address) === 6 ? 128 : 32;
      if (!isIP(address) || Number(bits) > width) {
        throw new ConfigurationError([
          properties.problem('http.proxies', 'must be IP addresses or CIDR ranges'),
        ]);
      }
      this.#ranges ??= new BlockList();
      this.#ranges.addSubnet(address, Number(bits ?? width), familyOf(address));
    }
  }

  trusts({ remoteAddress, destroyed }: HttpRequest['socket']): boolean {
    return remoteAddress === undefined ? this.#unix && !destroyed : this.#has(remoteAddress);
  }

  /** Whether a known address that is not listed speaks as a proxy does. */
  ignores({ socket, headers }: HttpRequest): boolean {
    const forwards = headers['x-forwarded-for'] !== undefined || headers['x-forwarded-proto'] !== undefined;
    return forwards && socket.remoteAddress !== undefined && !this.trusts(socket);
  }

  peerOf({ socket, headers }: HttpRequest): Peer {
    const direct = socket.remoteAddress;
    const trusted = this.trusts(socket);
    const forwarded = (name: string) =>
      (trusted ? headers[`x-forwarded-${name}`] : undefined)
        ?.toString()
        .split(',')
        .map((item) => item.trim()) ?? [];
    // Each proxy appends, so what stands before the last stranger is that stranger's own word.
    const hops = forwarded('for').map((hop) => hop.replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3'));
    const address = hops.findLast((hop) => !this.#has(hop)) ?? hops[0] ?? direct;
    const protocols = forwarded('proto');
    return {
      address,
      host: String(forwarded('host').at(-1) ?? headers[':authority'] ?? headers.host ?? '').toLowerCase(),
      https: protocols.length > 0 ? protocols.at(-1)?.toLowerCase() === 'https' : socket.encrypted === true,
      basePath: readBasePath(this.#basePath ?? forwarded('prefix').at(-1)),
      local: isLoopback(address) && (hops.length > 0 ? isLoopback(direct ?? '::1') : protocols.length === 0),
    };
  }

  #has(address: string): boolean {
    return (
      this.#ranges !== undefined && isIP(address) !== 0 && this.#ranges.check(address, familyOf(address))
    );
  }
}

function familyOf(address: string): 'ipv4' | 'ipv6' {
  return isIP(address) === 6 ? 'ipv6' : 'ipv4';
}

function isLoopback(address = ''): boolean {
  return /^(::1|(::ffff:)?127\.\d+\.\d+\.\d+)$/.test(address);
}
