// What the well-known attributes hold, by lower-case name. Any other is text, or bytes if it is not UTF-8.

export type Syntax = 'sid' | 'guid' | 'fileTime' | 'time' | 'integer' | 'boolean' | 'bytes';

const words = (text: string) => text.toLowerCase().split(/\s+/);

const BY_SYNTAX: Readonly<Record<Syntax, string>> = {
  sid: `objectSid sIDHistory securityIdentifier mS-DS-CreatorSID tokenGroups tokenGroupsGlobalAndUniversal
    tokenGroupsNoGCAcceptable`,
  guid: 'objectGUID schemaIDGUID attributeSecurityGUID invocationId mS-DS-ConsistencyGuid msExchMailboxGuid',
  fileTime: `accountExpires badPasswordTime creationTime lastLogoff lastLogon lastLogonTimestamp lockoutTime
    pwdLastSet msDS-UserPasswordExpiryTimeComputed`,
  time: `whenCreated whenChanged createTimestamp modifyTimestamp currentTime dSCorePropagationData
    pwdChangedTime pwdFailureTime`,
  integer: `userAccountControl msDS-User-Account-Control-Computed primaryGroupID badPwdCount logonCount
    groupType sAMAccountType instanceType adminCount codePage countryCode systemFlags uSNCreated uSNChanged
    uidNumber gidNumber minPwdLength pwdHistoryLength pwdProperties lockoutThreshold maxPwdAge minPwdAge
    lockoutDuration lockOutObservationWindow forceLogoff msDS-SupportedEncryptionTypes msDS-Behavior-Version`,
  boolean: 'isDeleted isCriticalSystemObject showInAdvancedViewOnly hasSubordinates pwdReset',
  bytes: `jpegPhoto thumbnailPhoto photo audio userCertificate cACertificate userSMIMECertificate logonHours
    nTSecurityDescriptor auditingPolicy dSASignature`,
};

export const SYNTAXES: ReadonlyMap<string, Syntax> = new Map(
  Object.entries(BY_SYNTAX).flatMap(([syntax, names]) =>
    words(names).map((name) => [name, syntax as Syntax]),
  ),
);

/** Lists even when they have one value. */
export const LISTS: ReadonlySet<string> = new Set(
  words(`objectClass member memberOf uniqueMember memberUid directReports proxyAddresses servicePrincipalName
    sIDHistory tokenGroups tokenGroupsGlobalAndUniversal tokenGroupsNoGCAcceptable namingContexts
    dSCorePropagationData pwdFailureTime otherTelephone userCertificate uPNSuffixes`),
);

/** Passwords, their hashes and keys. They are dropped from every result, whoever may read them. */
export const SECRETS: ReadonlySet<string> = new Set(
  words(`userPassword authPassword pwdHistory passwordHistory unicodePwd dBCSPwd ntPwdHistory lmPwdHistory
    supplementalCredentials unixUserPassword msSFU30Password ms-Mcs-AdmPwd msLAPS-Password userPKCS12
    msLAPS-EncryptedPassword msLAPS-EncryptedPasswordHistory msLAPS-EncryptedDSRMPassword
    msLAPS-EncryptedDSRMPasswordHistory msDS-ManagedPassword msFVE-RecoveryPassword trustAuthIncoming
    trustAuthOutgoing sambaNTPassword sambaLMPassword sambaPasswordHistory sambaClearTextPassword ipaNTHash
    krbPrincipalKey krbPwdHistory krb5Key olcRootPW`),
);
