import type { EventEmitter } from 'node:events';
import { type IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { DelegatingProvider } from '@secprov/core';
import { type Continue, type HttpHeaders, type Respond, respond } from '../decision.js';
import type { HttpRequest } from '../http-request.js';
import type { HttpSecurityService } from '../http-security-service.js';
import type { HttpUser } from '../http-user.js';
import { isWebSocket } from '../request/cross-site.js';
import { carryOut } from './node-exchange.js';

/** Who is behind a request. */
export interface Caller {
  /** Who logged on. */
  readonly user: HttpUser;
  /** The context of the logon. Its `delegate()` lets you call another service as the user. */
  readonly securityProvider: DelegatingProvider;
}

export type UpgradeHandler = (
  request: IncomingMessage,
  socket: Duplex,
  head: Buffer,
  caller: Caller,
) => unknown;
export type UpgradeListener = (request: IncomingMessage, socket: Duplex, head: Buffer) => void;

/** The request has gone to the upgrade handler or to socket.io: the framework must neither answer nor go on. */
export interface Upgraded {
  readonly action: 'upgraded';
}

interface UpgradeRule {
  readonly service: HttpSecurityService;
  readonly handler: UpgradeHandler;
  readonly groups: readonly string[];
}

interface PendingUpgrade {
  readonly service: HttpSecurityService;
  readonly groups: readonly string[];
  handOver(caller: Caller, headers: HttpHeaders): Promise<void>;
}

const UPGRADE = Symbol('secprov upgrade');
/** The server's own time limits end with the `upgrade` event. */
const DEADLINE_MS = 60_000;

export function upgradeListener(
  service: HttpSecurityService,
  handler: UpgradeHandler,
  groups: readonly string[],
): UpgradeListener {
  const rule = { service, handler, groups };
  return function (this: EventEmitter, request, socket, head) {
    if (UPGRADE in request) return;
    if (!request.url?.includes('EIO=')) return takeUpgrade(rule, this, request, socket, head);
    // A socket.io on this server answers its own upgrades, and marks them so. Its listener may come after this one.
    process.nextTick(
      () => '_query' in request || UPGRADE in request || takeUpgrade(rule, this, request, socket, head),
    );
  };
}

/**
 * Sends the upgrade through the server's application as a request, so that it meets the application's own
 * session middleware and then `sso()`. If it never gets there, it is answered like any request and no socket opens.
 */
export function takeUpgrade(
  { service, handler, groups }: UpgradeRule,
  server: EventEmitter,
  request: IncomingMessage,
  socket: Duplex,
  head: Buffer,
): void {
  socket.on('error', () => socket.destroy());
  const response = responseOn(request, socket as Socket);
  if (!response) return void socket.destroy();
  const timer = setTimeout(() => socket.destroy(), DEADLINE_MS).unref();
  socket.once('close', () => clearTimeout(timer));
  if (!isWebSocket(request.headers)) return void carryOut(respond(400), response);
  async function handOver(caller: Caller): Promise<void> {
    clearTimeout(timer);
    response?.detachSocket(socket as Socket);
    try {
      if (!socket.destroyed) await handler(request, socket, head, caller);
    } catch (error) {
      socket.destroy();
      throw error;
    }
  }
  divert(request, { service, groups, handOver });
  server.emit('request', request, response);
}

/** When the request reaches the service's `sso()`, it goes to `handOver` and not on to the routes. */
export function divert(request: IncomingMessage, pending: PendingUpgrade): void {
  if (!(UPGRADE in request)) Object.assign(request, { [UPGRADE]: pending });
}

export function pendingUpgrade(request: object, service: HttpSecurityService): PendingUpgrade | undefined {
  const pending = (request as { [UPGRADE]?: PendingUpgrade })[UPGRADE];
  return pending?.service === service ? pending : undefined;
}

export async function decideUpgrade(
  { service, groups, handOver }: PendingUpgrade,
  { session, ...request }: HttpRequest,
): Promise<Respond | Upgraded> {
  // The 101 is not ours to write, so a new session id would never reach the client.
  const readOnly = session && {
    readOnly: true,
    unsupported: session.unsupported,
    read: () => session.read(),
    passport: () => session.passport?.(),
    write: async () => {},
    renew: async () => {},
  };
  const first = await service.handle({
    ...request,
    session: readOnly,
    readForm: undefined,
    checksOrigin: true,
  });
  const decision = first.action === 'continue' ? await first.require(groups) : first;
  if (decision.action === 'respond') return decision;
  await handOver(callerOf(decision), decision.headers);
  return { action: 'upgraded' };
}

/** Of a decision that `require` has made. */
export function callerOf({ user, provider }: Continue): Caller {
  if (!user || !provider) throw new Error('A request that needs a user was let through without one');
  return { user, securityProvider: provider };
}

function responseOn(request: IncomingMessage, socket: Socket): ServerResponse | undefined {
  const response = new ServerResponse(request);
  // Node has taken its HTTP parser off the socket, so no other request can follow.
  response.shouldKeepAlive = false;
  try {
    response.assignSocket(socket);
  } catch {
    // The upgrade was pipelined behind a request that is still being answered.
    return undefined;
  }
  return response.once('finish', () => socket.destroySoon());
}
