import { randomBytes } from 'node:crypto';
import { connect } from 'node:net';
import { SecurityProviderError, type Sid } from '@secprov/core';
import { lookupNames, lookupSids, MAX_BATCH } from './lsa/lookup.js';
import { enumerateDomainTrusts, TrustFlag } from './netlogon/domain-trusts.js';
import { logonError, NtStatus, unexpectedStatus } from './netlogon/nt-status.js';
import { checkLogonRequest, controlLogon, isWholeText, MAX_NAME, samLogon } from './netlogon/sam-logon.js';
import { ControllerPool } from './pool/controller-pool.js';
import type { Settings } from './pool/secure-channel.js';
import { LSA, NETLOGON, type Operation, type Reply } from './rpc/operation.js';
import { isFailure } from './rpc/rpc-failure.js';
import type { DomainTrust, LogonInfo, LogonRequest, NetlogonOptions, TranslatedName } from './types.js';

/** EPT_S_CANT_PERFORM_OP, the fault with which Samba says that a trusted domain has no such name. */
const NOT_IN_TRUST = 0x6d8;

/**
 * A domain's controllers, reached over the secure channel of a computer account. No I/O until first use.
 *
 * Logons and look-ups wait in separate queues. A call that a trusted domain must answer takes that domain's
 * name as `lane`: each lane has its own queue and `maxConnections`, so one that hangs holds up no other.
 */
export class NetlogonClient {
  readonly #pool: ControllerPool;
  readonly #sealing: boolean;
  readonly #allowComputers: boolean;

  constructor(options: NetlogonOptions) {
    const settings: Settings = {
      ...options,
      passwordHash: Uint8Array.from(options.passwordHash),
      otherPasswordHash: options.otherPasswordHash && Uint8Array.from(options.otherPasswordHash),
      sealing: options.sealing ?? true,
      timeout: options.timeout ?? 5000,
      maxConnections: options.maxConnections ?? 8,
      now: options.now ?? Date.now,
      randomBytes: options.randomBytes ?? randomBytes,
      connect: options.connect ?? connect,
    };
    checkSettings(settings);
    this.#allowComputers = options.allowComputers === true;
    this.#sealing = settings.sealing;
    this.#pool = new ControllerPool(settings);
  }

