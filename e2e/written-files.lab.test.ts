import { createProvider, PasswordCredential } from 'secprov';
import { expect, onTestFinished, test } from 'vitest';
import { createComputer, createUser, USERS } from '../lab/index.js';
import { scratchFile } from '../packages/core/test/scratch-file.js';
import { propertiesOf } from './kerberos-setup.js';

test.each([
  ['ntlm', createComputer],
  ['ldap', createUser],
])(
  "the %s provider points out the space that cmd's echo added to a refused password",
  async (name, create) => {
    const account = await create();
    const provider = createProvider({
      ...propertiesOf({ principal: `CORP\\${account.name}`, ...account }),
      'provider.classname': name,
      'service.password': undefined,
      'service.password.file': scratchFile(`${account.password} \r\n`),
      'log.level': 0,
    });
    onTestFinished(() => provider.close());
    const { name: user, password } = USERS.alice;
    const error = await provider.authenticate(new PasswordCredential(user, password)).catch((each) => each);
    expect(error.code).toBe('STATUS_INVALID_CONFIGURATION');
    expect(error.message).toMatch(/service\.password.*ends with a space/);
    expect(error.message).not.toContain(account.password);
  },
);
