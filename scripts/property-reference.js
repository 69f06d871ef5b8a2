// Writes docs/properties.md from the registry's schemas. A test fails when the page is stale.
import { realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runScript, say } from './lib/progress.js';
import { setUp } from './lib/set-up.js';
import { ROOT } from './lib/workspace.js';

/** @typedef {import('@secprov/core').PropertySpec} Spec */
/** @typedef {{ specs: Readonly<Record<string, Spec>> }} Schema */

export const PAGE = join(ROOT, 'docs/properties.md');

const INTRODUCTION = `# Properties

<!-- Written by \`node scripts/property-reference.js\`. Change the schemas or that script, not this page. -->

One flat map configures the provider and the HTTP layer. It comes from a [property file](property-files.md) or an
object, and is checked at start-up. A secret is never logged or printed. A property marked "per context" can be
changed on a fork with \`setProperty\`; all forks share the others. A
[duration](property-files.md#durations) takes a unit, as in \`30s\`; a number without one is milliseconds.`;

/**
 * The title and the first words above a schema's table, by its name in the registry.
 * @type {Record<string, [string, string]>}
 */
const HEADINGS = {
  provider: [
    'Every provider',
    'The built-in [providers](providers.md) are `ntlm`, `spnego`, `ldap` and `chain`.',
  ],
  location: [
    'Finding servers',
    'For every built-in provider. See [Active Directory](active-directory.md#finding-controllers).',
  ],
  bindings: [
    'Extended protection',
    'For `ntlm`, `spnego` and `chain`. See [Proxies and clusters](proxies-and-clusters.md#extended-protection).',
  ],
  ntlm: ['NTLM', 'For `ntlm` and `spnego`.'],
  spnego: ['Kerberos', 'For [`spnego`](kerberos.md).'],
  ldap: ['LDAP', 'For [`ldap`](ldap.md).'],
  chain: ['Chains', 'For [`chain`](chains.md).'],
  http: ['HTTP', 'For [the middleware](middleware.md), with any provider.'],
};
/** @type {[string, string]} */
const ELEMENT = [
  'An element of a chain',
  'An element takes the properties of its provider as `chain.<name>.<property>`, and these.',
];

/** A context computes these, so no schema has them. */
const READ_ONLY = [
  ['`flags.sequenceDetection`', 'boolean', 'Whether `unwrap` refuses a repeated or reordered message.'],
  ['`kerberos.sessionKey`', 'bytes', 'The Kerberos session key, while the context has its keys.'],
  ['`ntlmssp.sessionKey`', 'bytes', 'The NTLM session key, while the context has its keys.'],
  ['`ntlmssp.workstation.name`', 'string', 'The name that an NTLM client gave for its computer, unverified.'],
  ['`spnego.mechanism`', 'string', 'What the two sides agreed on: `kerberos` or `ntlm`.'],
];

/** @param {unknown} value */
const code = (value) => `\`${value}\``;

/**
 * @param {Spec} spec
 * @param {(value: unknown) => string} show
 */
function typeOf(spec, show) {
  const { enum: choices, minimum, maximum, secret, perContext } = spec;
  const type = spec.duration ? 'duration' : spec.type;
  const range =
    maximum === undefined ? `from ${show(minimum)}` : `${show(minimum ?? 'up')} to ${show(maximum)}`;
  const choice = choices && `${type === 'list' ? 'list of ' : ''}${choices.map(code).join(', ')}`;
  const bounded = minimum !== undefined || maximum !== undefined;
  return [choice ?? (bounded ? `${type}, ${range}` : type), secret && 'secret', perContext && 'per context']
    .filter(Boolean)
    .join('; ');
}

/**
 * Columns are padded as the formatter pads them, so that it leaves the page alone.
 * @param {string[]} head
 * @param {string[][]} body
 */
function table(head, body) {
  const rows = body.map((row) => row.map((cell) => cell.replaceAll('|', '\\|')));
  const widths = head.map((title, at) => Math.max(title.length, ...rows.map((row) => row[at]?.length ?? 0)));
  return [head, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, at) => cell.padEnd(widths[at] ?? 0)).join(' | ')} |`)
    .join('\n');
}

/**
 * The page, with each property under the first heading whose schema has it.
 * @param {(file: string) => Promise<unknown>} load Imports a module, given its path under packages/.
 */
export async function propertyReference(load) {
  const listed = new Set();
  const { formatDuration } = /** @type {{ formatDuration(ms: number): string }} */ (
    await load('core/src/properties/duration.js')
  );
  /** @type {(spec: Spec, value: unknown) => string} */
  const show = ({ duration }, value) =>
    duration && typeof value === 'number' ? formatDuration(value) : [value].flat().join(', ');
  /** @type {(title: string, text: string, schema: Schema, prefix?: string) => string[]} */
  const section = (title, text, schema, prefix = '') => {
    const own = Object.entries(schema.specs).filter(([key]) => !listed.has(prefix + key));
    if (own.length === 0) return [];
    for (const [key] of own) listed.add(prefix + key);
    const rows = own.map(([key, spec]) => [
      code(prefix + key),
      typeOf(spec, (value) => show(spec, value)),
      spec.default === undefined ? '' : code(show(spec, spec.default)),
      spec.description,
    ]);
    return [
      `## ${title}\n\n${text}\n\n${table(['Property', 'Type', 'Default', 'Meaning'], rows)}`,
      ...own.flatMap(([, { elements }]) => (elements ? section(...ELEMENT, elements, 'chain.<name>.') : [])),
    ];
  };
  const core = /** @type {typeof import('@secprov/core')} */ (await load('core/src/index.js'));
  const { registryFor } =
    /** @type {{ registryFor(options: {}): import('@secprov/core').ProviderRegistry }} */ (
      await load('../src/providers.js')
    );
  const parts = [
    INTRODUCTION,
    ...[
      { name: 'provider', schema: core.providerSchema },
      { name: 'location', schema: core.locationSchema },
      { name: 'bindings', schema: core.bindingsSchema },
      ...registryFor({}).schemas(),
    ].flatMap(({ name, schema }) => section(...(HEADINGS[name] ?? [name, `For ${code(name)}.`]), schema)),
    '## Read-only\n\n`getProperty` gives these after a logon.',
    table(['Property', 'Type', 'Meaning'], READ_ONLY),
  ];
  return `${parts.join('\n\n')}\n`;
}

if (process.argv[1] && realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  await runScript(async () => {
    setUp();
    // From the sources: the built package exports neither the registry nor every schema.
    const { createServer } = await import('vite');
    const vite = await createServer({
      root: ROOT,
      configFile: join(ROOT, 'vitest.config.ts'),
      server: { middlewareMode: true, ws: false, watch: null },
      optimizeDeps: { noDiscovery: true },
    });
    const source = (/** @type {string} */ file) =>
      vite.ssrLoadModule(join(ROOT, 'packages', file.replace(/js$/, 'ts')));
    writeFileSync(PAGE, await propertyReference(source).finally(() => vite.close()));
    say('wrote docs/properties.md');
  });
}
