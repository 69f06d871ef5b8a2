import { ConfigurationError, SecurityProviderError } from '@secprov/core';
import { accounts } from './accounts.js';
import { check } from './check/check.js';
import { type Command, Exit, Failure, messageOf, misuse, type Surroundings } from './command.js';
import { decode } from './decode-command.js';
import { encrypt } from './encrypt.js';
import { rotate } from './rotate/rotate.js';
import { serve } from './serve.js';
import { setup } from './setup/setup.js';

const COMMANDS: ReadonlyMap<string, Command> = new Map(
  Object.entries({ setup, check, rotate, decode, encrypt, accounts, serve }),
);

const CONTROLS = /(?!\n)[\p{Cc}\p{Bidi_Control}]/gu;

const OVERVIEW = `Usage: secprov COMMAND [ARGUMENTS]

${[...COMMANDS].map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`).join('\n')}`;

const FOOTER = `Every command takes --help, and --json to print one JSON object.
Passwords come from a prompt, the first line of standard input, or --password-file.
Exit codes: 0 done, 1 failed, 2 wrong usage, 3 no server answered, 130 interrupted.`;

/** Runs `secprov` with these arguments, and returns its exit code. */
export async function runCommand(args: readonly string[], surroundings: Surroundings): Promise<number> {
  const { stdout, stderr } = surroundings;
  const json = args.includes('--json');
  const isHelp = (arg: string) => arg === '--help' || arg === '-h';
  const wantsHelp = args.some(isHelp) || args[0] === 'help';
  const [name = '', ...rest] = args
    .slice(args[0] === 'help' ? 1 : 0)
    .filter((arg) => arg !== '--json' && !isHelp(arg));
  const command = COMMANDS.get(name);
  const say = (line: string) => void (json || stdout.write(`${printable(line)}\n`));
  const answer = (value: object) => void (json && stdout.write(`${printableJson(value)}\n`));
  try {
    if (wantsHelp) {
      const help = `${command?.help ?? OVERVIEW}\n\n${FOOTER}`;
      say(help);
      answer({ ok: true, help });
      return Exit.ok;
    }
    if (!command) throw misuse(`Expected a command: ${[...COMMANDS.keys()].join(', ')}`);
    const outcome = await command.run(rest, { ...surroundings, say });
    answer({ ok: true, ...outcome });
    return outcome.ok === false ? Exit.failed : Exit.ok;
  } catch (error) {
    const message = messageOf(error);
    const remedy = error instanceof Failure ? error.remedy : undefined;
    const code = error instanceof SecurityProviderError ? error.code : undefined;
    const problems = error instanceof ConfigurationError ? error.problems : undefined;
    answer({ ok: false, error: { message, remedy, code, problems } });
    if (!json) stderr.write(printable(`secprov: ${message}\n${remedy ? `${remedy}\n` : ''}`));
    if (error instanceof Failure) return error.exit;
    return code === 'STATUS_AUTHORITY_UNAVAILABLE' ? Exit.unavailable : Exit.failed;
  }
}

/** JSON.stringify leaves the C1 and bidirectional controls as they are. */
function printableJson(value: object): string {
  const escaped = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, undefined, 2).replace(CONTROLS, escaped);
}

/** Text from a server or a token must not steer the terminal. */
function printable(text: string): string {
  return text.replace(CONTROLS, '\uFFFD');
}
