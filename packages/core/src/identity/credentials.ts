import { SecurityProviderError } from '../errors.js';

const MAX_NAME = 1024;
const MAX_PASSWORD = 1024;

/** What `authenticate` takes. Secrets show neither under `console.log` nor in JSON. */
export type Credential = PasswordCredential | NtHashCredential | NtlmResponse;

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

/** The MD4 hash of a password, which NTLM can use in its place. */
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

export interface NtlmResponseInit {
  /** The user and the domain exactly as the client sent them: both are part of its proof. */
  readonly user: string;
  readonly domain?: string | undefined;
  readonly workstation?: string | undefined;
  /** The eight bytes that the server sent. The caller makes sure that they are used once. */
  readonly challenge: Uint8Array;
  readonly ntResponse: Uint8Array;
  /** The target information that the server sent with the challenge. */
  readonly targetInformation?: Uint8Array | undefined;
}

/** A client's NTLMv2 answer to a challenge. */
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
