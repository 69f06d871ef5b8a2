import { ConfigurationError, type ConfigurationProblem } from '../errors.js';
import { parseDuration } from './duration.js';
import { resolvePath } from './property-path.js';
import type { PropertySet } from './property-set.js';
import type { PropertySpec, PropertySpecs, Settings } from './property-spec.js';
import { checkSpecs } from './spec-checks.js';
import { valueProblem } from './value-problem.js';
import { valueWarnings } from './value-warnings.js';
import { hasUnquotedDn, splitList } from './written-list.js';
import { parseBoolean, unquote } from './written-value.js';

export type { PropertySpec, PropertySpecs, Settings };

/**
 * The one source of the types, defaults and descriptions of a set of properties.
 *
 * @example
 * const schema = new PropertySchema({
 *   'app.retries': { type: 'integer', default: 3, description: 'How often to try again.' },
 * });
 * const settings = schema.read(PropertySet.from({ 'app.retries': '5' }));
 * console.log(settings['app.retries']); // 5
 */
export class PropertySchema<const Specs extends PropertySpecs = PropertySpecs> {
  readonly specs: Specs;

  /** `traits` hold for each property that does not say otherwise. */
  constructor(specs: Specs, traits?: Pick<PropertySpec, 'perElement' | 'guard'>) {
    checkSpecs(specs);
    const entries = Object.entries(specs).map(([key, spec]) => [key, { ...traits, ...spec }]);
    this.specs = traits ? Object.fromEntries(entries) : specs;
  }

  extend<const More extends PropertySpecs>(more: More): PropertySchema<Specs & More> {
    return new PropertySchema({ ...this.specs, ...more });
  }

  /**
   * Converts and checks the properties that this schema knows. Throws one error with every problem,
   * including bad lines and misspelt keys.
   */
  read(properties: PropertySet): Settings<Specs> {
    properties = properties.knownTo([this]);
    const settings: Record<string, unknown> = {};
    const { problems } = properties.review(Object.keys(this.specs));
    for (const [key, spec] of Object.entries(this.specs)) {
      try {
        const written = properties.get(key, spec.secret);
        if (
          properties.vocabulary.isAccessRule(key) &&
          typeof written === 'string' &&
          hasUnquotedDn(written)
        ) {
          problems.push(
            properties.problem(key, 'has a DN that its commas would split: put each DN in quotes'),
          );
        }
        const value =
          written === undefined ? spec.default : convert(written, spec, properties.problem(key, '').file);
        // Secrets are not enumerable, so that settings can be printed.
        if (value !== undefined) Object.defineProperty(settings, key, { value, enumerable: !spec.secret });
      } catch (error) {
        if (!(error instanceof ConfigurationError)) throw error;
        problems.push(...error.problems);
      }
    }
    for (const [key, spec] of Object.entries(this.specs)) {
      const problem = Object.hasOwn(settings, key) && valueProblem(settings[key], spec);
      if (!problem) continue;
      const hint = /\s#/.test(String(settings[key])) ? ' (a comment needs a line of its own)' : '';
      problems.push(properties.problem(key, problem + hint));
    }
    if (problems.length > 0) throw new ConfigurationError(inOrder(problems));
    return settings as Settings<Specs>;
  }

  /** Values that `read` accepts but that were probably not meant, such as seconds without a unit. */
  warnings(properties: PropertySet): ConfigurationProblem[] {
    return valueWarnings(this.specs, properties.knownTo([this]));
  }
}

/** By line, and each once: one fault in `properties.key` is met by every encrypted value. */
function inOrder(problems: readonly ConfigurationProblem[]): ConfigurationProblem[] {
  const unique = new Map(problems.map((problem) => [JSON.stringify(problem), problem]));
  return [...unique.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}

/** Text becomes the type that the spec asks for. What does not convert is left for `valueProblem` to refuse. */
function convert(value: unknown, spec: PropertySpec, file: string | undefined): unknown {
  if (value instanceof URL) return convert(value.href, spec, file);
  if (typeof value !== 'string') return value;
  const choice = (text: string) =>
    spec.enum?.find((each) => String(each).toLowerCase() === text.toLowerCase()) ?? text;
  switch (spec.type) {
    case 'boolean':
      return parseBoolean(value) ?? value;
    case 'integer':
      return (
        (spec.duration ? (parseInteger(value.trim()) ?? parseDuration(value)) : parseInteger(value)) ?? value
      );
    case 'list':
      return (spec.secret ? value.split(',').map((item) => item.trim()) : splitList(value).map(unquote))
        .map(choice)
        .filter((item) => item !== '');
    case 'path':
      return resolvePath(value, file);
    case 'string':
      return choice(value);
  }
}

function parseInteger(text: string): number | undefined {
  return /^(-?\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : undefined;
}
