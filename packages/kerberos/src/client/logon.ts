// Gets a ticket-granting ticket with a long-term key.
import { foldName, SecurityProviderError } from '@secprov/core';
import type { Key } from '../crypto/key.js';
import {
  askPreauthentication,
  type Client,
  type Preauthentication,
  requestGrantingTicket,
} from '../kdc/as-exchange.js';
import { isKdcError, KdcCode, KdcError } from '../kdc/kdc-error.js';
import type { KdcRouter } from '../kdc/kdc-router.js';
import { KdcOption, PaType } from '../kdc/requests.js';
import type { KdcTransport } from '../kdc/transport.js';
import { endlessReferrals, MAX_REFERRALS } from './referrals.js';
import type { ServiceTicket } from './service-ticket.js';

const OPTIONS = KdcOption.CANONICALIZE | KdcOption.FORWARDABLE;

export interface LongTermKeys {
  readonly etypes: readonly number[];
  keyFor(info: Preauthentication['keys'][number]): Promise<Key | undefined>;
}

/** An outage after the proof was sent. The KDC may have counted it, so no other mechanism may try the password. */
export class UnansweredProofError extends SecurityProviderError {
  override readonly reasonCode = 'UNANSWERED_PROOF';
}

type Router = Pick<KdcRouter, 'send' | 'now'>;

/** Finds the account without any proof, and then sends one proof to one KDC. */
export async function logOn(
  router: Router,
  names: readonly Client[],
  secret: LongTermKeys,
): Promise<ServiceTicket> {
  const { client, send, keys, skew, methods } = await findAccount(router, names, secret.etypes);
  const offers = (wanted: number) => methods.some(({ type }) => type === wanted);
  // MIT's KDC always offers armoring, and offers nothing else where the account has no key of a type that we named.
  const armoring = offers(PaType.FX_FAST) && keys.length > 0;
  if (!offers(PaType.ENC_TIMESTAMP) && (armoring || offers(PaType.PK_AS_REQ))) {
    const demand = armoring ? 'armoring (FAST) or another kind of proof' : 'a certificate';
    throw new SecurityProviderError(
      'STATUS_UNSUPPORTED',
      `The KDC demands ${demand} for this account, which is not supported: log on with kinit, and use its cache`,
    );
  }
  const info = keys.find(({ etype }) => secret.etypes.includes(etype));
  const key = info && (await secret.keyFor(info));
  if (!key) throw new KdcError({ code: KdcCode.ETYPE_NOSUPP });
  const sendProof: KdcTransport = (request) =>
    send(request).catch((cause: Error) => {
      throw new UnansweredProofError('STATUS_AUTHORITY_UNAVAILABLE', cause.message, { cause });
    });
  const proof = { key, skew, methods, now: router.now, options: OPTIONS };
  return requestGrantingTicket(sendProof, client, proof).catch((cause: unknown) => {
    const isVague = cause instanceof KdcError && cause.code === 'STATUS_AUTHORITY_UNAVAILABLE';
    if (!isVague || isKdcError(cause, KdcCode.SKEW)) throw cause;
    const { code, message, authorityStatus } = cause as KdcError;
    throw new UnansweredProofError(code, message, { authorityStatus, cause });
  });
}

async function findAccount(router: Router, names: readonly Client[], etypes: readonly number[]) {
  let unknown: unknown;
  for (const name of names) {
    try {
      return await followClientReferrals(router, name, etypes);
    } catch (error) {
      if (!isKdcError(error, KdcCode.C_PRINCIPAL_UNKNOWN)) throw error;
      unknown = error;
    }
  }
  throw unknown;
}

/** RFC 6806 7. */
async function followClientReferrals(router: Router, first: Client, etypes: readonly number[]) {
  const seen = new Set<string>();
  for (let client = first; seen.size <= MAX_REFERRALS && !seen.has(foldName(client.realm)); ) {
    seen.add(foldName(client.realm));
    let chosen: KdcTransport | undefined;
    const { realm } = client;
    const send: KdcTransport = async (request) => {
      if (chosen) return chosen(request);
      const { reply, again } = await router.send(realm, request);
      chosen = again;
      return reply;
    };
    try {
      return {
        client,
        send,
        ...(await askPreauthentication(send, client, { now: router.now, options: OPTIONS, etypes })),
      };
    } catch (error) {
      if (!(error instanceof KdcError) || !error.referral || foldName(error.referral) === foldName(realm))
        throw error;
      client = { ...client, realm: error.referral.toUpperCase() };
    }
  }
  throw endlessReferrals(first.name);
}
