import { randomBytes } from 'node:crypto';
import express, { type Express } from 'express';
import session from 'express-session';
import { SecurityProviderError } from 'secprov';
import { createFetch } from 'secprov/client';
import type { SsoMiddleware } from 'secprov/express';
import { pageAt } from 'secprov-example-site';

/** The second service. It comes from the configuration: a request must never choose it. */
export interface Backend {
  readonly url: string;
  /** Default: `HTTP/` and the host in `url`. */
  readonly spn: string | undefined;
}

export function createApp(auth: SsoMiddleware, backend: Backend): Express {
  const app = express();
  app.disable('x-powered-by');

  // In production, give express-session a store and a lasting secret.
  const secret = randomBytes(32).toString('base64');
  const cookie = { sameSite: 'lax', secure: 'auto' } as const;
  app.use(session({ secret, cookie, resave: false, saveUninitialized: false }));
  app.use(auth);

  app.get('/', async (req, res) => {
    res.set('Cache-Control', 'no-store').type('text');
    if (!req.securityProvider) return void res.status(403).send('Nobody is logged on\n');
    try {
      const fetchAsUser = createFetch(await req.securityProvider.delegate(), { targetName: backend.spn });
      try {
        const response = await fetchAsUser(backend.url);
        const head = `${backend.url} answered ${req.user?.identity} with ${response.status}`;
        res.send(`${head}:\n\n${await response.text()}\n`);
      } finally {
        await fetchAsUser.close();
      }
    } catch (error) {
      // The fetch wraps the reason in a TypeError. A real app would log it, and show the user less.
      const reason = error instanceof TypeError ? error.cause : error;
      if (!(reason instanceof SecurityProviderError)) throw error;
      res
        .status(reason.code === 'STATUS_ACCESS_DENIED' ? 403 : 502)
        .send(`${reason.code}: ${reason.message}\n`);
    }
  });

  app.get('/login', (req, res, next) => {
    const page = pageAt(req.url, req.user, auth);
    if (page) res.set('Cache-Control', 'no-store').set(page.headers).send(page.body);
    else next();
  });

  return app;
}
