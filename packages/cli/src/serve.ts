import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Gateway } from '@secprov/http-middleware';
import { type Command, Failure, messageOf, misuse, readArguments, required } from './command.js';

/** Windows' largest token is 64 KB in base64, and the URL and cookies come with it. */
const MAX_HEADER_BYTES = 128 * 1024;
/** Longer than proxies keep an idle connection, so that none sends on one that we are closing. */
const KEEP_ALIVE_MS = 130_000;
const REQUEST_MS = 30_000;
const DRAIN_MS = 8000;
const SIGNALS = ['SIGTERM', 'SIGINT'] as const;

export const serve: Command = {
  summary: 'Log users on for any app behind nginx, Caddy or Traefik',
  help: `Usage: secprov serve FILE --port N [--host ADDRESS] [--no-form]

Answers a proxy's question at /auth: 200 with Remote-User, Remote-Groups, Remote-Name and Remote-Email,
or the response that the client is to get. FILE must name the proxy in http.proxies.
It also serves /secprov/login, /secprov/logout and /health, until SIGTERM or SIGINT.

  --port N        0 takes any free port
  --host ADDRESS  where to listen (default: 127.0.0.1)
  --no-form       no login form, unless FILE sets one up`,

  async run(args, { registry, say }) {
    const { values, positionals } = readArguments(
      args,
      {
        port: { type: 'string' },
        host: { type: 'string', default: '127.0.0.1' },
        'no-form': { type: 'boolean' },
      },
      1,
    );
    const file = required(positionals[0], 'FILE');
    const port = required(values.port, '--port');
    if (!/^\d{1,5}$/.test(port) || Number(port) > 65_535) throw misuse('--port must be from 0 to 65535');
    // Node would take an empty one for every address.
    const host = required(values.host, '--host');

    const gateway = await Gateway.open({ file, registry, form: !values['no-form'] });
    const limits = {
      maxHeaderSize: MAX_HEADER_BYTES,
      keepAliveTimeout: KEEP_ALIVE_MS,
      requestTimeout: REQUEST_MS,
    };
    const server = createServer(limits, (request, response) => void gateway.answer(request, response));
    try {
      const url = await listen(server, Number(port), host);
      const stopped = signalled();
      say(`Listening on ${url}`);
      const signal = await stopped;
      await drain(server);
      return { url, signal };
    } finally {
      await gateway.close();
    }
  },
};

async function listen(server: Server, port: number, host: string): Promise<string> {
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw new Failure(messageOf(error), 'Give another --port or --host.');
  });
  const bound = server.address() as AddressInfo;
  return `http://${bound.family === 'IPv6' ? `[${bound.address}]` : bound.address}:${bound.port}`;
}

/** A second signal finds no listener, and ends the process at once. */
function signalled(): Promise<string> {
  return new Promise((resolve) => {
    const stop = (signal: string) => {
      for (const each of SIGNALS) process.off(each, stop);
      resolve(signal);
    };
    for (const each of SIGNALS) process.on(each, stop);
  });
}

/** Takes no new connection, and lets the requests under way finish. */
async function drain(server: Server): Promise<void> {
  // A proxy keeps its connection after the last answer.
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
  await once(server.close(), 'close');
  clearInterval(sweep);
  clearTimeout(deadline);
}
