import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import {
  ConfigurationError,
  type ConfigurationProblem,
  foldName,
  parseBoolean,
  readPropertyFile,
  Sid,
} from '@secprov/core';
import { readGroups } from './group-list.js';
import { GROUPS, type ListedAccounts, type LocalAccount } from './local-authority.js';

const VERSION = '1';
const MAX_DIGESTED_BYTES = 16 * 1024 * 1024;
const NAME = /^[^\\/@=,\p{Cc}]+$/u;

/** Each field's reader returns the part of the account that it gives, or what was expected. */
const FIELDS = new Map<string, (value: string) => Partial<LocalAccount> | string>([
  ['password', (password) => ({ password })],
  ['nthash', (ntHash) => (/^[\da-f]{32}$/i.test(ntHash) ? { ntHash } : 'must be 32 hex digits')],
  ['sid', (sid) => (Sid.tryParse(sid) ? { sid: Sid.parse(sid).toString() } : 'must be a SID')],
  [
    'disabled',
    (text) => {
      const disabled = parseBoolean(text);
      return disabled === undefined ? 'must be true or false' : { disabled };
    },
  ],
  ['groups', readGroups],
]);

interface Reading {
  readonly digest: string | undefined;
  readonly size: number;
  readonly accounts: ListedAccounts;
}

/**
 * Reads `accounts.path`: a property file of `version = 1` and `NAME.FIELD = value` lines. `readings` has the
 * last good reading of each file, which serves for as long as the file is the same.
 */
export function readAccountsFile(file: string, readings?: Map<string, unknown>): ListedAccounts {
  const last = readings?.get(file) as Reading | undefined;
  const digest = readings && digestOf(file);
  if (last && digest !== undefined && digest === last.digest) return last.accounts;
  const { size, accounts } = parse(file);
  // Far more likely a write in progress than a wish to refuse everybody.
  if (size === 0 && last?.size) throw new ConfigurationError([{ file, message: 'has no accounts' }]);
  // A file that changed while it was read is read again next time.
  readings?.set(file, { digest: digest === digestOf(file) ? digest : undefined, size, accounts });
  return accounts;
}

/** Of all that a reading depends on. The reader reports a file that cannot be had. */
function digestOf(file: string): string | undefined {
  try {
    const stats = statSync(file);
    if (!stats.isFile() || stats.size > MAX_DIGESTED_BYTES) return undefined;
    return createHash('sha256').update(JSON.stringify(process.env)).update(readFileSync(file)).digest('hex');
  } catch {
    return undefined;
  }
}

/** An empty field is one that is not set, unless that could drop a restriction that was meant. */
function emptyFault(field: string, unwritten: boolean | undefined): string | undefined {
  if (field === 'disabled') return 'needs a value: true or false';
  return field === 'groups' && unwritten ? 'has no value, or its variable is empty' : undefined;
}

function parse(file: string): Omit<Reading, 'digest'> {
  const accounts = new Map<string, LocalAccount & { readonly line: number }>();
  const problems: ConfigurationProblem[] = [];
  const seen = new Set<string>();
  for (const entry of readPropertyFile(file, { problems })) {
    const { key, value, line, fault, secretFault, emptied, unseparated } = entry;
    const dot = key.lastIndexOf('.');
    const [name, field] = [key.slice(0, Math.max(dot, 0)), key.slice(dot + 1).toLowerCase()];
    const unusable =
      fault ??
      (field === 'password' ? secretFault : undefined) ??
      (value === '' || emptied ? emptyFault(field, emptied || unseparated) : undefined);
    const read = FIELDS.get(field);
    if (key.toLowerCase() === 'version') {
      if (value !== VERSION && value !== '')
        problems.push({ file, line, key, message: `must be ${VERSION}` });
    } else if (!read || !NAME.test(name)) {
      // The key is not quoted: it may be a password.
      const message = `expected NAME.FIELD = value, where FIELD is one of ${[...FIELDS.keys()].join(', ')}`;
      problems.push({ file, line, message });
    } else if (value !== '' || unusable) {
      const folded = foldName(name);
      const part = seen.has(`${folded}.${field}`) ? 'is set twice' : (unusable ?? read(value));
      seen.add(`${folded}.${field}`);
      if (typeof part === 'string') problems.push({ file, line, key, message: part });
      else accounts.set(folded, Object.assign(accounts.get(folded) ?? { name, line }, part));
    }
  }
  for (const [folded, { name, line }] of accounts) {
    if (seen.has(`${folded}.password`) !== seen.has(`${folded}.nthash`)) continue;
    problems.push({ file, line, message: `needs exactly one of ${name}.password and ${name}.nthash` });
  }
  if (problems.length > 0) throw new ConfigurationError(problems);
  const written = new Set([...accounts.values()].flatMap((account) => account.groups ?? []));
  const groups = new Set([...written].map(foldName));
  return {
    size: accounts.size,
    accounts: {
      findAccount: (name) => accounts.get(foldName(name)),
      [GROUPS]: groups,
      hasGroup: (name) => groups.has(foldName(name)),
    },
  };
}
