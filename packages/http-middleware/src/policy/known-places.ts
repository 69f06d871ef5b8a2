import { type Account, foldName, parseName } from '@secprov/core';
import { LRUCache } from 'lru-cache';
import { digestOf } from './typed-name.js';

const MAX_PLACES = 300_000;
const MAX_PLACES_OF_A_NAME = 64;

/** Where each name has logged on from. Only a logon writes here, and one name cannot crowd the others out. */
export class KnownPlaces {
  readonly #places = new LRUCache<string, readonly string[]>({
    maxSize: MAX_PLACES,
    sizeCalculation: (places) => places.length,
  });

  note(network: string, { name, domain, dnsDomain }: Account, typed?: string): void {
    this.#add(name, network, [undefined, domain, dnsDomain]);
    const parsed = typed === undefined ? undefined : parseName(typed);
    if (parsed) this.#add(parsed.name, network, [parsed.domain]);
  }

  has(network: string, typed: string): boolean {
    const { name, domain } = parseName(typed);
    return this.#places.peek(digestOf(foldName(name)))?.includes(placeOf(network, domain)) === true;
  }

  #add(name: string, network: string, domains: readonly (string | undefined)[]): void {
    const key = digestOf(foldName(name));
    const added = new Set(domains.map((domain) => placeOf(network, domain)));
    const others = this.#places.get(key)?.filter((place) => !added.has(place)) ?? [];
    this.#places.set(key, [...others, ...added].slice(-MAX_PLACES_OF_A_NAME));
  }
}

function placeOf(network: string, domain = ''): string {
  const place = `${network} ${foldName(domain)}`;
  return place.length > 80 ? digestOf(place) : place;
}
