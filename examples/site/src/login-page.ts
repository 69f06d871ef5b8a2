import type { HttpUser } from 'secprov/express';
import { type Html, html } from './html.js';
import type { Auth, Link } from './login-location.js';

/** Every field and link here is answered by `sso()`, which also checks that the way back is on this site. */
export function loginPage(query: URLSearchParams, user: HttpUser | undefined, auth: Auth, to: Link): Html {
  const returnName = auth.getProperty('http.parameter.return.name');
  const returnTo = query.get(returnName) ?? '/';
  const link = (name: string) => `?${new URLSearchParams({ [name]: '1', [returnName]: returnTo })}`;
  const anonymous = auth.getProperty('http.parameter.anonymous.name');
  const username = auth.getProperty('http.parameter.username.name');
  const password = auth.getProperty('http.parameter.password.name');
  const form = html`
  <form method="post">
    <input type="hidden" name="${returnName}" value="${returnTo}">
    <label>User name
      <input name="${username}" autocomplete="username" autocapitalize="none" spellcheck="false" required autofocus>
    </label>
    <label>Password
      <input name="${password}" type="password" autocomplete="current-password" required>
    </label>
    <button class="primary">Log on</button>
  </form>`;
  return html`
<section class="narrow">
  <h1>Log on</h1>
  ${user && html`<p>You are logged on as <a href="${to('/')}"><bdi>${user.identity}</bdi></a>.</p>`}
  ${query.get('error') === 'credentials' && html`<p role="alert">That user name and password were not accepted.</p>`}
  ${password !== undefined && form}
  ${query.get('error') === 'throttled' && html`<p role="alert">Too many failed attempts. Wait a few minutes.</p>`}
  ${!user && auth.getProperty('http.schemes')?.some((scheme) => scheme !== 'Basic') && html`<a class="button" href="${link(auth.getProperty('http.parameter.sso.name'))}">Use Windows sign-in</a>`}
  ${!user && anonymous && html`<p class="aside"><a href="${link(anonymous)}">Continue without logging on</a></p>`}
</section>`;
}
