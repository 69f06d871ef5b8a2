import { ok } from 'node:assert/strict';
import { createProvider, PasswordCredential } from 'secprov';
import { DC1 } from '../../lab/accounts.js';
import { repeat } from '../lib/rate.js';

/** @param {{ host: string, name: string, password: string }} options */
export function open({ host, name, password }) {
  const properties = {
    'provider.classname': 'spnego',
    'spnego.mechanisms': 'kerberos',
    bindstr: `${DC1.address}:88`,
  };
  const create = () =>
    createProvider(properties, {
      credential: new PasswordCredential(name, password),
      targetName: `HTTP/${host}`,
    });
  const kept = create();

  /** @param {typeof kept} provider */
  async function token(provider) {
    const context = provider.fork();
    const bytes = await context.initSecContext();
    context.dispose();
    ok(bytes && bytes.length > 1000);
  }
  async function firstToken() {
    const provider = create();
    await token(provider);
    await provider.close();
  }
  return {
    /** @param {{ seconds: number, first: boolean }} load */
    round: ({ seconds, first }) => repeat({ seconds }, first ? firstToken : () => token(kept)),
  };
}
