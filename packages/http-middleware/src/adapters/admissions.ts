import type { Server } from 'node:http';
import type { Health } from '@secprov/core';
import type { Continue, HttpDecision } from '../decision.js';
import type { HttpRequest } from '../http-request.js';
import type { HttpSettings } from '../http-schema.js';
import type { HttpSecurityService } from '../http-security-service.js';
import { type Trail, withTrail } from '../logon/trail.js';
import { describeRequest, type FrameworkView, type NodeRequest } from './node-exchange.js';
import { type SocketIoOptions, socketIoServer } from './socket-io.js';
import {
  decideUpgrade,
  pendingUpgrade,
  type Upgraded,
  type UpgradeHandler,
  type UpgradeListener,
  upgradeListener,
} from './upgrades.js';

export type Outcome = HttpDecision | Upgraded;

/** What the `sso()` of every framework has. */
export interface SsoControls {
  /** The current value of one of the HTTP layer's properties. */
  getProperty<Name extends keyof HttpSettings>(name: Name): HttpSettings[Name];
  /**
   * A listener for the server's `upgrade` event. `handler` gets the WebSocket upgrades that have a user, in any
   * of `groups` if given, and an allowed Origin. The others are answered.
   */
  upgrade(handler: UpgradeHandler, options?: { readonly groups: readonly string[] }): UpgradeListener;
  /**
   * What to give socket.io in place of `server`. It gets only requests that have a user and an allowed Origin, on
   * both transports. The user is `socket.request.user`.
   *
   * @example
   * const io = new Server(auth.socketIo(app.listen(3000)));
   */
  socketIo(server: Server, options?: SocketIoOptions): Server;
  /** Asks the authority and the handshake store, for a readiness probe. Never rejects. */
  checkHealth(): Promise<Health>;
  /** Stops watching files and closes connections. */
  close(): Promise<void>;
}

export function controlsOf(service: HttpSecurityService): SsoControls {
  return {
    getProperty: (name) => service.getProperty(name),
    upgrade: (handler, options) =>
      upgradeListener(service, handler, options ? groupList(options.groups) : []),
    socketIo: (server, options = {}) =>
      socketIoServer(
        service,
        server,
        options.path ?? '/socket.io',
        'groups' in options ? groupList(options.groups ?? []) : [],
      ),
    checkHealth: () => service.checkHealth(),
    close: () => service.close(),
  };
}

const NOTES = Symbol('secprov notes');

/** All that is kept on a request, under one key: each key added to one of Express is dear. */
interface Notes {
  readonly trail: Trail;
  admission: { readonly service: HttpSecurityService; readonly decision: Continue } | undefined;
}

function notesOn(request: object): Notes {
  const holder = request as { [NOTES]?: Notes };
  holder[NOTES] ??= { trail: { met: [] }, admission: undefined };
  return holder[NOTES];
}

/**
 * Decides on a request and notes on it that it passed. Mounted on an app and again on a route, a
 * service would otherwise take the last leg for a replay of itself.
 */
export async function admit(
  request: NodeRequest,
  service: HttpSecurityService,
  view: FrameworkView,
): Promise<Outcome> {
  const notes = notesOn(request);
  if (notes.admission?.service === service) return notes.admission.decision;
  const described = withTrail(describeRequest(request, view), notes.trail);
  const upgrade = pendingUpgrade(request, service);
  return upgrade ? decideUpgrade(upgrade, described) : note(notes, service, await service.handle(described));
}

/** The request as a service takes it, with what the services before it have left. */
export function describeWithTrail(request: NodeRequest, view: FrameworkView): HttpRequest {
  return withTrail(describeRequest(request, view), notesOn(request).trail);
}

/** Decides again, for a route that needs a user, and one in any of `groups` if there are some. */
export async function demand(holder: object, groups: readonly string[]): Promise<HttpDecision> {
  const notes = notesOn(holder);
  const earlier = notes.admission;
  if (!earlier) throw new Error('requireUser and requireGroup must come after sso()');
  return note(notes, earlier.service, await earlier.decision.require(groups));
}

/** An empty list, as from a missing setting, must not come to mean "any user". */
export function groupList(groups: readonly string[]): readonly string[] {
  if (groups.length > 0 && groups.every((group) => typeof group === 'string' && group !== '')) return groups;
  throw new TypeError('requireGroup needs the names or SIDs of groups');
}

function note(notes: Notes, service: HttpSecurityService, decision: HttpDecision): HttpDecision {
  if (decision.action === 'continue') notes.admission = { service, decision };
  return decision;
}
