import { HttpSecurityService } from '../src/index.js';
import { ToyProvider } from './toy-provider.js';

export const base64 = (text) => Buffer.from(text).toString('base64');

export function fakeSession(value = undefined) {
  return {
    value,
    renewals: [],
    read() {
      return this.value;
    },
    async write(next) {
      this.value = JSON.parse(JSON.stringify(next));
    },
    async renew({ keepData }) {
      this.renewals.push(keepData);
      this.value = undefined;
    },
  };
}

export function harness({ properties = {}, Provider = ToyProvider, handshakeStore, ...options } = {}) {
  const log = [];
  const levels = ['error', 'warn', 'info', 'debug'];
  const logger = Object.fromEntries(
    levels.map((level) => [level, (fields) => log.push({ level, ...fields })]),
  );
  const provider = new Provider({ 'log.level': 2, ...properties }, options);
  const service = new HttpSecurityService({ provider, properties, logger, handshakeStore });
  // The tests look at what requests log, not at the start.
  log.length = 0;
  const send = (authorization, more = {}) =>
    service.handle({ method: 'GET', url: '/', headers: { authorization }, socket: {}, ...more });
  const hello = async (more = {}) => {
    const [challenge] = (await send(`NTLM ${base64('hello')}`, more)).headers['WWW-Authenticate'];
    return Buffer.from(challenge.split(' ')[1], 'base64').toString();
  };
  const answer = (id, name, more = {}) => send(`NTLM ${base64(`${id}:${name}`)}`, more);
  const logOn = async (name, more = {}) => answer(await hello(more), name, more);
  return { log, send, hello, answer, logOn };
}
