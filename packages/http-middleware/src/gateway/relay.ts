// nginx's auth_request drops a refusal's body, its cookies and all challenges but the first, and makes a 500 of
// any status but 401 and 403. So the refusal goes to nginx in a header, and nginx hands it back to be unpacked.
// To ask a second time instead would spend a challenge twice, and make two attempts of one wrong password.
import { validateHeaderName, validateHeaderValue } from 'node:http';
import { type Respond, respond } from '../decision.js';

export function packed({ status, headers, body }: Respond): Respond {
  const text = Buffer.from(JSON.stringify([status, headers, body])).toString('base64url');
  return respond(403, { 'Secprov-Refusal': text });
}

/** Nothing if `text` is not what `packed` writes. */
export function unpacked(text: unknown): Respond | undefined {
  try {
    const [status, headers, body] = JSON.parse(Buffer.from(String(text), 'base64url').toString());
    if (!Number.isInteger(status) || status < 300 || status > 599 || typeof body !== 'string')
      return undefined;
    for (const [name, value] of Object.entries<string>(headers)) {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    }
    return { action: 'respond', status, headers, body };
  } catch {
    return undefined;
  }
}
