import { type AuthorityDescription, describeCommonSettings } from '@secprov/core';
import type { NtlmSettings } from '../ntlm-schema.js';

export function localDomainName(settings: NtlmSettings): string {
  return settings['domain.netbios.name'] ?? 'LOCAL';
}

export function describeAuthority(settings: NtlmSettings): AuthorityDescription {
  const common = describeCommonSettings(settings);
  const store = settings['accounts.path'];
  return store === undefined
    ? common
    : { ...common, kind: 'local', store, netbiosName: localDomainName(settings) };
}