  /** Has a controller validate an NTLMv2 response. It accepts the same one again: replay defence is the caller's. */
  async logon(request: LogonRequest, lane?: string): Promise<LogonInfo> {
    checkLogonRequest(request);
    // [MS-APDS] 3.1.5.2: at the validation level that is asked for, only sealing hides the session key.
    if (!this.#sealing) {
      throw new SecurityProviderError(
        'STATUS_INVALID_CONFIGURATION',
        "A logon needs a sealed channel, which hides the user's session key: set netlogon.useSealing to true",
      );
    }
    const { status, value } = await this.#pool.run({
      syntax: NETLOGON,
      operation: (peers) => samLogon(peers, request, this.#allowComputers),
      control: controlLogon,
      repeatable: false,
      lane: lane && `logons ${lane}`,
    });
    if (status === NtStatus.success && value.authoritative && value.info) return value.info;
    throw logonError(status, value.authoritative);
  }

  /** The computer account's domain, the rest of its forest, and the domains that it trusts directly. */
  async getDomains(): Promise<readonly DomainTrust[]> {
    const flags = TrustFlag.primary | TrustFlag.inForest | TrustFlag.directOutbound;
    const { status, value } = await this.#pool.run({
      syntax: NETLOGON,
      operation: (peers) => enumerateDomainTrusts(peers, flags),
      repeatable: true,
    });
    if (status !== 0) throw unexpectedStatus('a request for its domains', status);
    return value;
  }

  /** Takes `alice`, `CORP\alice` or `alice@corp.test`. Each answer is spelt as the directory spells it. */
  async lookupNames(names: readonly string[], lane = ''): Promise<(TranslatedName | undefined)[]> {
    const asked = [...new Set(names)].filter(mayBeAccountName);
    const answers = await this.#translate(asked, lookupNames, lane);
    const spelt = await this.lookupSids(
      answers.flatMap((answer) => (answer ? [answer.sid] : [])),
      lane,
    );
    const bySid = new Map(spelt.map((entry) => [entry?.sid.toString(), entry]));
    const byName = new Map(asked.map((name, index) => [name, answers[index]]));
    return names.map((name) => {
      const answer = byName.get(name);
      if (!answer) return undefined;
      return bySid.get(answer.sid.toString()) ?? { ...answer, name: name.slice(name.indexOf('\\') + 1) };
    });
  }

  lookupSids(sids: readonly Sid[], lane = ''): Promise<(TranslatedName | undefined)[]> {
    return this.#translate(sids, lookupSids, lane);
  }

  /** Ends every connection and wait. Calls in flight, and later ones, fail. */
  close(): Promise<void> {
    return this.#pool.close();
  }

  async #translate<In, Out>(
    inputs: readonly In[],
    lookup: (batch: readonly In[]) => Operation<(Out | undefined)[]>,
    lane: string,
  ): Promise<(Out | undefined)[]> {
    const outputs: (Out | undefined)[] = [];
    for (let start = 0; start < inputs.length; start += MAX_BATCH) {
      const batch = inputs.slice(start, start + MAX_BATCH);
      const { status, value } = await this.#lookUp(() => lookup(batch), lane, typeof batch[0] === 'string');
      const mapped = status === NtStatus.success || status === NtStatus.someNotMapped;
      if (mapped && value.length === batch.length) outputs.push(...value);
      else if (status === NtStatus.noneMapped) outputs.push(...batch.map(() => undefined));
      else if (status !== NtStatus.noSuchUser) throw unexpectedStatus('a name look-up', status);
      // Samba fails a whole batch for one principal name with a suffix that it does not know.
      else if (batch.length === 1) outputs.push(undefined);
      else {
        const half = batch.length >> 1;
        outputs.push(...(await this.#translate(batch.slice(0, half), lookup, lane)));
        outputs.push(...(await this.#translate(batch.slice(half), lookup, lane)));
      }
    }
    return outputs;
  }

  async #lookUp<Out>(
    operation: () => Operation<Out[]>,
    lane: string,
    byName: boolean,
  ): Promise<Reply<Out[]>> {
    try {
      return await this.#pool.run({ syntax: LSA, operation, repeatable: true, lane: `look-ups ${lane}` });
    } catch (error) {
      const cause = error instanceof SecurityProviderError ? error.cause : undefined;
      // A fault is not signed. A name that is missing fails a rule, but a SID without a name could lift one.
      if (!byName || !isFailure(cause, 'fault') || cause.rpcStatus !== NOT_IN_TRUST) throw error;
      return { status: NtStatus.noSuchUser, value: [] };
    }
  }
}

/** A controller would map an empty account name to a domain. */
function mayBeAccountName(name: string): boolean {
  return name !== '' && !name.endsWith('\\') && name.length <= MAX_NAME && isWholeText(name);
}

function checkSettings({ computerName, domainName, passwordHash, timeout, maxConnections }: Settings): void {
  const refuse = (message: string) => new SecurityProviderError('STATUS_INVALID_CONFIGURATION', message);
  // RFC 1035 3.1: the bind carries both names as DNS labels.
  const isLabel = (text: string) => text !== '' && Buffer.byteLength(text) < 64 && isWholeText(text);
  if (!isLabel(computerName) || !domainName.replace(/\.$/, '').split('.').every(isLabel)) {
    throw refuse('service.acctname must name a computer account and its domain, such as WEB1$@corp.test');
  }
  if (passwordHash.length !== 16) throw refuse('The NT hash of service.password must have 16 bytes');
  if (!(timeout >= 1 && timeout < 2 ** 30)) throw refuse('timeout must be a positive number of milliseconds');
  if (!Number.isInteger(maxConnections) || maxConnections < 1)
    throw refuse('maxConnections must be 1 or more');
}
