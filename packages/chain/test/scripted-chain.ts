import { ChainSecurityProvider } from '@secprov/chain';
import {
  Account,
  BaseSecurityProvider,
  Domain,
  namesDomain,
  PasswordCredential,
  ProviderRegistry,
  parseName,
  SecurityProviderError,
} from '@secprov/core';
import { httpSchema } from '../../http-middleware/src/http-schema.js';

export const CORP = { netbiosName: 'CORP', dnsName: 'corp.test', sid: 'S-1-5-21-1-1-1' };
export const SALES = { netbiosName: 'SALES', dnsName: 'sales.test', sid: 'S-1-5-21-2-2-2' };
export const OTHER = { netbiosName: 'OTHER', dnsName: 'other.test', sid: 'S-1-5-21-3-3-3' };

const fail = (code) => new SecurityProviderError(`STATUS_${code}` as never, code);

/**
 * A chain of authorities that do as their scripts say: `domain`, `trusts`, `users` (name to password),
 * `fails` (a code), `throws` (the answer to a password) and `account` (fields that it asserts).
 * `asked` lists who was sent a password. Its token is `name:password`.
 */
export function scriptedChain(scripts, properties = {}, options = {}) {
  const asked: string[] = [];
  const lookups: string[] = [];
  class Scripted extends BaseSecurityProvider {
    readonly name = 'scripted';

    peekName(token) {
      return Buffer.from(token).toString().split(':')[0];
    }

    async resolveGroup(name) {
      const { domain } = this.#script();
      return parseName(name).name === 'Administrators' ? 'S-1-5-32-544' : `${domain.sid}-1100`;
    }

    protected override async accept(token) {
      const [name = '', password = ''] = Buffer.from(token).toString().split(':');
      const account = await this.verify(new PasswordCredential(name, password));
      return { complete: true, account, suppliedName: name };
    }

    protected override async verify(credential) {
      const { users = {}, domain, account, throws } = this.#script();
      asked.push(String(this.getProperty('script')));
      if (throws) throw throws;
      const { name } = parseName(credential.name);
      if (!users[name]) throw fail('ACCOUNT_NOT_FOUND');
      if (users[name] !== credential.getPassword()) throw fail('INVALID_CREDENTIALS');
      return new Account({ name, domain: domain?.netbiosName, dnsDomain: domain?.dnsName, ...account });
    }

    protected override async findDomain(name) {
      lookups.push(name);
      const { domain, trusts = [] } = this.#script();
      if (!domain) throw fail('UNSUPPORTED');
      const found = [domain, ...trusts].find((each) => name === undefined || namesDomain(name, each));
      if (!found) throw fail('ACCOUNT_NOT_FOUND');
      return new Domain(found);
    }

    protected override authorityName() {
      return String(this.getProperty('script'));
    }

    #script() {
      const script = scripts[String(this.getProperty('script'))];
      if (script.fails) throw fail(script.fails);
      return script;
    }
  }
  const names = Object.keys(scripts);
  const elements = names.flatMap((name) => [
    [`chain.${name}.provider.classname`, 'scripted'],
    [`chain.${name}.script`, name],
  ]);
  const chain = new ChainSecurityProvider(
    { 'chain.names': names.join(), 'log.level': 0, ...Object.fromEntries(elements), ...properties },
    {
      registry: new ProviderRegistry().declare('http', httpSchema).register('scripted', Scripted),
      ...options,
    },
  );
  const logOn = async (name, password = 'right') => {
    asked.length = 0;
    const context = chain.fork();
    await context.authenticate(new PasswordCredential(name, password));
    return context;
  };
  return { chain, asked, lookups, logOn };
}
