import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { ConfigurationError, PropertySet, readCertificates, strayCharacters } from '@secprov/core';
import { Exit, Failure, misuse, type Surroundings } from './command.js';

const MAX_INPUT = 1 << 20;

export const PASSWORD_FILE = { 'password-file': { type: 'string' } } as const;

export interface SecretRequest {
  readonly prompt: string;
  readonly file: string | undefined;
  /** Ask twice at a terminal, for a secret that nothing else will check. */
  readonly confirm?: boolean;
}

/** A secret from `file`, else from the terminal without an echo, else from the first line of standard input. */
export async function readSecret(request: SecretRequest, surroundings: Surroundings): Promise<string> {
  const { prompt, file, confirm } = request;
  if (file !== undefined && file !== '-') return readSecretFile('--password', file, surroundings);
  const { stdin } = surroundings;
  const [secret, again = secret] = stdin.isTTY
    ? await ask(confirm ? [prompt, 'Again'] : [prompt], surroundings)
    : (await readInput(stdin, true)).split(/\r?\n/, 1);
  if (!secret) throw misuse(`${prompt}: none was given at a prompt, on standard input or in --password-file`);
  if (again !== secret) throw new Failure('The two entries differ', 'Nothing was changed. Try again.');
  if (!stdin.isTTY) pointOut('the line on standard input', secret, surroundings);
  return secret;
}

/** Reads it as `key.file` is read: in any encoding, and without its last line end. */
export function readSecretFile(option: string, file: string, surroundings: Surroundings): string {
  try {
    const secret = String(PropertySet.from({ 'secret.file': file }).get('secret') ?? '');
    pointOut(`the text of ${option}-file`, secret, surroundings);
    return secret;
  } catch (error) {
    if (!(error instanceof ConfigurationError)) throw error;
    throw new Failure(error.problems.map(({ message }) => `${option}-file ${message}`).join('\n'));
  }
}

function pointOut(source: string, secret: string, { stderr }: Surroundings): void {
  const stray = strayCharacters(secret);
  if (stray) stderr.write(`Warning: ${source} ${stray}. All of it is taken as the secret.\n`);
}

/** The value of `--ca`, once the file is known to hold certificates. */
export function checkedCa(file: string | undefined): string | undefined {
  try {
    if (file) readCertificates(file);
    return file;
  } catch (error) {
    throw new Failure(`--ca ${(error as Error).message}`);
  }
}

export async function readInput(stdin: NodeJS.ReadStream, oneLine = false): Promise<string> {
  let text = '';
  for await (const chunk of stdin.setEncoding('utf8')) {
    text += chunk;
    if (text.length > MAX_INPUT) throw new Failure(`Standard input has more than ${MAX_INPUT} characters`);
    if (oneLine && text.includes('\n')) break;
  }
  return text.replace(/^\uFEFF/, '');
}

async function ask(prompts: readonly string[], { stdin, stderr }: Surroundings): Promise<string[]> {
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: stdin, output, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  const answers: string[] = [];
  try {
    for (const prompt of prompts) {
      stderr.write(`${prompt}: `);
      const { done, value } = await lines.next();
      stderr.write('\n');
      if (done) throw new Failure('Interrupted', undefined, Exit.interrupted);
      answers.push(value);
    }
    return answers;
  } finally {
    terminal.close();
  }
}
