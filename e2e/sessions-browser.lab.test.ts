import { afterAll, beforeAll, expect, test } from 'vitest';
import { atHost, launchChromium, newVisitor } from './support/chromium.js';
import { alice } from './support/local-users.js';
import { LIBRARIES, serveSessions } from './support/session-apps.js';

let browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

test.each(LIBRARIES)(
  'Chromium, $name: 20 requests at once after state.ttl keep the data',
  async (library) => {
    const { url, expire } = await serveSessions(library);
    const { page } = await newVisitor(browser, alice);
    await page.goto(`${atHost(url)}/?set=cart`);
    expire();
    const answers = await page.evaluate(async () => {
      const get = async (_, index) => (await fetch(`/item/${index}`)).json();
      return [...(await Promise.all(Array.from({ length: 20 }, get))), await get(0, 20)];
    });
    expect(answers).toMatchObject(Array(21).fill({ name: 'alice', notes: ['cart'] }));
  },
);
