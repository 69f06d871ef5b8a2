import { Failure } from '../command.js';
import { AccountControl, type AccountEntry } from '../domain/directory.js';

/** Throws if the account is one that no option lets `setup` take over. */
export function refuseTakeover({ dn, control, classes, spns, system }: AccountEntry): void {
  // A read-only controller has the workstation's bit too.
  const kind = AccountControl.workstation | AccountControl.partialSecrets;
  const isManaged = classes.some((each) => /ManagedServiceAccount$/i.test(each));
  if ((control & kind) !== AccountControl.workstation || isManaged) {
    throw new Failure(
      `${dn} is a user, a controller or a managed service account, and is left alone`,
      'Choose another --account.',
    );
  }
  // A join writes these. An account that was only prepared, or that setup made, has neither.
  if (system || spns.some((spn) => /^(?:RestrictedKrb)?HOST\//i.test(spn))) {
    throw new Failure(
      `${dn} is a computer that has joined the domain, and is left alone: a new password would cut it off`,
      'Choose another --account. If that computer is gone for good, delete its account first.',
    );
  }
}
