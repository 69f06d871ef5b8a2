"""One GSS-API context of MIT's library, driven by JSON lines. Bytes travel as base64."""

import base64
import json
import sys

import gssapi

MECHANISMS = {"ntlm": "1.3.6.1.4.1.311.2.2.10", "spnego": "1.3.6.1.5.5.2", "kerberos": "1.2.840.113554.1.2.2"}
Flag = gssapi.RequirementFlag


def create(options):
    mechanism = gssapi.OID.from_int_seq(MECHANISMS[options["mechanism"]])
    bindings = options.get("channelBindings")
    bindings = bindings and gssapi.raw.ChannelBindings(application_data=base64.b64decode(bindings))
    if options["role"] == "accept":
        creds = gssapi.Credentials(usage="accept", mechs=[mechanism])
        if "only" in options:
            gssapi.raw.set_neg_mechs(creds, [gssapi.OID.from_int_seq(MECHANISMS[options["only"]])])
        return gssapi.SecurityContext(creds=creds, usage="accept", channel_bindings=bindings)
    user = options.get("user") and gssapi.Name(options["user"], gssapi.NameType.user)
    flags = [Flag.integrity, Flag.replay_detection, Flag.out_of_sequence_detection, Flag.mutual_authentication]
    return gssapi.SecurityContext(
        name=gssapi.Name(options.get("target", "HTTP@web1.corp.test"), gssapi.NameType.hostbased_service),
        creds=gssapi.Credentials(name=user, usage="initiate", mechs=[mechanism]),
        mech=mechanism,
        flags=flags + ([Flag.confidentiality] if options.get("confidentiality", True) else []),
        usage="initiate",
        channel_bindings=bindings,
    )


def main():
    options = json.loads(sys.argv[1])
    context = create(options)
    context.__DEFER_STEP_ERRORS__ = False
    calls = {
        "step": lambda data: context.step(data or None),
        "wrap": lambda data: context.wrap(data, options.get("confidentiality", True)).message,
        "unwrap": lambda data: context.unwrap(data).message,
        # gss-ntlmssp's wrap always encrypts, so a message that is only signed is its MIC and then itself.
        "sign": lambda data: context.get_signature(data) + data,
        "verify": lambda data: (context.verify_signature(data[16:], data[:16]), data[16:])[1],
        "initiator": lambda _: bytes(context.initiator_name).rstrip(b"\0"),
    }
    for line in sys.stdin:
        request = json.loads(line)
        try:
            data = calls[request["call"]](base64.b64decode(request["data"]))
            reply = {"data": base64.b64encode(data or b"").decode(), "complete": bool(context.complete)}
        except Exception as error:
            reply = {"error": str(error)}
        print(json.dumps(reply), flush=True)


main()
