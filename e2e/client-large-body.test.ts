import { buffer } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { challenge, client, listen } from './client-setup.js';

const SIZE = 2_000_000;

/** Guards POST alone. `first` may answer a POST in its place. `sizes` has the size of each one's body. */
async function guardsPost(first = () => false) {
  const sizes = [];
  const { url } = await listen(async (req, res) => {
    if (req.method !== 'POST') return res.end();
    const { length } = await buffer(req);
    sizes.push(length);
    if (!first(req, res, length) && !(await challenge(req, res))) res.end(String(length));
  });
  const fetch = client();
  return { sizes, post: (size = SIZE) => fetch(url, { method: 'POST', body: Buffer.alloc(size) }) };
}

test.each([SIZE, 100_000])(
  'a server that guards only POST gets %i bytes to refuse and to take',
  async (size) => {
    const { post, sizes } = await guardsPost();
    for (let round = 0; round < 2; round++) {
      expect(await (await post(size)).text()).toBe(String(size));
      expect(sizes.splice(0)).toEqual([size, 0, size]);
    }
  },
);

test('a server that has stopped challenging gets no empty request', async () => {
  let open = false;
  const { post, sizes } = await guardsPost((_, res) => open && res.end());
  await (await post()).text();
  open = true;
  await post();
  expect(sizes.slice(3)).toEqual([SIZE]);
});

test('a request that a new cookie may let pass is not sent empty', async () => {
  const { post, sizes } = await guardsPost((req, res) => {
    res.setHeader('set-cookie', 'pass=1');
    return req.headers.cookie && res.end();
  });
  await post();
  expect(sizes).toEqual([SIZE, SIZE]);
});

test('a server that objects to the empty step gets it with the body', async () => {
  const { post } = await guardsPost((_, res, length) => length === 0 && res.writeHead(400).end());
  expect(await (await post()).text()).toBe(String(SIZE));
});

test('a server that accepts the empty step fails the call', async () => {
  const { post } = await guardsPost((_, res, length) => length === 0 && res.end());
  await expect(post()).rejects.toMatchObject({ cause: { message: expect.stringMatching(/has no body/) } });
});
