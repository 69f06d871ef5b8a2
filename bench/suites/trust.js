// Home users' logons while a trusted forest hangs.
import { USERS } from '../../lab/accounts.js';
import { lab, newComputer } from '../lib/domain.js';
import { ntlmResponses } from '../lib/ntlm-responses.js';
import { alternate, rateOf } from '../lib/rate.js';
import { comparison } from '../lib/report.js';

/** Longer than `authority.timeout`, so that each frozen round has logons that give up. */
const LOAD = { seconds: 6, atOnce: 8 };

/** @param {import('../lib/worker.js').Workers} workers */
export async function* trust(workers) {
  lab(['start', 'trust']);
  try {
    const computer = newComputer();
    const worker = await workers.start('visited-logons.js', {
      properties: { ...computer.properties, 'log.level': '0' },
      user: USERS.alice,
      responses: ntlmResponses(USERS.alice, computer),
      visitor: { name: 'ELSEWHERE\\olga', password: 'Olga-Passw0rd' },
    });
    /** @param {boolean} frozen */
    const side = (frozen) => async () => {
      if (frozen) lab(['freeze', 'otherdc']);
      const rate = await rateOf(worker, LOAD).finally(() => lab(['thaw', 'otherdc']));
      /** @type {number} */
      const refused = await worker.call('settle', {});
      if (frozen !== refused > 0)
        throw new Error(`${refused} visitors were refused in a round with frozen=${frozen}`);
      return rate;
    };
    yield comparison(
      "Home users' logons with a trusted forest frozen, while 10 of its users a second try to log on",
      'with the forest up',
      await alternate([side(true), side(false)], { rounds: 5 }),
      0.9,
    );
  } finally {
    lab(['remove', 'trust']);
  }
}
