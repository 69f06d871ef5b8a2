import { ConfigurationError, type Domain, foldName, SecurityProviderError } from '@secprov/core';
import { AnswerCache } from './answer-cache.js';
import { type Element, isDomain, sameAuthority } from './element.js';

/** An element's hold on a domain name, a domain SID or a root of DNs. */
export interface Claim {
  readonly element: Element;
  /** Missing while only the configuration tells of it. */
  readonly domain: Domain | undefined;
}

export interface Survey {
  /** By folded domain name, by domain SID and by root of DNs. */
  readonly claims: ReadonlyMap<string, readonly Claim[]>;
  /** Why an authority that has never answered has not. */
  readonly failure: SecurityProviderError | undefined;
}

/** Elements that reach each other's domain, and the failure for those of which that could not be told. */
type Relatives = ReadonlyMap<Element, true | SecurityProviderError>;

const MAX_LEARNT = 4096;

/** Who owns which domain, as far as the elements have said. */
export class Authorities {
  /** False only if the configuration shows that all elements reach one domain. */
  readonly several: boolean;
  /** For `vetAccount`: who owns a list of groups and their names. It follows from the two alone. */
  readonly groupOwners = new WeakMap<
    readonly string[],
    { names: object; keys: ReadonlySet<string | undefined> }
  >();
  readonly #elements: readonly Element[];
  readonly #relatives: AnswerCache<Relatives>;
  readonly #answered = new Set<Element>();
  readonly #learnt = new Map<string, { element: Element; sid: string | undefined }>();
  #clash: ConfigurationError | undefined;

  constructor(elements: readonly Element[], several: boolean, now: () => number) {
    this.several = several;
    this.#elements = elements;
    this.#relatives = new AnswerCache(now);
  }

  /** Throws if two authorities go by one name. */
  async survey(): Promise<Survey> {
    if (this.#clash) throw this.#clash;
    const homes = await Promise.all(this.#elements.map((element) => element.home()));
    const claims = new Map<string, Claim[]>();
    let first: Claim | undefined;
    for (const [index, element] of this.#elements.entries()) {
      const home = homes[index];
      const claim = { element, domain: isDomain(home) ? home : undefined };
      if (claim.domain) first ??= claim;
      if (!this.several && first && claim.domain && differ(first, claim)) {
        throw misconfigured(
          element,
          `is not the domain of ${first.element.name}: set domain.netbios.name on both`,
        );
      }
      for (const key of keysOf(claim)) {
        const holders = claims.get(key) ?? [];
        const rival = holders.find(({ domain }) => domain);
        if (rival && !key.includes('=') && differ(rival, claim)) throw clash(element, rival.element, key);
        holders.push(claim);
        claims.set(key, holders);
      }
    }
    return { claims, failure: homes.find((home) => home instanceof SecurityProviderError) };
  }

  /** Notes the domain of an account that is no element's own. Once two elements differ on one, all is refused. */
  learn(element: Element, name: string, sid: string | undefined): void {
    const known = this.#learnt.get(name);
    if (known && !sameAuthority(known.element, known.sid, element, sid)) {
      this.#clash = clash(element, known.element, name);
      throw this.#clash;
    }
    if (known) return;
    if (this.#learnt.size >= MAX_LEARNT) throw misconfigured(element, 'gives accounts of too many domains');
    this.#learnt.set(name, { element, sid });
  }

  /** Whether asking `element` could reach a domain that one of `others` has reached. Throws if unknown. */
  async overlaps(element: Element, others: ReadonlySet<Element>): Promise<boolean> {
    const home = await this.insistOn(element);
    if (home instanceof SecurityProviderError) throw home;
    const key = `${this.#answered.size} ${element.name}`;
    let relatives = await this.#relatives.get(key, () => this.#findRelatives(element));
    if (relatives instanceof SecurityProviderError) throw relatives;
    const among = (all: Relatives) => [...all].filter(([other]) => others.has(other)).map(([, how]) => how);
    if (among(relatives).some((how) => how !== true)) relatives = await this.#findRelatives(element, others);
    const found = among(relatives);
    if (found.length === 0 || found.includes(true)) return found.length > 0;
    throw found[0];
  }

  /** An element's domain, asked for again if it failed before. */
  async insistOn(element: Element): ReturnType<Element['home']> {
    const home = await element.home(true);
    if (isDomain(home)) this.#answered.add(element);
    return home;
  }

  async #findRelatives(element: Element, insistOn?: ReadonlySet<Element>): Promise<Relatives> {
    const reaches = async (from: Element, to: Element) => {
      const home = await to.home();
      return isDomain(home) ? from.serves(home.netbiosName, insistOn !== undefined) : null;
    };
    const relatives = new Map<Element, true | SecurityProviderError>();
    const earlier = insistOn ?? this.#elements.filter((other) => this.#answered.has(other));
    await Promise.all(
      [...earlier].map(async (other) => {
        const answers = await Promise.all([reaches(element, other), reaches(other, element)]);
        const how = answers.some(isDomain) || answers.find((each) => each instanceof SecurityProviderError);
        if (how) relatives.set(other, how);
      }),
    );
    return relatives;
  }
}

function differ(a: Claim, b: Claim): boolean {
  return !!a.domain && !!b.domain && !sameAuthority(a.element, a.domain.sid, b.element, b.domain.sid);
}

function keysOf({ element: { declared }, domain }: Claim): Set<string> {
  const names = domain ? [domain.netbiosName, domain.dnsName, domain.sid] : declared.names;
  const ownRoot = !declared.isFile && domain?.dnsName && `DC=${domain.dnsName.replaceAll('.', ',DC=')}`;
  const served = domain || !declared.isDomain ? undefined : declared.serviceDomain;
  return new Set([...names, served, declared.root, ownRoot].flatMap((key) => (key ? [foldName(key)] : [])));
}

function clash(element: Element, rival: Element, name: string): ConfigurationError {
  return misconfigured(element, `is another authority than ${rival.name}, but both have the domain ${name}`);
}

export function misconfigured(element: Element, message: string): ConfigurationError {
  return new ConfigurationError([{ key: `chain.${element.name}`, message }]);
}
