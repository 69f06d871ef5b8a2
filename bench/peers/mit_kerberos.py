"""MIT's initiator and acceptor, through the thin layer of python-gssapi."""

import base64
import time
from pathlib import Path

from gssapi import raw

from serve import serve

KERBEROS = raw.MechType.kerberos
FLAGS = [raw.RequirementFlag.mutual_authentication, raw.RequirementFlag.integrity, raw.RequirementFlag.confidentiality]
# Past the names, and well before the authenticator: a part of the ticket's ciphertext.
INSIDE_TICKET = slice(300, 332)


class Kerberos:
    def __init__(self, target, client, ccache):
        self.target = raw.import_name(target.encode(), raw.NameType.hostbased_service)
        self.client = client.encode()
        self.ccache = Path(ccache)
        self.without_ticket = self.ccache.read_bytes()
        self.initiator = raw.acquire_cred(None, usage="initiate", mechs=[KERBEROS]).creds
        self.acceptor = raw.acquire_cred(None, usage="accept", mechs=[KERBEROS]).creds

    def token(self, new_ticket):
        if new_ticket:
            self.ccache.write_bytes(self.without_ticket)
        return raw.init_sec_context(self.target, self.initiator, mech=KERBEROS, flags=FLAGS).token

    def tokens(self, count, new_tickets):
        made = [self.token(new_tickets) for _ in range(count)]
        assert len({token[INSIDE_TICKET] for token in made}) == (count if new_tickets else 1)
        return [base64.b64encode(token).decode() for token in made]

    def round(self, tokens):
        seconds = 0
        for token in map(base64.b64decode, tokens):
            start = time.perf_counter()
            result = raw.accept_sec_context(token, self.acceptor)
            seconds += time.perf_counter() - start
            assert result.token and not result.more_steps
            assert raw.display_name(result.initiator_name).name == self.client
        assert raw.get_name_attribute(result.initiator_name, b"urn:mspac:logon-info").authenticated
        try:
            raw.accept_sec_context(token, self.acceptor)
        except raw.GSSError:
            return {"count": len(tokens), "seconds": seconds}
        raise AssertionError("The replay cache is off")


serve(Kerberos)
