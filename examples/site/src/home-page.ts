import type { HttpUser } from 'secprov/express';
import { type Html, html } from './html.js';
import { type Auth, type Link, loginLocation } from './login-location.js';

const WAYS = new Map([
  ['NTLM', 'Windows sign-in (NTLM)'],
  ['Negotiate', 'Windows sign-in (Negotiate)'],
  ['Form', 'A password, in the login form'],
  ['Basic', 'A password, over HTTP Basic'],
]);

export function homePage(user: HttpUser, auth: Auth, to: Link): Html {
  return html`
<section>
  <div class="heading"><h1>Hello, <bdi>${user.identity}</bdi></h1>${logoutButton(auth, to)}</div>
  <dl>
    <dt>Account<dd>${user.name}
    <dt>Domain<dd>${user.domain}${user.dnsDomain && ` (${user.dnsDomain})`}
    ${user.sid && html`<dt>SID<dd><code>${user.sid}</code>`}
    <dt>Logged on with<dd>${WAYS.get(user.scheme) ?? user.scheme}
  </dl>
</section>
<section>
  <h2>Groups <small>${String(user.groups.length)}</small></h2>
  ${user.groups.length > 0 ? html`<ul>${groupItems(user)}</ul>` : html`<p>This account is in no group.</p>`}
</section>
<p class="aside"><a href="${to('/whoami')}">/whoami</a> has this as JSON.</p>`;
}

/** After anonymous entry, or where `/` is among the `excludes`. */
export function visitorPage(auth: Auth, to: Link): Html {
  const href = loginLocation(auth).href ?? `/?${auth.getProperty('http.parameter.sso.name')}`;
  return html`
<section class="narrow">
  <h1>You are not logged on</h1>
  <p>Log on to see your account and its groups.</p>
  <a class="button primary" href="${to(href)}">Log on</a>
</section>`;
}

/** Named groups first. */
function groupItems({ groups, groupNames }: HttpUser): Html[] {
  const names = new Map(Object.entries(groupNames));
  const items = groups.map((id) => ({ id, label: names.get(id) ?? id, rank: names.has(id) ? 0 : 1 }));
  items.sort((a, b) => a.rank - b.rank || a.label.localeCompare(b.label, 'en', { numeric: true }));
  return items.map(({ id, label }) => html`<li title="${id}">${label}</li>`);
}

/** It posts to the login page, where the field counts even if `/` is among the `excludes`. */
function logoutButton(auth: Auth, to: Link): Html | undefined {
  const name = auth.getProperty('http.parameter.logout.name');
  if (name === undefined) return undefined;
  const action = loginLocation(auth).path ?? '/';
  return html`<form method="post" action="${to(action)}"><button name="${name}" value="1">Log out</button></form>`;
}
