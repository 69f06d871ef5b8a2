import { formatDuration } from './duration.js';
import type { PropertySpec } from './property-spec.js';

type Fault = 'type' | 'item' | 'choice' | 'format' | 'minimum' | 'maximum';

const EXPECTED_TYPE = {
  string: 'string',
  path: 'string',
  boolean: 'true or false',
  integer: 'a whole number',
  list: 'array',
} as const;

/** What is wrong with a converted value. It says what is expected, never what was found, which may be a secret. */
export function valueProblem(value: unknown, spec: PropertySpec): string | undefined {
  const fault = faultOf(value, spec);
  return fault && `must be ${expectation(fault, spec)}`;
}

function faultOf(value: unknown, spec: PropertySpec): Fault | undefined {
  switch (spec.type) {
    case 'boolean':
      return typeof value === 'boolean' ? choiceFault(value, spec) : 'type';
    case 'integer':
      return typeof value === 'number' && Number.isInteger(value) ? integerFault(value, spec) : 'type';
    case 'list':
      if (!Array.isArray(value)) return 'type';
      return Array.from(value, (item) => (typeof item === 'string' ? textFault(item, spec) : 'item')).find(
        Boolean,
      );
    case 'path':
    case 'string':
      return typeof value === 'string' ? textFault(value, spec) : 'type';
  }
}

function choiceFault(value: unknown, spec: PropertySpec): Fault | undefined {
  return spec.enum && !spec.enum.some((choice) => choice === value) ? 'choice' : undefined;
}

function integerFault(value: number, spec: PropertySpec): Fault | undefined {
  const { minimum = spec.duration ? 0 : -Infinity, maximum = Infinity } = spec;
  // Negated, so that a bound that is not a number lets nothing through.
  if (!(value <= maximum)) return 'maximum';
  if (!(value >= minimum)) return 'minimum';
  return choiceFault(value, spec);
}

function textFault(text: string, spec: PropertySpec): Fault | undefined {
  if (spec.format && !new RegExp(spec.format.pattern, 'u').test(text)) return 'format';
  return choiceFault(text, spec);
}

function expectation(fault: Fault, spec: PropertySpec): string {
  const { minimum = 0, maximum = 0 } = spec;
  if (spec.enum) return `one of ${spec.enum.join(', ')}`;
  if (fault === 'format' && spec.format) return spec.format.expected;
  if (spec.duration && spec.type !== 'boolean') {
    const bound =
      fault === 'maximum' ? `at most ${formatDuration(maximum)}` : `at least ${formatDuration(minimum)}`;
    const expected = fault === 'type' ? 'a duration, such as 500ms, 30s, 15m, 10h or 7d' : bound;
    return `${expected} (a number without a unit is milliseconds)`;
  }
  if (fault === 'maximum') return `<= ${maximum}`;
  if (fault === 'minimum') return `>= ${minimum}`;
  return EXPECTED_TYPE[fault === 'item' ? 'string' : spec.type];
}
