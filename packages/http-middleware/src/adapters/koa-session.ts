import type { IncomingHttpHeaders } from 'node:http';
import type { HttpSession } from '../http-request.js';
import { KEY, putRecord, type SessionData, StoredSession, UNSUPPORTED } from './session-data.js';

/** The part of koa-session's `ctx.session` that is used here. */
interface KoaSession {
  [key: string]: unknown;
  readonly externalKey?: string;
  toJSON(): Record<string, unknown>;
  regenerate(): Promise<void>;
  save(): Promise<void>;
}

interface KoaStore {
  get(key: unknown, maxAge: unknown, more: object): Promise<SessionData | undefined>;
}

interface SessionContext {
  get session(): KoaSession;
  set session(data: object);
  readonly headers: IncomingHttpHeaders;
  /** A copy for this request. */
  readonly sessionOptions: {
    maxAge?: unknown;
    genid?(context: unknown): unknown;
    readonly rolling?: boolean;
    readonly renew?: boolean;
    readonly store?: KoaStore;
    readonly ContextStore?: new (context: object) => KoaStore;
  };
}

export interface KoaHttpSession extends HttpSession {
  /** To be called when the application has answered, before koa-session saves. */
  settle?(): Promise<void>;
}

export function koaSession(context: object): KoaHttpSession | undefined {
  const ctx = context as SessionContext;
  if (!ctx.session) return undefined;
  const { regenerate, toJSON } = ctx.session;
  const options = ctx.sessionOptions;
  if (typeof regenerate !== 'function' || typeof toJSON !== 'function' || !options) return UNSUPPORTED;
  const inCookie = !options.store && !options.ContextStore;
  const watch = inCookie || ctx.session[KEY] === undefined ? undefined : watchStore(ctx);
  async function commit(how: 'save' | 'regenerate'): Promise<void> {
    // Saving forgets `maxAge: 'session'`, and the next save would make the cookie outlast the browser.
    const { maxAge } = options;
    await ctx.session[how]();
    options.maxAge = maxAge;
  }
  async function renew({ keepData }: { keepData: boolean }): Promise<void> {
    const { [KEY]: _record, ...data } = ctx.session.toJSON();
    // `regenerate` stores what the session holds under the new id.
    ctx.session = {};
    await commit('regenerate');
    // A new object, because the old one goes on giving the old id as `externalKey`.
    ctx.session = keepData ? data : {};
  }
  return {
    inCookie,
    settle: async () => watch?.settle(),
    read: () => ctx.session[KEY],
    passport: () => ctx.session.passport,
    async write(value) {
      // Saving would bring back the id and the data of a session that was closed while the authority was asked.
      if (await watch?.isGone()) await renew({ keepData: false });
      await watch?.catchUp();
      putRecord(ctx.session, value);
      // Saved here, so that a store that fails refuses the logon, and `autoCommit: false` does not lose it.
      await commit('save');
      watch?.saved();
    },
    renew,
  };
}

/** Follows the stored session for as long as it has the id that it came with. */
function watchStore(ctx: SessionContext) {
  const { session, sessionOptions: options } = ctx;
  const { genid, rolling, renew, store, ContextStore } = options;
  const stored = new StoredSession(async () =>
    (ContextStore ? new ContextStore(ctx) : store)?.get(session.externalKey, options.maxAge, {
      ctx,
      rolling,
    }),
  );
  stored.watchIfLoggingOn(ctx.headers);
  const loaded = JSON.stringify(session);
  let sameId = true;
  // The only sign of a `regenerate` by the application.
  options.genid = (context) => {
    sameId = false;
    return genid?.call(options, context);
  };
  return {
    isGone: async () => sameId && stored.isGone(),
    catchUp: async () => sameId && stored.catchUp(ctx.session),
    saved: () => stored.saved(ctx.session.toJSON()),
    /** A slow request must not save a session that was destroyed meanwhile, nor a logon that has ended. */
    async settle(): Promise<void> {
      if (!sameId || !ctx.session) return;
      if (!rolling && !renew && !ctx.session._requireSave && JSON.stringify(ctx.session) === loaded) return;
      // koa-session saves a logon a second time.
      await stored.catchUp(ctx.session);
      if (await stored.refreshLogon(ctx.session)) return;
      // What is unchanged is not saved, and so sets no cookie over that of the browser's next session.
      ctx.session = JSON.parse(loaded);
      Object.assign(options, { rolling: false, renew: false, beforeSave: empty });
    },
  };
}

function empty(_context: unknown, session: KoaSession): void {
  for (const key of Object.keys(session.toJSON())) delete session[key];
}
