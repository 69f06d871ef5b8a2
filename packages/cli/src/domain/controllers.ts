import { Log, locationSchema, type PropertySet, parseBindString, type Target } from '@secprov/core';
import { ControllerLocator, type ControllerLocatorOptions, type LocatedController } from '@secprov/domain';
import { Exit, Failure, messageOf } from '../command.js';
import type { Server } from './servers.js';

export interface Controller extends Server, Pick<LocatedController, 'info' | 'silent'> {
  /** `bindstr` names this host itself, not its domain. */
  readonly named: boolean;
}

/** Each costs a whole timeout. */
const MAX_UNHEARD = 4;

type Search = (locator: ControllerLocator) => Promise<LocatedController[]>;

interface SearchOptions extends Pick<ControllerLocatorOptions, 'check'> {
  /** A host that the system knows works even if DNS fails the question for SRV records under it. */
  readonly orHost?: boolean;
}

/** Pings every controller of `bindstr`. Gives them best first, and the errors of those of its names that have none. */
export function surveyControllers(bindstr: string, properties: PropertySet, options: SearchOptions = {}) {
  return searchAll(bindstr, properties, (locator) => locator.survey(), options);
}

/** The controllers that take changes, best first: those that say so, or else those that say nothing. */
export async function findWritable(
  bindstr: string,
  properties: PropertySet,
  { remedy, missing, ...options }: SearchOptions & { readonly remedy: string; readonly missing?: string },
): Promise<Controller[]> {
  const search: Search = async (locator) => {
    const writable = await locator.locate({ writable: true }).catch(() => []);
    // The others, so that a read-only controller can be named as the cause.
    return writable.some(({ info }) => info) ? writable : locator.locate();
  };
  const { servers, errors } = await searchAll(bindstr, properties, search, options);
  if (servers.length === 0) {
    throw new Failure(
      missing ?? `DNS gives no controller of ${bindstr}: ${messageOf(errors[0])}`,
      remedy,
      Exit.unavailable,
    );
  }
  const writable = servers.filter(({ info }) => info?.writable);
  if (writable.length > 0) return writable;
  const readOnly = servers.find(({ info }) => info);
  if (readOnly) throw new ReadOnlyFailure(readOnly.host);
  return servers.slice(0, MAX_UNHEARD);
}

/** The controller that `--server` names, as `checkedServer` gives it. `dnsOption` is how the user names DNS servers. */
export function findNamed(server: string, properties: PropertySet, dnsOption: string): Promise<Controller[]> {
  const remedy = `Correct --server, give the controller's address there, or name DNS servers that know it with ${dnsOption}.`;
  const missing = `DNS gives no address for ${new URL(server).hostname}`;
  return findWritable(server, properties, { remedy, missing, orHost: true });
}

export class ReadOnlyFailure extends Failure {
  constructor(host: string) {
    super(
      `${host} is a read-only controller, and no writable one answers`,
      'Name a writable controller with --server, and open its LDAP port to this host. Nothing was changed.',
      Exit.unavailable,
    );
  }
}

async function searchAll(
  bindstr: string,
  properties: PropertySet,
  search: Search,
  { orHost, check }: SearchOptions,
) {
  const settings = locationSchema.read(properties);
  const searchOne = async ({ name, port, ldaps }: Target, byRecord: boolean): Promise<Controller[]> => {
    const own = byRecord ? settings : { ...settings, 'authority.dns.names.resolve': false };
    const locator = new ControllerLocator([name], own, { log: new Log(0), check });
    const found = await search(locator).finally(() => locator.close());
    return found.map(({ host, address, info, silent, port: listed }) => {
      const [named, ownName] = [listed === undefined, info?.hostName];
      return {
        host,
        address,
        info,
        silent,
        named,
        ownName,
        ldaps,
        port: port ?? (ldaps ? 636 : (listed ?? 389)),
      };
    });
  };
  const results = await Promise.allSettled(
    parseBindString(bindstr).targets.map((target) =>
      searchOne(target, true).catch((error: unknown) => {
        if (!orHost) throw error;
        return searchOne(target, false).catch(() => Promise.reject(error));
      }),
    ),
  );
  return {
    servers: results.flatMap((result) => (result.status === 'fulfilled' ? result.value : [])),
    errors: results.flatMap((result): unknown[] => (result.status === 'rejected' ? [result.reason] : [])),
  };
}
