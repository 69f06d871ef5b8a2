// Logons through a provider, with no HTTP.
import { equal, ok } from 'node:assert/strict';
import { createProvider, NtlmResponse, PasswordCredential } from 'secprov';
import { repeat } from '../lib/rate.js';

/**
 * @param {object} options
 * @param {Record<string, string>} options.properties
 * @param {{ name: string, password: string }} options.user
 * @param {number} [options.groups] How many the account must have at least.
 * @param {import('../lib/ntlm-responses.js').Response[]} [options.responses] To send in place of the password.
 */
export function open({ properties, user, groups = 1, responses }, provider = createProvider(properties)) {
  const credentials = responses?.map(
    ({ challenge, ntResponse, ...names }) =>
      new NtlmResponse({ ...names, challenge: Buffer.from(challenge), ntResponse: Buffer.from(ntResponse) }),
  ) ?? [new PasswordCredential(user.name, user.password)];

  /** @param {number} index */
  async function logOn(index) {
    const credential = credentials[index % credentials.length];
    ok(credential);
    const context = provider.fork();
    const account = await context.authenticate(credential);
    context.dispose();
    equal(account.name, user.name);
    ok(account.groups.length >= groups);
  }
  return { round: (/** @type {import('../lib/rate.js').Load} */ load) => repeat(load, logOn) };
}
