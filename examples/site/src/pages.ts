import type { HttpUser } from 'secprov/express';
import { homePage, visitorPage } from './home-page.js';
import { layout, type Page } from './layout.js';
import { type Auth, linksFrom, loginLocation } from './login-location.js';
import { loginPage } from './login-page.js';

/** The page at `url`, if there is one. It is not a fixed route, because `fallback.location` may change. */
export function pageAt(url: string, user: HttpUser | undefined, auth: Auth): Page | undefined {
  const [path = '/', ...query] = url.split('?');
  const login = loginLocation(auth);
  const to = linksFrom(path, auth);
  if (path === '/' && user) return layout(user.name, homePage(user, auth, to), to('/'), login.origin);
  if (path === login.path)
    return layout('Log on', loginPage(new URLSearchParams(query.join('?')), user, auth, to), to('/'));
  return path === '/' ? layout('Not logged on', visitorPage(auth, to), to('/')) : undefined;
}
