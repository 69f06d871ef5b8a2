import { sso } from 'secprov/express';
import { runSite } from 'secprov-example-site';
import { createApp } from './app.js';

await runSite('node examples/delegation/dist/main.js', (properties) => {
  const { BACKEND_URL: url, BACKEND_SPN: spn } = process.env;
  if (!url) throw new Error('Set BACKEND_URL to the service to call, such as https://reports.corp.test/mine');
  const auth = sso({ properties });
  return { listener: createApp(auth, { url, spn: spn || undefined }), close: () => auth.close() };
});
