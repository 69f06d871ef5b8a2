import { Oid } from './mechanisms.js';

const { KERBEROS, LEGACY_KERBEROS, USER_TO_USER, IAKERB, NEGOEX, NTLM } = Oid;

const KERBEROS_FORMS = [
  [],
  [LEGACY_KERBEROS, KERBEROS],
  [LEGACY_KERBEROS, KERBEROS, USER_TO_USER],
  [KERBEROS],
  [KERBEROS, LEGACY_KERBEROS],
  [LEGACY_KERBEROS],
];

/**
 * The mechanism lists that Windows, MIT and Heimdal send, and their near relatives. A client's second token
 * names no handshake, so behind a proxy its list may be lost. Its mechListMIC then shows which one it was.
 */
export function* usualLists(): Generator<readonly string[]> {
  for (const form of KERBEROS_FORMS) {
    for (const kerberos of [form, [...form, IAKERB]]) {
      for (const ntlm of [[NTLM], []]) {
        yield [...kerberos, NEGOEX, ...ntlm];
        yield [...kerberos, ...ntlm];
        if (kerberos.length > 0) yield [NEGOEX, ...kerberos, ...ntlm];
      }
    }
  }
}
