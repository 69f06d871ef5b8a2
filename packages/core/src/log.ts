import { appendFileSync } from 'node:fs';
import { type ByteRange, hexdump } from './bytes/hexdump.js';

export type LogFields = Readonly<Record<string, unknown>>;

/** What an application's logger must have. pino and bunyan loggers fit as they are. */
export interface Logger {
  error(fields: LogFields, message: string): void;
  warn(fields: LogFields, message: string): void;
  info(fields: LogFields, message: string): void;
  debug(fields: LogFields, message: string): void;
}

/** The `log.level` from which each kind of entry is written. */
const THRESHOLD = { error: 1, warn: 1, info: 2, debug: 3, dump: 4 } as const;

/**
 * A logger behind `log.level`. Messages are fixed text: whatever came from a client or a directory goes
 * in the fields, where the logger escapes it.
 */
export class Log implements Logger {
  readonly level: number;
  readonly #logger: Logger;

  constructor(level = 1, logger: Logger = jsonLinesLogger()) {
    this.level = level;
    this.#logger = logger;
  }

  error(fields: LogFields, message: string): void {
    this.#write('error', fields, message);
  }

  warn(fields: LogFields, message: string): void {
    this.#write('warn', fields, message);
  }

  info(fields: LogFields, message: string): void {
    this.#write('info', fields, message);
  }

  debug(fields: LogFields, message: string): void {
    this.#write('debug', fields, message);
  }

  /** A hex dump, at level 4. The caller names the ranges that hold secrets. */
  dump(message: string, bytes: Uint8Array, secrets: readonly ByteRange[] = []): void {
    if (this.level >= THRESHOLD.dump) this.debug({ hexdump: hexdump(bytes, secrets) }, message);
  }

  #write(method: keyof Logger, fields: LogFields, message: string): void {
    if (this.level < THRESHOLD[method]) return;
    try {
      this.#logger[method](fields, message);
    } catch {
      // A full disk or a broken logger must not change the outcome of a logon.
    }
  }
}

/**
 * One JSON object a line, appended to `path`. Without one, or while it cannot be written, the lines go to
 * standard error. Holds no file open.
 */
export function jsonLinesLogger(path?: string): Logger {
  let failing = false;
  const append = (file: string, line: string) => {
    try {
      appendFileSync(file, line, { mode: 0o600 });
      failing = false;
    } catch (err) {
      const notice = 'log.path cannot be written: the log goes to standard error until it can';
      if (!failing) process.stderr.write(format('error', { path, err }, notice));
      process.stderr.write(line);
      failing = true;
    }
  };
  const writer = (level: string) => (fields: LogFields, msg: string) => {
    const line = format(level, fields, msg);
    if (path === undefined) process.stderr.write(line);
    else append(path, line);
  };
  return { error: writer('error'), warn: writer('warn'), info: writer('info'), debug: writer('debug') };
}

function format(level: string, fields: LogFields, msg: string): string {
  const entry = { time: new Date().toISOString(), level, name: 'secprov', msg, ...fields };
  return `${JSON.stringify(entry, printable)}\n`;
}

function printable(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return value.toString();
  if (!(value instanceof Error)) return value;
  return { message: value.message, code: 'code' in value ? value.code : undefined, cause: value.cause };
}
