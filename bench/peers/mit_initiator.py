"""MIT's client under SPNEGO, with its tickets in memory, through the thin layer of python-gssapi."""

from gssapi import raw

from serve import repeat, serve

SPNEGO = raw.OID.from_int_seq("1.3.6.1.5.5.2")
FLAGS = [raw.RequirementFlag.mutual_authentication, raw.RequirementFlag.integrity, raw.RequirementFlag.confidentiality]


class Initiator:
    def __init__(self, host, name, password):
        self.name = raw.import_name(name.encode(), raw.NameType.kerberos_principal)
        self.target = raw.import_name(f"HTTP/{host}@{name.split('@')[1]}".encode(), raw.NameType.kerberos_principal)
        self.password = password.encode()
        self.kept = self.log_on()

    def log_on(self):
        return raw.acquire_cred_with_password(self.name, self.password, usage="initiate", mechs=[SPNEGO]).creds

    def token(self, credential):
        assert len(raw.init_sec_context(self.target, credential, mech=SPNEGO, flags=FLAGS).token) > 1000

    def round(self, seconds, first):
        return repeat(seconds, lambda _: self.token(self.log_on() if first else self.kept))


serve(Initiator)
