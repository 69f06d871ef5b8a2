// Logons of a home user, while a user of a trusted forest logs on through the same provider.
import { createProvider, PasswordCredential } from 'secprov';
import { open as openLogons } from './logons.js';

const VISIT_EVERY_MS = 100;

/** @param {Parameters<typeof openLogons>[0] & { visitor: { name: string, password: string } }} options */
export function open({ visitor, ...options }) {
  const provider = createProvider(options.properties);
  const home = openLogons(options, provider);
  /** @type {Promise<unknown>[]} */
  const visits = [];
  function visit() {
    const logon = provider.fork().authenticate(new PasswordCredential(visitor.name, visitor.password));
    visits.push(logon.catch(() => undefined));
  }
  return {
    /** @param {import('../lib/rate.js').Load} load */
    round(load) {
      const timer = setInterval(visit, VISIT_EVERY_MS);
      return home.round(load).finally(() => clearInterval(timer));
    },
    /** Waits for the visitors, and counts those who did not log on. */
    settle: async () => (await Promise.all(visits.splice(0))).filter((account) => !account).length,
  };
}
