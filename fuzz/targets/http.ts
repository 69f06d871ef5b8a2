import { tlsServerEndPoint } from '@secprov/core';
import { parseOffers } from '../../packages/http-client/src/offers.js';
import {
  decodeBasic,
  decodeToken,
  parseAuthorization,
} from '../../packages/http-middleware/src/request/authorization.js';
import { localUrl, withoutParameter } from '../../packages/http-middleware/src/request/urls.js';
import { element, integer, Tag } from '../../packages/kerberos/src/der/index.js';

const texts = (...all) => all.map((text) => Buffer.from(text));
const sequence = (...parts) => element(Tag.SEQUENCE, ...parts);
/** RFC 5280 4.1: only the outline and the signature's algorithm are read. */
function certificate(oid) {
  const algorithm = sequence(element(Tag.OID, Buffer.from(oid, 'hex')));
  return sequence(sequence(integer(1), algorithm), algorithm, element(Tag.BIT_STRING, Buffer.alloc(130)));
}

export const httpTargets = {
  authorization: {
    format: 'text',
    seeds: texts(
      'NTLM TlRMTVNTUAABAAAAB4IIAA==',
      'Negotiate  YAgGBisGAQUFAg==',
      'Basic asO8cmdlbjpzZWNyZXQ=',
    ),
    parse(bytes) {
      const { scheme, credentials } = parseAuthorization(bytes.toString('latin1'));
      const token = decodeToken(credentials);
      return scheme === 'basic' ? decodeBasic(token) : token;
    },
  },
  'www-authenticate': {
    format: 'text',
    seeds: texts('Negotiate, NTLM, Basic realm="a, \\"NTLM", charset=UTF-8', 'NTLM TlRMTVNTUAACAAAA'),
    parse: (bytes) => parseOffers(bytes.toString('latin1')).size > 0,
  },
  'return-url': {
    format: 'text',
    seeds: texts('/report?a=1&logout=1&b=%22é', '/a/b'),
    parse(bytes) {
      const url = localUrl(withoutParameter(bytes.toString(), 'logout'));
      if (url && new URL(url, 'https://app.test').host !== 'app.test') throw new Error('It leaves the site');
      return url !== undefined;
    },
  },
  certificate: {
    format: 'asn1',
    seeds: ['2a864886f70d01010b', '2a8648ce3d040303', '2b6570'].map(certificate),
    parse: tlsServerEndPoint,
  },
};
