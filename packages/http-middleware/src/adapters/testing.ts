import { randomUUID } from 'node:crypto';
import { parseName } from '@secprov/core';
import { respond } from '../decision.js';
import { Gate } from '../gate.js';
import type { TestUserOptions } from '../testing/test-account.js';
import { type TestUser, testGate } from '../testing/test-gate.js';

export type { TestUserOptions };

const HEADER = 'x-secprov-test-user';
const OPTIONS: readonly string[] = [
  'groups',
  'attributes',
  'sid',
  'scheme',
] satisfies (keyof TestUserOptions)[];

/** What `mockLogons()` gives. */
export interface MockLogons {
  /** Headers that make a request this user's: `alice`, `EXAMPLE\alice` or `alice@example.com`. */
  as(name: string, options?: TestUserOptions): Record<string, string>;
  /** Makes the headers that were given out worthless. */
  restore(): void;
}

/**
 * Lets an application's tests act as any user, at every `sso()` and Passport strategy in this process, with no
 * domain. Guards, group rules and hooks apply as ever. A request without the headers is treated as before.
 *
 * @example
 * import { afterAll, expect, test } from 'vitest';
 *
 * const logons = mockLogons();
 * afterAll(() => logons.restore());
 *
 * test('an admin sees /admin', async () => {
 *   const headers = logons.as('EXAMPLE\\alice', { groups: ['Admins'] });
 *   // The app runs in this process, and listens on port 3000.
 *   expect((await fetch('http://localhost:3000/admin', { headers })).status).toBe(200);
 * });
 */
export function mockLogons(): MockLogons {
  // The header holds a random key to this map, so it cannot name a user, and means nothing to another process.
  const users = new Map<unknown, TestUser>();
  let restored = false;
  // The method is replaced from here, so that the code which runs in production has no way in to leave open.
  const { handle } = Gate.prototype;
  const mocked: Gate['handle'] = async function (this: Gate, request) {
    const user = users.get(request?.headers?.[HEADER]);
    if (!user) return handle.call(this, request);
    try {
      return await handle.call(await testGate(this.config, user), request);
    } catch (err) {
      this.config.log.error({ err }, 'The test user cannot be made');
      return respond(500);
    }
  };
  Gate.prototype.handle = mocked;
  return {
    as(name, options = {}) {
      if (restored) throw new Error('restore() has been called: call mockLogons() again');
      check(name, options);
      const key = randomUUID();
      users.set(key, { ...options, groups: [...(options.groups ?? [])], name });
      return { [HEADER]: key };
    },
    restore() {
      restored = true;
      users.clear();
      // Under a later mock this one stays, and passes everything on.
      if (Gate.prototype.handle === mocked) Gate.prototype.handle = handle;
    },
  };
}

function check(name: unknown, options: TestUserOptions): void {
  const isName = (text: unknown) =>
    typeof text === 'string' && parseName(text).name !== '' && parseName(text).domain !== '';
  const { groups = [] } = options;
  if (!isName(name) || Array.isArray(options) || !Array.isArray(groups) || !groups.every(isName))
    throw new TypeError("A test user is written as('alice', { groups: ['Admins'] })");
  // With `group` for `groups`, a test that expects 403 would pass for the wrong reason.
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown !== undefined)
    throw new TypeError(`${unknown} is not an option of a test user: use ${OPTIONS.join(', ')}`);
}
