/** What runs when no name is given. */
export const USUAL = /** @type {const} */ ([
  'netlogon',
  'logons',
  'session',
  'ldap',
  'kerberos',
  'initiator',
  'sealing',
  'client',
  'scaling',
  'memory',
  'replays',
  'reload',
  'load',
  'locator',
  'trust',
]);

export const ALL = /** @type {const} */ ([...USUAL, 'flood', 'recovery']);
