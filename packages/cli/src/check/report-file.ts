import { existsSync, readFileSync, statSync } from 'node:fs';
import { release } from 'node:os';
import { Failure } from '../command.js';
import { replaceFile } from '../files/durable-file.js';
import type { Report } from './report.js';

const OPENING = '{\n  "report": "secprov check",';

/** A slip such as `--report sso.properties` must not cost the password. */
export function refuseOtherFile(file: string): void {
  if (!existsSync(file)) return;
  const found = statSync(file);
  if (found.isFile() && (found.size === 0 || readFileSync(file, 'utf8').startsWith(OPENING))) return;
  throw new Failure(`${file} already exists, and is not a report`, 'Choose another name for --report.');
}

/** It has the steps' messages, which hold no secret, and takes nothing else from the property file. */
export function writeReport(file: string, { steps, controllers }: Report): void {
  const content = {
    report: 'secprov check',
    time: new Date().toISOString(),
    versions: {
      secprov: ownVersion(),
      node: process.versions.node,
      openssl: process.versions.openssl,
      system: `${process.platform} ${release()} ${process.arch}`,
    },
    ok: steps.every(({ status }) => status !== 'failed'),
    steps,
    controllers: controllers.map(({ host, address, info }) => ({
      host,
      address,
      answered: info !== undefined,
      ...info,
      flags: info && `0x${info.flags.toString(16).padStart(8, '0')}`,
    })),
  };
  replaceFile(file, `${JSON.stringify(content, undefined, 2)}\n`, { mode: 0o600 });
}

/** This file is at one depth in `secprov`, and at another in `@secprov/cli`. */
function ownVersion(): string | undefined {
  for (let depth = 1; depth <= 6; depth++) {
    const manifest = new URL(`${'../'.repeat(depth)}package.json`, import.meta.url);
    if (!existsSync(manifest)) continue;
    const { version } = JSON.parse(readFileSync(manifest, 'utf8')) as { version?: string };
    if (version) return version;
  }
  return undefined;
}
