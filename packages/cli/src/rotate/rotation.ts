import { existsSync, readFileSync, rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { constantTimeEqual, parseName } from '@secprov/core';
import type { LdapSecurityProvider } from '@secprov/ldap';
import { Exit, Failure, messageOf } from '../command.js';
import { ReadOnlyFailure } from '../domain/controllers.js';
import {
  type Access,
  bindDirectory,
  isRefusedWrite,
  RefusedLogon,
  Result,
  resultOf,
} from '../domain/directory.js';
import { randomSecret } from '../domain/random-secret.js';
import { tryChannel } from '../domain/secure-channel.js';
import type { Server } from '../domain/servers.js';
import { replaceFile } from '../files/durable-file.js';
import type { Journal } from './journal.js';
import type { PasswordStore } from './password-store.js';

export interface Rotation {
  /** The computer account, with the password that the property file has. */
  readonly account: Access;
  readonly admin: Access | undefined;
  readonly servers: readonly Server[];
  readonly stores: readonly PasswordStore[];
  readonly journal: Journal;
  /** Milliseconds for a running application to read the file. */
  readonly wait: number;
}

/** Changes the password, or finishes the change that was interrupted. Returns whether it was the latter. */
export async function rotatePassword(rotation: Rotation): Promise<boolean> {
  const { account, admin, servers, stores, journal } = rotation;
  // An interrupted change keeps its password, so it does no harm if it still arrives, or has not replicated.
  const earlier = journal.read();
  const password = earlier ?? randomSecret();
  if (!earlier || !(await isHeld(rotation, earlier))) {
    const directory = await bindDirectory(servers, admin ?? account).catch((error: unknown) => {
      if (admin || !(error instanceof RefusedLogon) || error.reasonCode) throw error;
      throw new Failure(
        error.message,
        'Run `secprov check`. If the password is lost, reset it with --admin NAME.',
      );
    });
    await change(rotation, directory, password, earlier !== undefined).finally(() => directory.close());
  }
  for (const store of stores) {
    if (isSame(store.current, password)) continue;
    store.setPrevious(store.current);
  }
  for (const store of stores) store.setPassword(password);
  journal.remove();
  return earlier !== undefined;
}

export function isSame(a: string, b: string): boolean {
  return constantTimeEqual(Buffer.from(a), Buffer.from(b));
}

async function change(
  rotation: Rotation,
  directory: LdapSecurityProvider,
  password: string,
  resumed: boolean,
) {
  const { account, admin, stores, journal, wait } = rotation;
  const { name } = parseName(account.name);
  const restore = snapshot(stores.flatMap((store) => store.files()));
  const undo = () => {
    if (resumed) return;
    restore();
    journal.remove();
  };
  for (const store of stores) store.rehearse();
  if (!resumed) journal.write(password);
  try {
    // Both ways round, so that a file which cannot take the old password is found before the change.
    for (const store of stores) store.setPrevious(store.current);
    // An application that has both passwords accepts tickets under either, whenever the domain changes over.
    for (const store of stores) store.setPrevious(password);
  } catch (error) {
    undo();
    throw error;
  }
  await sleep(wait);
  try {
    await (admin
      ? directory.setPassword(name, password)
      : directory.changePassword(name, account.password, password));
  } catch (error) {
    const message = `The password of ${name} could not be changed: ${messageOf(error)}`;
    if (!isRefusedWrite(error)) {
      throw new Failure(
        message,
        `The domain may hold the one in ${journal.path}. Run this again.`,
        Exit.unavailable,
      );
    }
    // Another rotation of this file may have got there first, and its work must not be undone.
    if (await isHeld(rotation, password).catch(() => false)) return;
    undo();
    if (resultOf(error) === Result.referral) throw new ReadOnlyFailure('The controller that answered');
    const ownRemedy =
      resultOf(error) === Result.constraintViolation
        ? "The domain's minimum password age may not have passed: wait, or reset it with --admin NAME."
        : 'The account may not change its own password: reset it with --admin NAME.';
    const remedy = admin ? `Check that ${admin.name} may reset this account's password.` : ownRemedy;
    throw new Failure(message, `The old password still holds. ${remedy}`);
  }
}

/** Whether any controller takes it. Throws if none answers. */
async function isHeld({ servers, account }: Rotation, password: string): Promise<boolean> {
  const errors: unknown[] = [];
  for (const server of servers) {
    const answer = await tryChannel(server, { ...account, password }).catch((error: unknown) =>
      errors.push(error),
    );
    if (answer === 'open') return true;
  }
  if (errors.length === servers.length) throw errors[0];
  return false;
}

/** Returns what puts the files back as they are now. */
function snapshot(files: readonly string[]): () => void {
  const saved = [...new Set(files)].map((file) => ({ file, bytes: existsSync(file) && readFileSync(file) }));
  return () => {
    for (const { file, bytes } of saved) {
      if (!bytes) rmSync(file, { force: true });
      else if (!bytes.equals(readFileSync(file))) replaceFile(file, bytes);
    }
  };
}
