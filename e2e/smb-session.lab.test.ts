import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { createUser, DC1, DOMAIN, USERS } from '../lab/index.js';

const MAIN = fileURLToPath(new URL('../examples/smb-session/dist/main.js', import.meta.url));
/** The lab's folders are closed to all but root, so on sysvol Samba refuses other users. */
const admin = USERS.administrator;
const [NEGOTIATE, SESSION_SETUP, TREE_CONNECT, QUERY_DIRECTORY] = [0, 1, 3, 14];
/** In a message with its 4 bytes of length. */
const At = { status: 12, command: 16, flags: 20, signature: 52, body: 68 };

function run(file, args, env, input = '') {
  return new Promise((resolve) => {
    const options = { env: { ...process.env, SMB_PASSWORD: '', ...env }, timeout: 20_000 };
    const child = execFile(file, args, options, (_error, stdout, stderr) =>
      resolve({ code: child.exitCode, stdout, stderr }),
    );
    child.stdin.on('error', () => {}).end(input);
  });
}

const list = (location, { name, password } = admin) =>
  run(process.execPath, [MAIN, location, `CORP\\${name}`], { SMB_PASSWORD: password });
const failed = (message, code = 1) => ({ code, stdout: '', stderr: expect.stringMatching(message) });

/** A relay to the controller. The callbacks may change each whole message in place. */
async function relayedSysvol(onReply, onRequest = (_message) => {}) {
  const forward = (from, to, change) => {
    let unread = Buffer.alloc(0);
    from.on('error', () => {}).on('close', () => to.end());
    from.on('data', (chunk) => {
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= 4 && unread.length >= 4 + unread.readUInt32BE()) {
        const message = unread.subarray(0, 4 + unread.readUInt32BE());
        unread = unread.subarray(message.length);
        change(message);
        to.write(message);
      }
    });
  };
  const server = createServer((near) => {
    const far = connect(445, DC1.address);
    forward(near, far, onRequest);
    forward(far, near, onReply);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `//127.0.0.1:${server.address().port}/sysvol`;
}

const onSuccessOf = (command, change) => (message) => {
  if (message.readUInt16LE(At.command) === command && message.readUInt32LE(At.status) === 0) change(message);
};
const flip = (at) => (message) => message.writeUInt8(message[at] ^ 1, at);
const unsign = (message) =>
  message.fill(0, At.signature, At.body).writeUInt8(message[At.flags] & ~8, At.flags);

test.each(['', 'corp.test', 'corp.test/Policies/{31B2F340-016D-11D2-945F-00C04FB984F9}'])(
  'sysvol/%s is listed as smbclient lists it',
  async (folder) => {
    const args = [
      `//${DC1.host}/sysvol`,
      '-s',
      '/dev/null',
      '-U',
      'CORP\\Administrator',
      '-D',
      folder || '/',
      '-c',
      'ls',
    ];
    const theirs = await run('smbclient', args, { PASSWD: admin.password });
    const expected = [...theirs.stdout.matchAll(/^ {2}(\S+) +([A-Z]*) +\d+ {2}\w{3} /gm)]
      .filter(([, name]) => !/^\.\.?$/.test(name))
      .map(([, name, attributes]) => name + (attributes.includes('D') ? '/' : ''));
    expect(expected).not.toEqual([]);
    const ours = await list(`//${DC1.host}/sysvol/${folder}`);
    expect(ours).toMatchObject({ code: 0, stderr: '' });
    expect(ours.stdout.trim().split('\n').sort()).toEqual(expected.sort());
  },
);

test('it logs on by Kerberos, and signs with the key of that logon', async () => {
  const args = [MAIN, '--kerberos', `//${DC1.host}/sysvol`, `${admin.name}@${DOMAIN.dnsName}`];
  expect(await run(process.execPath, args, { SMB_PASSWORD: admin.password })).toEqual({
    code: 0,
    stdout: `${DOMAIN.dnsName}/\n`,
    stderr: '',
  });
});

test('the password may come from standard input, and never from an argument', async () => {
  const args = [MAIN, `//${DC1.host}/sysvol`, `${admin.name}@${DOMAIN.dnsName}`];
  expect((await run(process.execPath, args, {}, `${admin.password}\n`)).stdout).toBe(`${DOMAIN.dnsName}/\n`);
  expect(await run(process.execPath, [...args, 'secret'], {})).toEqual(failed(/^usage:/, 2));
});

test('the controller requires signing, and refuses a request without it', async () => {
  let securityMode = 0;
  const location = await relayedSysvol(
    onSuccessOf(NEGOTIATE, (message) => {
      securityMode = message.readUInt16LE(At.body + 2);
    }),
    onSuccessOf(TREE_CONNECT, unsign),
  );
  expect(await list(location)).toEqual(failed(/ACCESS_DENIED|signature|closed/));
  expect(securityMode & 2).toBe(2);
});

test('a wrong password, share, folder or port fails with a message', async () => {
  const user = { ...(await createUser()), password: 'Typo' };
  expect(await list(`//${DC1.host}/sysvol`, user)).toEqual(failed(/STATUS_LOGON_FAILURE/));
  expect(await list(`//${DC1.host}/absent`)).toEqual(failed(/STATUS_BAD_NETWORK_NAME/));
  expect(await list(`//${DC1.host}/sysvol/absent`)).toEqual(failed(/STATUS_OBJECT_NAME_NOT_FOUND/));
  expect(await list(`//${DC1.host}:1/sysvol`)).toEqual(failed(/ECONNREFUSED/));
});

test('a relay that changes nothing does no harm', async () => {
  expect((await list(await relayedSysvol(() => {}))).stdout).toBe(`${DOMAIN.dnsName}/\n`);
});

test.each([
  [
    'a changed name',
    QUERY_DIRECTORY,
    (message) => flip(message.indexOf('corp', 0, 'utf16le'))(message),
    /signature/,
  ],
  ['a listing without its signature', QUERY_DIRECTORY, unsign, /signature/],
  ['a logon with a changed signature', SESSION_SETUP, flip(At.signature), /signature/],
  ['a guest session', SESSION_SETUP, flip(At.body + 2), /guest/],
  ['a length of 16 MiB', NEGOTIATE, flip(0), /too large/],
])('%s is refused, and nothing is printed', async (_what, command, change, message) => {
  expect(await list(await relayedSysvol(onSuccessOf(command, change)))).toEqual(failed(message));
});
