import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ownAddress, runServer } from './own-server.js';

const MODULES =
  `mpm_prefork authn_core authz_core authz_user auth_gssapi alias cgi headers ssl proxy proxy_http
  proxy_connect`.split(/\s+/);

const ECHO = `#!/bin/sh
printf 'Content-Type: application/json\\n\\n{"user":"%s","port":%s,"scheme":"%s","sha256":"%s"}' \\
  "$(printf %s "$REMOTE_USER" | tr '\\\\' /)" "$REMOTE_PORT" "\${HTTP_AUTHORIZATION%% *}" "$(sha256sum | cut -c-64)"
`;

/** A self-signed certificate for an address, made in `folder`. `key` and `hash` are as `openssl req` takes them. */
export function selfSigned(folder: string, address: string, key = 'rsa:2048', hash = 'sha256') {
  const command = `req -x509 -config /dev/null -nodes -newkey ${key} -${hash} -subj /CN=test -days 2
    -addext subjectAltName=IP:${address} -keyout key.pem -out cert.pem`;
  execFileSync('openssl', command.split(/\s+/), { cwd: folder, stdio: 'pipe' });
  return { cert: readFileSync(join(folder, 'cert.pem')), key: readFileSync(join(folder, 'key.pem')) };
}

/**
 * Debian's Apache with mod_auth_gssapi and gss-ntlmssp, whose logons last for a connection. `/ntlm` and
 * `/negotiate` describe the request in JSON; the second offers Negotiate alone. `proxy` is a forward proxy
 * that demands a logon. `users` are lines of `DOMAIN:name:password`. With the path of a `keytab`,
 * `/kerberos` is like `/ntlm` for tickets alone.
 */
export async function startApache(users: readonly string[], { keytab }: { keytab?: string } = {}) {
  const host = ownAddress();
  const folder = mkdtempSync(join(tmpdir(), 'secprov-apache-'));
  // Its workers do not run as root.
  chmodSync(folder, 0o755);
  mkdirSync(join(folder, 'empty'));
  writeFileSync(join(folder, 'users'), `${users.join('\n')}\n`);
  if (keytab) writeFileSync(join(folder, 'keytab'), readFileSync(keytab));
  writeFileSync(join(folder, 'refused'), 'Log on\n');
  writeFileSync(join(folder, 'echo'), ECHO, { mode: 0o755 });
  writeFileSync(join(folder, 'httpd.conf'), configuration(folder, host));
  const { cert } = selfSigned(folder, host);
  // Apache signals its whole process group when it stops, so it gets one of its own.
  const command = ['setsid', '/usr/sbin/apache2', '-d', folder, '-f', 'httpd.conf', '-DFOREGROUND'];
  // The workers may not read the lab's krb5.conf, and an acceptor needs none.
  const env = [`NTLM_USER_FILE=${folder}/users`, 'KRB5_CONFIG=/dev/null'];
  const server = await runServer('env', [...env, ...command], host, 8080);
  return {
    address: host,
    http: `http://${host}:8080`,
    https: `https://${host}:8443`,
    proxy: `http://${host}:3128`,
    ca: cert,
    errors: () => readFileSync(join(folder, 'error.log'), 'utf8'),
    async stop() {
      await server.stop('SIGTERM');
      rmSync(folder, { recursive: true });
    },
  };
}

function configuration(folder: string, host: string): string {
  const logon = `AuthType GSSAPI
    AuthName lab
    GssapiAllowedMech ntlmssp
    GssapiConnectionBound On
    GssapiSignalPersistentAuth On
    Require valid-user`;
  return `${MODULES.map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join('\n')}
ServerName ${host}
Listen ${host}:8080
Listen ${host}:8443
Listen ${host}:3128
User nobody
Group nogroup
PidFile httpd.pid
DefaultRuntimeDir ${folder}
ErrorLog error.log
DocumentRoot ${folder}/empty
StartServers 8
ScriptAlias /ntlm ${folder}/echo
ScriptAlias /negotiate ${folder}/echo
ScriptAlias /kerberos ${folder}/echo
<Directory ${folder}>
    CGIPassAuth On
    ${logon}
</Directory>
<Location /kerberos>
    GssapiAllowedMech krb5
    GssapiCredStore keytab:${folder}/keytab
    GssapiCredStore rcache:none:
    GssapiConnectionBound Off
    GssapiSignalPersistentAuth Off
</Location>
# Headers can be edited only on a refusal that has a document of its own.
Alias /refused ${folder}/refused
<Location /negotiate>
    ErrorDocument 401 /refused
</Location>
<Location /refused>
    Require all granted
    Header always edit WWW-Authenticate ^NTLM$ Other
</Location>
<VirtualHost ${host}:8443>
    SSLEngine on
    SSLCertificateFile cert.pem
    SSLCertificateKeyFile key.pem
</VirtualHost>
<VirtualHost ${host}:3128>
    ProxyRequests On
    AllowCONNECT 1024-65535
    <Proxy *>
    ${logon}
    </Proxy>
</VirtualHost>
`;
}
