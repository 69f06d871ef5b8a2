import type { ApRequest } from './ap-request.js';
import { applicationTag, element, fields, integer, octets, Tag, time } from './der/index.js';
import { VERSION } from './structures.js';

const KRB_ERROR = 30;
const KRB_AP_ERR_SKEW = 37;
const NT_SRV_INST = 2;
/** [MS-KILE] 2.2.2: it has a Windows client try again with the server's time. */
const SKEW_RECOVERY = 2;

const string = (text: string) => element(Tag.GENERAL_STRING, Buffer.from(text));

/** RFC 4120 5.9.1 and [MS-KILE] 3.4.5. */
export function encodeSkewError({ realm, serviceName }: ApRequest['ticket'], now: number): Buffer {
  const sname = fields(integer(NT_SRV_INST), element(Tag.SEQUENCE, ...serviceName.split('/').map(string)));
  const head = [integer(VERSION), integer(KRB_ERROR), undefined, undefined];
  const fault = [time(now), integer(Math.floor(now % 1000) * 1000), integer(KRB_AP_ERR_SKEW)];
  const service = [undefined, undefined, string(realm), sname, undefined];
  const data = octets(fields(undefined, integer(SKEW_RECOVERY)));
  return element(applicationTag(KRB_ERROR), fields(...head, ...fault, ...service, data));
}
