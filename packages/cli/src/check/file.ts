import { existsSync } from 'node:fs';
import { ConfigurationError, type Logger, PropertySet, type ProviderRegistry } from '@secprov/core';
import { type HttpSecurityOptions, HttpSecurityService } from '@secprov/http-middleware';
import { messageOf } from '../command.js';
import { type Configuration, openConfiguration, readProperties, SILENT } from '../files/configuration.js';
import { exposedSecrets } from './exposed-secrets.js';
import { type Finding, failed, ok, type Report, warning } from './report.js';

/** Starts what an application would start, without the network. Returns nothing if that fails. */
export async function checkFile(
  file: string,
  registry: ProviderRegistry,
  report: Report,
  providerLogger: Logger,
): Promise<Configuration | undefined> {
  const warnings = new Set<string>();
  const warn = ({ key, line }: Readonly<Record<string, unknown>>, message: string) =>
    warnings.add([line && `line ${line}`, key, message].filter(Boolean).join(': '));
  let configuration: Configuration;
  let http: Finding[];
  try {
    http = await startService({ properties: file, registry, logger: { ...SILENT, warn } });
    configuration = await openConfiguration(file, registry, providerLogger);
  } catch (error) {
    // A key that is too far from ours for a suggestion may be why another is missing.
    const isMisspelt =
      error instanceof ConfigurationError &&
      error.problems.some(({ reasonCode }) => reasonCode === 'MISSPELT_KEY');
    const hints = isMisspelt ? [] : foreignKeysIn(file, registry);
    for (const finding of [...explain(error), ...hints]) report.add('file', finding);
    return undefined;
  }
  const { properties, provider } = configuration;
  const findings = [
    ok(`${file} is valid, for the provider ${provider.name}`),
    ...[...warnings].map((message) => warning(message, 'Change or remove the property, unless you mean it.')),
    ...http,
    ...foreignKeys(properties),
    ...exposedSecrets(properties),
  ];
  if (existsSync(`${file}.rotating`)) {
    findings.push(warning('A change of password was interrupted', `Finish it: secprov rotate ${file}`));
  }
  for (const finding of findings) report.add('file', finding);
  return configuration;
}

/** A provider of passwords alone offers no HTTP scheme by default, and its file need not be meant for HTTP. */
async function startService(options: HttpSecurityOptions): Promise<Finding[]> {
  try {
    const service = new HttpSecurityService(options);
    await service.close();
    return (['groups.allowed', 'groups.denied'] as const).flatMap((key) => {
      const groups = service.getProperty(key) ?? [];
      return groups.length > 0 ? [ok(`In force: ${key} = ${groups.join(', ')}`)] : [];
    });
  } catch (error) {
    if (!(error instanceof ConfigurationError)) throw error;
    if (!error.problems.every(({ key, line }) => key === 'http.schemes' && line === undefined)) throw error;
    // With a scheme it does start, and says what it thinks of the rules.
    const properties = PropertySet.from(options.properties).with({ 'http.schemes': 'Basic' });
    const retry = !(options.properties instanceof PropertySet);
    return [
      ...(retry ? await startService({ ...options, properties }) : []),
      warning(
        `The middleware would not start: ${error.message}`,
        'For HTTP, set http.schemes or a login form.',
      ),
    ];
  }
}

function explain(error: unknown): Finding[] {
  if (!(error instanceof ConfigurationError)) return [failed(messageOf(error), 'Correct the file.')];
  return error.problems.map((problem) => {
    const { message } = new ConfigurationError([problem]);
    if (problem.reasonCode === 'NOT_A_COMPUTER_ACCOUNT') {
      const remedy =
        'A user account cannot check NTLM logons. Add the $, or make an account with `secprov setup`.';
      return failed(message, remedy);
    }
    if (problem.reasonCode === 'MISSPELT_KEY') return failed(message, 'Correct the misspelt key.');
    return failed(message, problem.key ? `Correct ${problem.key}.` : 'Correct the file, or its path.');
  });
}

function foreignKeysIn(file: string, registry: ProviderRegistry): Finding[] {
  try {
    return foreignKeys(readProperties(file, registry));
  } catch {
    return [];
  }
}

/** Named by line alone: what passes for a key may be a password. */
function foreignKeys(properties: PropertySet): Finding[] {
  const lines = properties.foreignKeys().map((key) => properties.problem(key, '').line);
  if (lines.length === 0) return [];
  const message = `Keys that secprov does not know are ignored: line ${lines.join(', ')}`;
  return [warning(message, "Check their spelling, unless they are another program's.")];
}
