import { NtlmSecurityProvider, PasswordCredential, SpnegoSecurityProvider } from 'secprov';
import { Session } from './session.js';
import { Transport } from './transport.js';

const USAGE = `usage: node main.js [--kerberos] //HOST[:PORT]/SHARE[/FOLDER] USER
The password is SMB_PASSWORD, or else the first line piped to standard input.`;
const LOCATION = /^\/\/([^/:]+)(?::(\d+))?\/([^/]+)\/?(.*?)\/?$/;
const MAX_PASSWORD = 1024;

/** Not from a terminal, which would show it. */
async function readPassword(): Promise<string | undefined> {
  if (process.env.SMB_PASSWORD || process.stdin.isTTY) return process.env.SMB_PASSWORD;
  let text = '';
  for await (const chunk of process.stdin.setEncoding('utf8')) {
    text += chunk;
    if (text.includes('\n') || text.length > MAX_PASSWORD) break;
  }
  const [line = ''] = text.split(/\r?\n/);
  return line.length > MAX_PASSWORD ? undefined : line;
}

async function main(args: string[]): Promise<number> {
  const kerberos = args[0] === '--kerberos';
  const [location = '', user, ...extra] = args.slice(kerberos ? 1 : 0);
  const [, host, port = '445', share, folder = ''] = LOCATION.exec(location) ?? [];
  const password = host && user && extra.length === 0 ? await readPassword() : undefined;
  if (!host || !share || !user || !password) {
    console.error(USAGE);
    return 2;
  }
  // SMB signs by itself, and needs only the key.
  const flags = { 'flags.confidentiality': false };
  const options = { credential: new PasswordCredential(user, password), targetName: `cifs/${host}` };
  const provider = kerberos
    ? new SpnegoSecurityProvider({ ...flags, 'spnego.mechanisms': 'kerberos' }, options)
    : new NtlmSecurityProvider(flags, options);
  const session = new Session(new Transport(host, Number(port)));
  try {
    await session.logOn(provider);
    await session.connectShare(host, share);
    for (const { name, isFolder } of await session.list(folder.replaceAll('/', '\\'))) {
      // A name must not be able to drive the terminal.
      console.log(name.replace(/\p{Cc}/gu, '?') + (isFolder ? '/' : ''));
    }
    return 0;
  } finally {
    session.close();
    provider.dispose();
    await provider.close();
  }
}

process.exitCode = await main(process.argv.slice(2)).catch((error: Error & { code?: string }) => {
  console.error(error.message || error.code);
  return 1;
});
