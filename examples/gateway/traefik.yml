# For the file provider of Traefik 3, with an entry point named `web`. It has not been tried.
# Traefik asks `secprov serve` on 9091 about each request for the app on 3000. See README.md.
http:
  routers:
    # The login form and logout.
    secprov:
      rule: PathPrefix(`/secprov/`)
      entryPoints: [web]
      middlewares: [strip-identity]
      service: secprov
    app:
      rule: PathPrefix(`/`)
      entryPoints: [web]
      middlewares: [strip-identity, secprov, strip-credentials]
      service: app

  middlewares:
    # A client's own, on every path. Many apps read Remote_User as Remote-User.
    strip-identity:
      headers:
        customRequestHeaders:
          Remote-User: ""
          Remote-Groups: ""
          Remote-Name: ""
          Remote-Email: ""
          Remote_User: ""
          Remote_Groups: ""
          Remote_Name: ""
          Remote_Email: ""
          Remote.User: ""
          Remote.Groups: ""
          Remote.Name: ""
          Remote.Email: ""
          Secprov-Relay: ""
          Secprov-Refusal: ""
          # Some frameworks take the path from these, and would serve another than the one that secprov allowed.
          X-Original-URL: ""
          X-Rewrite-URL: ""
          X-Forwarded-Prefix: ""
    secprov:
      forwardAuth:
        address: http://127.0.0.1:9091/auth
        trustForwardHeader: false
        preserveLocationHeader: true
        authResponseHeaders: [Remote-User, Remote-Groups, Remote-Name, Remote-Email]
        addAuthCookiesToResponse: [secprov-gateway, __Host-secprov-gateway]
    # Leave this out if the app has tokens of its own on open paths.
    strip-credentials:
      headers:
        customRequestHeaders:
          Authorization: ""

  services:
    secprov:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:9091
    app:
      loadBalancer:
        servers:
          - url: http://127.0.0.1:3000
