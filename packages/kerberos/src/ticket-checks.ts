// RFC 4120 3.2.3. The transited realms are left to the KDC, as [MS-KILE] has it.
import { sameName } from '@secprov/core';
import { ClockSkewError, quoted, refused, unusable } from './refusal.js';
import {
  type Authenticator,
  decodeAuthorizationData,
  type EncTicketPart,
  formatName,
  type TypedBytes,
} from './structures.js';

const bit = (number: number) => 2 ** (31 - number);
const POSTDATED = bit(6);
const INVALID = bit(7);
/** RFC 8062 3. */
const ANONYMOUS = bit(16);

const AD_IF_RELEVANT = 1;
const AD_KDC_ISSUED = 4;
const AD_WIN2K_PAC = 128;

/** What each logon checks of a ticket. */
export type TicketTerms = Readonly<
  Pick<EncTicketPart, 'flags' | 'crealm' | 'cname' | 'authtime' | 'starttime' | 'endtime'>
>;

const seconds = (milliseconds: number) => `${Math.round(Math.abs(milliseconds) / 1000)} seconds`;

// The comparisons of time are written so that NaN refuses.
export function checkTicket(ticket: TicketTerms, now: number, skew: number): void {
  const name = formatName(ticket.cname);
  const subject = () => `The Kerberos ticket of ${quoted(name)}`;
  if (ticket.flags & INVALID) throw refused(`${subject()} is marked invalid`);
  if (ticket.flags & POSTDATED) throw refused(`${subject()} is postdated`);
  if (ticket.flags & ANONYMOUS || name === 'WELLKNOWN/ANONYMOUS') {
    throw refused('An anonymous Kerberos ticket is refused');
  }
  const early = (ticket.starttime ?? ticket.authtime) - now;
  if (!(early <= skew))
    throw unusable(`${subject()} is not yet valid: it starts in ${seconds(early)}. Check the clocks`);
  const late = now - ticket.endtime;
  if (!(late <= skew)) throw unusable(`${subject()} expired ${seconds(late)} ago`);
}

export function checkAuthenticator(
  authenticator: Authenticator,
  ticket: TicketTerms,
  now: number,
  skew: number,
): void {
  // [MS-KILE] 3.1.5.7: letter case does not count. Who the client is comes from the ticket alone.
  if (
    !sameName(authenticator.crealm, ticket.crealm) ||
    !sameName(formatName(authenticator.cname), formatName(ticket.cname))
  ) {
    throw refused('The Kerberos authenticator names another client than its ticket does');
  }
  if (authenticator.cusec < 0 || authenticator.cusec > 999_999) {
    throw refused('The Kerberos authenticator has no valid time');
  }
  checkClock(authenticator, now, skew);
  refuseRestrictions(authenticator.authorizationData);
}

export function checkClock({ ctime, cusec }: Authenticator, now: number, skew: number): void {
  const ahead = ctime + cusec / 1000 - now;
  if (!(Math.abs(ahead) < skew)) {
    throw new ClockSkewError(
      'STATUS_INVALID_TOKEN',
      `Clock skew: the client's Kerberos time is ${seconds(ahead)} ${ahead > 0 ? 'ahead of' : 'behind'} ` +
        `this server's, and the limit is ${seconds(skew)}`,
    );
  }
}

/** The ticket's PAC, which [MS-PAC] 2.3 puts inside AD-IF-RELEVANT. */
export function findPac({ authorizationData }: EncTicketPart): Buffer | undefined {
  refuseRestrictions(authorizationData);
  const pacs: TypedBytes[] = [];
  for (const { type, bytes } of authorizationData) {
    if (type !== AD_IF_RELEVANT) continue;
    pacs.push(...decodeAuthorizationData(bytes).filter((inner) => inner.type === AD_WIN2K_PAC));
  }
  if (pacs.length > 1) throw refused('The Kerberos ticket has more than one PAC');
  return pacs[0]?.bytes;
}

/** 5.2.6: outside these two containers, an element is a restriction that must be understood. */
function refuseRestrictions(elements: readonly TypedBytes[]): void {
  const unknown = elements.find(({ type }) => type !== AD_IF_RELEVANT && type !== AD_KDC_ISSUED);
  if (unknown) throw refused(`Kerberos authorization data of type ${unknown.type} is not supported`);
}
