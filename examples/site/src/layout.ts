import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Html, html } from './html.js';

// A browser hashes the style after it has turned CRLF into LF.
const STYLE = readFileSync(new URL('../style.css', import.meta.url), 'utf8').replaceAll('\r\n', '\n');
const STYLE_HASH = createHash('sha256').update(STYLE).digest('base64');

export interface Page {
  readonly headers: Record<string, string>;
  readonly body: string;
}

/** `loginOrigin` is that of a login page on another site, to which the logout form is redirected. */
export function layout(title: string, content: Html, home: string, loginOrigin = ''): Page {
  const policy = [
    "default-src 'none'",
    `style-src 'sha256-${STYLE_HASH}'`,
    'img-src data:',
    "connect-src 'self'",
    `form-action 'self' ${loginOrigin}`.trim(),
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ];
  const document = html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · secprov</title>
<link rel="icon" href="data:,">
<style>${new Html(STYLE)}</style>
<header><a href="${home}">secprov</a> Windows single sign-on for Node.js</header>
<main>${content}</main>
</html>
`;
  return {
    headers: {
      'Content-Type': 'text/html; charset=utf-8',
      'Content-Security-Policy': policy.join('; '),
      'X-Content-Type-Options': 'nosniff',
    },
    body: document.markup,
  };
}
