import { SecurityProviderError } from '../errors.js';

const invalid = (message: string) => new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message);

/**
 * An account's Kerberos keys, which an initiator can use in place of its password.
 *
 * @example
 * const client = new SpnegoSecurityProvider().fork({
 *   credential: new KeytabCredential('svc@corp.test', 'svc.keytab'),
 *   targetName: 'HTTP/app.corp.test',
 * });
 */
export class KeytabCredential {
  /** `svc@corp.test`, `CORP\svc`, or a name that the keytab has, such as `WEB1$`. */
  readonly name: string;
  readonly #keytab: string | Uint8Array;

  /** `keytab` is the path of a file, which is read again when it changes, or the bytes of one. */
  constructor(name: string, keytab: string | Uint8Array) {
    if (!(keytab instanceof Uint8Array) && (typeof keytab !== 'string' || keytab === '')) {
      throw invalid("A keytab is given as a file's path, or as its bytes");
    }
    this.name = name;
    this.#keytab = typeof keytab === 'string' ? keytab : Uint8Array.from(keytab);
  }

  /** The path, or a copy of the bytes, which are a secret. */
  getKeytab(): string | Uint8Array {
    return this.#keytab.slice();
  }
}

/**
 * The Kerberos tickets that `kinit` has left in a file. It is read again when it changes.
 *
 * @example
 * const client = new SpnegoSecurityProvider().fork({
 *   credential: new CacheCredential(),
 *   targetName: 'HTTP/app.corp.test',
 * });
 */
export class CacheCredential {
  /** Undefined for the file that `KRB5CCNAME` names, or else `/tmp/krb5cc_UID`. */
  readonly path: string | undefined;

  constructor(path?: string) {
    if (path !== undefined && (typeof path !== 'string' || path === '')) {
      throw invalid("A credential cache is given as a file's path");
    }
    this.path = path;
  }
}
