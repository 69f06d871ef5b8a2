import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls, createSecureContext, type SecureContext } from 'node:tls';
import { tlsServerEndPoint } from '@secprov/core';
import { Connection, timedOut } from './connection.js';
import type { Limits, TlsOptions } from './options.js';
import type { ProxyPeer } from './proxy-logon.js';
import { type Channel, openTunnel } from './tunnel.js';

export interface HttpProxy {
  readonly url: URL;
  readonly peer: ProxyPeer | undefined;
}

/** A resumed TLS session shows no certificate, so its bindings are kept beside it. */
export interface TlsMemory {
  resumable?: { readonly session: Buffer; readonly bindings: Uint8Array | undefined } | undefined;
}

export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, '');
}

function portOf(url: URL): number {
  return Number(url.port || (url.protocol === 'https:' ? 443 : 80));
}

/** Opens every socket of one fetch, and closes them. */
export class Dialer {
  readonly #limits: Limits;
  readonly #tls: TlsOptions;
  readonly #proxy: HttpProxy | undefined;
  readonly #sockets = new Set<Socket>();
  #context: SecureContext | undefined;
  #closed = false;

  constructor(limits: Limits, tls: TlsOptions, proxy: HttpProxy | undefined) {
    this.#limits = limits;
    this.#tls = tls;
    this.#proxy = proxy;
  }

  async dial(url: URL, memory: TlsMemory, signal: AbortSignal | undefined): Promise<Connection> {
    const { socket, bindings } = await this.#channel(url, memory, signal);
    return new Connection(socket, bindings, this.#limits);
  }

  close(): void {
    this.#closed = true;
    for (const socket of this.#sockets) socket.destroy(new Error('This fetch is closed'));
  }

  async #channel(url: URL, memory: TlsMemory, signal: AbortSignal | undefined): Promise<Channel> {
    const opened: Socket[] = [];
    const fail = (error: Error) => {
      for (const socket of opened) socket.destroy(error);
    };
    const abort = () => fail(new Error('Aborted'));
    const ready = <S extends Socket>(open: () => S, event: string) =>
      new Promise<S>((resolve, reject) => {
        signal?.throwIfAborted();
        if (this.#closed) throw new Error('This fetch is closed');
        const socket = open();
        opened.push(socket);
        this.#sockets.add(socket);
        socket.on('close', () => this.#sockets.delete(socket));
        socket.on('error', reject).once(event, () => resolve(socket));
      });
    const tcp = (to: URL) =>
      ready(() => connect({ host: hostOf(to), port: portOf(to), noDelay: true, keepAlive: true }), 'connect');
    const secure = async (to: URL, plain: Socket, kept: TlsMemory, name?: string): Promise<Channel> => {
      if (to.protocol !== 'https:') return { socket: plain };
      const { resumable } = kept;
      kept.resumable = undefined;
      const socket = await ready(() => this.#startTls(to, plain, resumable?.session, name), 'secureConnect');
      const bindings = socket.isSessionReused()
        ? resumable?.bindings
        : tlsServerEndPoint(socket.getPeerCertificate().raw);
      // TLS 1.3 gives its sessions after the handshake; earlier versions have given theirs by now.
      const session = socket.getProtocol() === 'TLSv1.3' ? undefined : socket.getSession();
      kept.resumable = socket.isSessionReused() ? resumable : session && { session, bindings };
      socket.on('session', (session) => {
        kept.resumable = { session, bindings };
      });
      return { socket, bindings };
    };

    const { connectTimeout } = this.#limits;
    const timer = setTimeout(() => fail(timedOut('No connection was made', connectTimeout)), connectTimeout);
    signal?.addEventListener('abort', abort);
    try {
      const proxy = this.#proxy;
      if (!proxy) return await secure(url, await tcp(url), memory, this.#tls.servername);
      const toProxy = async () => secure(proxy.url, await tcp(proxy.url), {});
      if (url.protocol === 'http:') return await toProxy();
      const tunnel = await openTunnel(`${url.hostname}:${portOf(url)}`, proxy.peer, toProxy);
      return await secure(url, tunnel, memory, this.#tls.servername);
    } catch (error) {
      for (const socket of opened) socket.destroy();
      throw error;
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
    }
  }

  #startTls(url: URL, socket: Socket, session: Buffer | undefined, name: string | undefined) {
    const host = hostOf(url);
    const { checkServerIdentity, rejectUnauthorized } = this.#tls;
    this.#context ??= createSecureContext(this.#tls);
    return connectTls({
      ...(checkServerIdentity && { checkServerIdentity }),
      rejectUnauthorized: rejectUnauthorized !== false,
      secureContext: this.#context,
      servername: name ?? (isIP(host) ? undefined : host),
      host,
      socket,
      session,
    });
  }
}
