import { type ParseArgsConfig, parseArgs } from 'node:util';
import type { ProviderRegistry } from '@secprov/core';

/** What the command takes from its process. */
export interface Surroundings {
  readonly registry: ProviderRegistry;
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly stdin: NodeJS.ReadStream;
  readonly stdout: NodeJS.WritableStream;
  readonly stderr: NodeJS.WritableStream;
}

export interface Context extends Surroundings {
  /** Prints a line for people. With `--json` it prints nothing. */
  say(line: string): void;
}

/** What `--json` prints. `ok` is true unless it says otherwise. */
export type Outcome = { readonly ok?: boolean } & Readonly<Record<string, unknown>>;

export interface Command {
  readonly summary: string;
  readonly help: string;
  run(args: string[], context: Context): Promise<Outcome>;
}

export const Exit = { ok: 0, failed: 1, usage: 2, unavailable: 3, interrupted: 130 } as const;

/** An expected failure: its cause, and what to do about it. */
export class Failure extends Error {
  readonly remedy: string | undefined;
  readonly exit: number;

  constructor(message: string, remedy?: string, exit: number = Exit.failed) {
    super(message);
    this.remedy = remedy;
    this.exit = exit;
  }
}

export function misuse(message: string): Failure {
  return new Failure(message, 'Add --help to see the usage.', Exit.usage);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<T extends Options> = ReturnType<typeof parseArgs<{ options: T; allowPositionals: true }>>;

/** No message quotes a value: it may be a password that was typed in the wrong place. */
export function readArguments<const T extends Options>(args: string[], options: T, most: number): Parsed<T> {
  let parsed: Parsed<T>;
  try {
    parsed = parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const [sentence = ''] = messageOf(error).split(/\.\s/);
    const hint = args.some((arg) => /^(?:--password(?:=|$)|-p)/.test(arg))
      ? ': passwords are never taken from arguments'
      : '';
    throw misuse(sentence + hint);
  }
  if (parsed.positionals.length > most) throw misuse('Too many arguments');
  return parsed;
}

export function required(value: string | undefined, name: string): string {
  if (!value) throw misuse(`${name} is missing`);
  return value;
}

/** The items of an option that may be repeated, and may have commas. */
export function listOf(values: readonly string[] = []): string[] {
  return [...new Set(values.flatMap((value) => value.split(',')).map((item) => item.trim()))].filter(Boolean);
}
