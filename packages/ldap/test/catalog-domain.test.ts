import { expect, test } from 'vitest';
import { CatalogDomain } from '../src/transport/catalog-domain.js';
import { ConnectionLost } from '../src/transport/connection.js';

const catalogOf = (dn) => ({
  server: 'gc:3268',
  send: async () => ({
    entries: [{ attributes: [{ type: 'defaultNamingContext', parsedBuffers: [Buffer.from(dn)] }] }],
  }),
});

test("another domain's catalog, whose tokenGroups would be short, is passed over ([MS-ADTS] 3.1.1.4.5.19)", async () => {
  const catalogs = new CatalogDomain();
  await catalogs.check(catalogOf('DC=corp,DC=test'));
  await expect(catalogs.check(catalogOf('DC=child,DC=corp,DC=test'))).rejects.toThrow(ConnectionLost);
  await expect(catalogs.check(catalogOf('dc=CORP,dc=test'))).resolves.toBeUndefined();
});
