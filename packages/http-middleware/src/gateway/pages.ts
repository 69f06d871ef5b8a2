import { createHash } from 'node:crypto';
import { type Respond, respond, withHeaders } from '../decision.js';
import type { HttpSettings } from '../http-schema.js';

const STYLE =
  ':root{color-scheme:light dark}body{font:1rem/1.5 system-ui;max-width:20rem;margin:15vh auto;padding:0 1rem}' +
  'input,button{display:block;box-sizing:border-box;width:100%;margin:.25rem 0 1rem;padding:.5rem;font:inherit}';
const STYLE_HASH = createHash('sha256').update(STYLE).digest('base64');
const POLICY = `default-src 'none'; style-src 'sha256-${STYLE_HASH}'; base-uri 'none'; frame-ancestors 'none'`;

const ERRORS: ReadonlyMap<string | null, string> = new Map([
  ['credentials', 'The user name or password is wrong.'],
  ['throttled', 'There were too many attempts. Try again in a few minutes.'],
]);

/** The form posts to its own URL, whose query says where to go next. The service vets that. */
export function loginPage(settings: HttpSettings, query: URLSearchParams, offersSso: boolean): Respond {
  const { 'http.parameter.username.name': name, 'http.parameter.password.name': password } = settings;
  const { 'http.parameter.sso.name': sso, 'http.parameter.return.name': back } = settings;
  const error = ERRORS.get(query.get('error'));
  const link = (parameter: string, text: string) =>
    `<p><a href="?${escaped(String(new URLSearchParams({ [parameter]: '', [back]: query.get(back) ?? '/' })))}">${text}</a>`;
  const anonymous = settings['http.parameter.anonymous.name'];
  const parts = [
    error && `<p role="alert">${error}`,
    name &&
      password &&
      `<form method="post">
<label>User name <input name="${escaped(name)}" autocomplete="username" autocapitalize="none" required autofocus></label>
<label>Password <input name="${escaped(password)}" type="password" autocomplete="current-password" required></label>
<button>Log on</button></form>`,
    offersSso && link(sso, 'Use Windows sign-in'),
    anonymous && link(anonymous, 'Go on without logging on'),
  ];
  return page('Log on', parts.filter(Boolean).join('\n'));
}

export function logoutPage(): Respond {
  return page('Log off', '<form method="post"><button>Log off</button></form>');
}

function page(title: string, content: string): Respond {
  const headers = { 'Content-Type': 'text/html; charset=utf-8', 'Content-Security-Policy': POLICY };
  const body = `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width">
<title>${title}</title><style>${STYLE}</style><h1>${title}</h1>\n${content}\n`;
  return { ...withHeaders(respond(200), headers), body };
}

function escaped(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
