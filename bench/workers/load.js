// Prints what one import costs. It imports nothing else, so Node's own modules count for whoever needs them.
const [specifier = '', call] = process.argv.slice(2);
const properties = {
  bindstr: 'corp.test',
  'service.acctname': 'WEB$@corp.test',
  'service.password': 'no logon is made with this',
};

const [start, cpu] = [process.hrtime.bigint(), process.cpuUsage()];
const { sso } = await import(specifier);
if (call) sso({ properties });
const ms = Number(process.hrtime.bigint() - start) / 1e6;
const { user, system } = process.cpuUsage(cpu);
(await import('node:fs')).writeSync(1, JSON.stringify({ ms, cpuMs: (user + system) / 1000 }));
process.exit();
