// Written for the first release, in which `secprov/express` gives `req.user` its type. Passport's types must not undo that.
import express from 'express';
import 'passport';
import { sso } from 'secprov/express';

express()
  .use(sso({ properties: 'sso.properties' }))
  .get('/', (req, res) => {
    if (req.user) res.send(req.user.identity.toUpperCase() + req.user.isMemberOf('Staff'));
  });
