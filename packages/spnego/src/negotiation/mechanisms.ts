import { SecurityProviderError } from '@secprov/core';

export type MechanismName = 'kerberos' | 'ntlm';

/** The contents of each OBJECT IDENTIFIER, in hexadecimal. */
export const Oid = {
  /** 1.3.6.1.5.5.2 */
  SPNEGO: '2b0601050502',
  /** 1.2.840.113554.1.2.2 */
  KERBEROS: '2a864886f712010202',
  /** 1.2.840.48018.1.2.2: the same cut to 16 bits, which Windows lists first ([MS-SPNG] 3.1.5.2). */
  LEGACY_KERBEROS: '2a864882f712010202',
  /** 1.3.6.1.4.1.311.2.2.10 */
  NTLM: '2b06010401823702020a',
  /** 1.2.840.113554.1.2.2.3 */
  USER_TO_USER: '2a864886f71201020203',
  /** 1.3.6.1.4.1.311.2.2.30 */
  NEGOEX: '2b06010401823702021e',
  /** 1.3.6.1.5.2.5 */
  IAKERB: '2b0601050205',
} as const;

export interface Choice {
  readonly mechanism: MechanismName;
  /** As the client wrote it. */
  readonly oid: string;
  /** It is the client's first choice, to which any optimistic token belongs. */
  readonly preferred: boolean;
}

export function mechanismOf(oid: string | undefined): MechanismName | undefined {
  if (oid === Oid.KERBEROS || oid === Oid.LEGACY_KERBEROS) return 'kerberos';
  return oid === Oid.NTLM ? 'ntlm' : undefined;
}

/** RFC 4178 3.2: the first of the client's mechanisms that we have. */
export function chooseMechanism(offered: readonly string[], ours: readonly MechanismName[]): Choice {
  for (const [index, oid] of offered.entries()) {
    const mechanism = mechanismOf(oid);
    if (mechanism && ours.includes(mechanism)) return { mechanism, oid, preferred: index === 0 };
  }
  throw nothingInCommon(
    offered.flatMap((oid) => mechanismOf(oid) ?? []),
    ours,
  );
}

export function nothingInCommon(
  offered: readonly MechanismName[],
  ours: readonly MechanismName[],
): SecurityProviderError {
  const theirs = [...new Set(offered)].join(' and ') || 'none that we know';
  return new SecurityProviderError(
    'STATUS_INVALID_TOKEN',
    `No mechanism in common: the client offers ${theirs}, and this provider takes ${ours.join(' and ')}`,
  );
}
