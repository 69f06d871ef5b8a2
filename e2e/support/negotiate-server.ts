// An HTTP server around an acceptor, which notes what it is sent and can spoil its answers.
import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { onTestFinished } from 'vitest';

/**
 * `/?to=URL` redirects after the logon. `final` changes the last token, and `tls` makes it HTTPS.
 * `tokens` are the `Authorization` headers that came, and `errors` the acceptor's refusals.
 */
export async function negotiateServer(
  acceptor,
  { offers = ['Negotiate'], final = (token) => token, tls, channelBindings } = {},
) {
  const [tokens, errors, contexts] = [[], [], new WeakMap()];
  async function handle({ url, headers: { authorization }, socket }, response) {
    const challenge = (value) => response.writeHead(401, { 'www-authenticate': value }).end();
    if (!authorization) return challenge(offers);
    tokens.push(authorization);
    const [scheme, text] = authorization.split(' ');
    const field = (token) => `${scheme} ${Buffer.from(token).toString('base64')}`;
    const context = contexts.get(socket) ?? acceptor.fork({ channelBindings });
    contexts.delete(socket);
    try {
      const reply = await context.acceptSecContext(Buffer.from(text, 'base64'));
      if (!context.isComplete()) {
        contexts.set(socket, context);
        return challenge(field(reply));
      }
      const last = final(reply);
      if (last) response.setHeader('www-authenticate', field(last));
      const location = new URL(url, 'http://localhost').searchParams.get('to');
      if (location) response.writeHead(302, { location });
      response.end(context.getProperty('spnego.mechanism'));
    } catch (error) {
      errors.push(error.code);
      challenge(error.replyToken ? field(error.replyToken) : offers);
    }
  }
  const server = tls ? https.createServer(tls, handle) : http.createServer(handle);
  await once(server.listen(0, 'localhost'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http${tls ? 's' : ''}://localhost:${server.address().port}`, tokens, errors };
}
