import { SecurityProviderError } from '../errors.js';

const MAX_NAME = 1024;
const MAX_PASSWORD = 1024;

/** What `authenticate` takes. Secrets show neither under `console.log` nor in JSON. */
export type Credential = PasswordCredential | NtHashCredential | NtlmResponse;

/**
 * A user's name and password: to be checked by `authenticate`, or to log on with as a client. The password
 * shows neither under `console.log` nor in JSON.
 *
 * @example
 * const credential = new PasswordCredential('CORP\\alice', 'a password');
 * const account = await createProvider('sso.properties').fork().authenticate(credential);
 */
export class PasswordCredential {
  /** `alice`, `CORP\alice` or `alice@corp.test`. */
  readonly name: string;
  readonly #password: string;

  constructor(name: string, password: string) {
    this.name = name;
    this.#password = password;
  }

  getPassword(): string {
    return this.#password;
  }
}

/**
 * The MD4 hash of a password, which NTLM can use in its place.
 *
 * @example
 * const credential = new NtHashCredential('CORP\\alice', ntHash('a password'));
 */
export class NtHashCredential {
  readonly name: string;
  readonly #hash: Uint8Array;

  /** `hash` is 16 bytes, or 32 hex digits. */
  constructor(name: string, hash: Uint8Array | string) {
    this.name = name;
    this.#hash = Uint8Array.from(typeof hash === 'string' ? Buffer.from(hash, 'hex') : hash);
    if (this.#hash.length !== 16 || (typeof hash === 'string' && hash.length !== 32)) {
      throw new SecurityProviderError(
        'STATUS_INVALID_CREDENTIALS',
        'An NT hash is 16 bytes, or 32 hex digits',
      );
    }
  }

  getHash(): Uint8Array {
    return this.#hash.slice();
  }
}

/** The challenge, and what the client answered. */
export interface NtlmResponseInit {
  /** The user and the domain exactly as the client sent them: both are part of its proof. */
  readonly user: string;
  /** The domain exactly as the client sent it. */
  readonly domain?: string | undefined;
  /** The name that the client gave for its computer. */
  readonly workstation?: string | undefined;
  /** The eight bytes that the server sent. The caller makes sure that they are used once. */
  readonly challenge: Uint8Array;
  /** The client's NTLMv2 answer. */
  readonly ntResponse: Uint8Array;
  /** The target information that the server sent with the challenge. */
  readonly targetInformation?: Uint8Array | undefined;
}

/**
 * A client's NTLMv2 answer to a challenge.
 *
 * @example
 * // For a protocol that carries the challenge and the answer itself. Never use a challenge twice.
 * const check = (provider: SecurityProvider, challenge: Uint8Array, ntResponse: Uint8Array) =>
 *   provider.fork().authenticate(new NtlmResponse({ user: 'alice', domain: 'CORP', challenge, ntResponse }));
 */
export class NtlmResponse {
  /** `CORP\alice`, or the user alone where the client sent no domain. */
  readonly name: string;
  readonly user: string;
  readonly domain: string;
  readonly workstation: string;
  readonly challenge: Uint8Array;
  /** In the token loop: the AV pairs that the server sent with the challenge, [MS-NLMP] 2.2.2.1. */
  readonly targetInformation: Uint8Array | undefined;
  readonly #ntResponse: Uint8Array;

  constructor(init: NtlmResponseInit) {
    this.user = init.user;
    this.domain = init.domain ?? '';
    this.name = this.domain === '' ? this.user : `${this.domain}\\${this.user}`;
    this.workstation = init.workstation ?? '';
    this.challenge = init.challenge;
    this.targetInformation = init.targetInformation;
    this.#ntResponse = init.ntResponse;
  }

  /** A secret: the password can be guessed from it offline. */
  getNtResponse(): Uint8Array {
    return this.#ntResponse;
  }
}

/** Refuses what no authority should be asked about. Values from a request body can be of any type. */
export function checkCredential(credential: Credential): void {
  const refuse = (message: string) => new SecurityProviderError('STATUS_INVALID_CREDENTIALS', message);
  const kinds = [PasswordCredential, NtHashCredential, NtlmResponse];
  if (!kinds.some((kind) => credential instanceof kind)) throw refuse('This is not a credential');
  if (!isText(credential.name, MAX_NAME) || /\p{Cc}/u.test(credential.name)) {
    throw refuse('The name is empty, too long, or not plain text');
  }
  if (credential instanceof PasswordCredential && !isText(credential.getPassword(), MAX_PASSWORD)) {
    throw refuse('The password is empty, too long, or not text');
  }
  if (credential instanceof NtlmResponse && !isWellTyped(credential)) {
    throw refuse('An NTLM response has strings for its names, and bytes for its challenge and response');
  }
}

function isWellTyped(response: NtlmResponse): boolean {
  const { user, domain, workstation, challenge } = response;
  return (
    [user, domain, workstation].every((name) => typeof name === 'string') &&
    [challenge, response.getNtResponse()].every((bytes) => bytes instanceof Uint8Array)
  );
}

function isText(value: unknown, limit: number): boolean {
  return typeof value === 'string' && value !== '' && value.length <= limit && !value.includes('\0');
}
