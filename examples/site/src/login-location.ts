import type { SsoMiddleware } from 'secprov/express';

/** The `sso()` of any framework. */
export type Auth = Pick<SsoMiddleware, 'getProperty'>;

/** Where the login page is now: at a `path` of this site, or at another `origin`. */
export function loginLocation(auth: Auth): { href?: string; path?: string; origin?: string } {
  const href = auth.getProperty('fallback.location');
  if (href?.startsWith('/')) {
    const base = basePath(auth);
    const own = href.startsWith(`${base}/`) ? href.slice(base.length) : href;
    return { href: own, path: own.replace(/[?#].*/, '') };
  }
  return href !== undefined && URL.canParse(href) ? { href, origin: new URL(href).origin } : {};
}

/** Makes a link to a path of this site. */
export type Link = (path: string) => string;

/** Links for the page at `from`. Without `http.basePath` they are relative, so they hold under any prefix. */
export function linksFrom(from: string, auth: Auth): Link {
  const root = basePath(auth) || `.${'/..'.repeat(Math.max(0, from.split('/').length - 2))}`;
  return (path) => (path.startsWith('/') ? root + path : path);
}

function basePath(auth: Auth): string {
  return auth.getProperty('http.basePath')?.replace(/\/$/, '') ?? '';
}
