import { elementKey, encryptProperty, plainKey } from '@secprov/core';
import { loadProperties } from '@secprov/http-middleware';
import { type Command, Failure, misuse, readArguments, required } from './command.js';
import { PASSWORD_FILE, readSecret, readSecretFile } from './input.js';

const OPTIONS = {
  ...PASSWORD_FILE,
  config: { type: 'string' },
  'key-file': { type: 'string' },
  'key-env': { type: 'string' },
} as const;

export const encrypt: Command = {
  summary: 'Encrypt the value of a property',
  help: `Usage: secprov encrypt NAME (--config FILE | --key-file FILE | --key-env VARIABLE)

Reads the value as a password is read, and prints the line NAME.encrypted = ... for a property file.

  --config FILE         take the key from properties.key in this property file
  --key-file FILE       take the key from this file
  --key-env VARIABLE    take the key from this environment variable
  --password-file FILE  take the value from this file`,

  async run(args, context) {
    const { values, positionals } = readArguments(args, OPTIONS, 1);
    const name = required(positionals[0], 'NAME').replace(/\.encrypted$/i, '');
    if (!/^[\w.-]+$/.test(name)) throw misuse("NAME must be a property's name, such as service.password");
    const { config, 'key-file': file, 'key-env': variable } = values;
    if ([config, file, variable].filter(Boolean).length !== 1) {
      throw misuse('Give the key with one of --config, --key-file and --key-env');
    }
    let key: unknown = variable && context.env[variable];
    if (file) key = readSecretFile('--key', file, context);
    if (config) {
      const { properties } = loadProperties(config);
      const plain = plainKey(name);
      key = properties.subset(plain.slice(0, -elementKey(plain).length)).encryptionKey();
    }
    if (!key) {
      const message = config ? `${config} has no properties.key` : 'The variable of --key-env is not set';
      throw new Failure(message, 'Make a key of 16 characters or more, as with `openssl rand -base64 32`.');
    }
    const request = { prompt: `Value of ${name}`, file: values['password-file'], confirm: true };
    const value = encryptProperty(name, await readSecret(request, context), String(key));
    context.say(`${name}.encrypted = ${value}`);
    return { key: `${name}.encrypted`, value };
  },
};
