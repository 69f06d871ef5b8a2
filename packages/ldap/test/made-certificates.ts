import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A root, two CAs under it, and from the first of them certificates for a client and for 127.0.0.1. */
export function makeCertificates() {
  const dir = mkdtempSync(join(tmpdir(), 'certificates-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const openssl = (line) => execFileSync('openssl', line.split(' '), { cwd: dir, stdio: 'pipe' });
  const issue = (name, extension, issuer) => {
    const signer = issuer ? ` -CA ${issuer}.pem -CAkey ${issuer}.key` : '';
    openssl(
      `req -x509 -config /dev/null -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} ` +
        `-addext ${extension} -keyout ${name}.key -out ${name}.pem${signer}`,
    );
    return { cert: join(dir, `${name}.pem`), key: join(dir, `${name}.key`) };
  };
  const ca = 'basicConstraints=critical,CA:TRUE';
  return {
    dir,
    openssl,
    root: issue('root', ca),
    issuing: issue('issuing', ca, 'root'),
    sibling: issue('sibling', ca, 'root'),
    server: issue('server', 'subjectAltName=IP:127.0.0.1', 'issuing'),
    client: issue('client', 'extendedKeyUsage=clientAuth', 'issuing'),
  };
}
