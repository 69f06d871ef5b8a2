import { withDeadline } from '@secprov/core';
import { Failure, messageOf } from '../command.js';
import type { Controller } from '../domain/controllers.js';

export type Status = 'ok' | 'warning' | 'failed' | 'skipped';

export interface Finding {
  readonly status: Status;
  readonly message: string;
  readonly remedy?: string | undefined;
  /** A person's data. It is printed after the message, and kept out of the steps, which go into bug reports. */
  readonly personal?: string;
}

export interface Step extends Omit<Finding, 'personal'> {
  readonly step: string;
  readonly element?: string | undefined;
}

const LABELS: Readonly<Record<Status, string>> = {
  ok: 'ok',
  warning: 'WARN',
  failed: 'FAIL',
  skipped: 'skip',
};
/** A provider's whole call, with failover, ends within six times `authority.timeout`. */
const CALL_TIMEOUTS = 7;

export const ok = (message: string): Finding => ({ status: 'ok', message });
export const warning = (message: string, remedy: string): Finding => ({ status: 'warning', message, remedy });
export const failed = (message: string, remedy: string): Finding => ({ status: 'failed', message, remedy });

/** The findings of `check`, each printed as it comes. */
export class Report {
  readonly steps: Step[];
  /** Every controller that DNS gave, for `--report`. */
  readonly controllers: Controller[];
  readonly timeout: number;
  readonly #say: (line: string) => void;
  readonly #element: string | undefined;

  constructor(say: (line: string) => void, timeout = 5000, element?: string, whole?: Report) {
    this.#say = say;
    this.timeout = timeout;
    this.#element = element;
    this.steps = whole?.steps ?? [];
    this.controllers = whole?.controllers ?? [];
  }

  /** The same report, for the steps of one element. */
  about(element: string | undefined, timeout: number): Report {
    return new Report(this.#say, timeout, element, this);
  }

  add(step: string, { personal, ...finding }: Finding): void {
    const element = this.#element;
    this.steps.push({ step, element, ...finding });
    const text = personal === undefined ? finding.message : `${finding.message}: ${personal}`;
    this.#say(
      `${LABELS[finding.status].padEnd(5)} ${element ? `[${element}] ` : ''}${step}: ${indented(text)}`,
    );
    if (finding.remedy) this.#say(`      -> ${indented(finding.remedy)}`);
  }

  skip(steps: readonly string[], reason: string): void {
    for (const step of steps) this.add(step, { status: 'skipped', message: reason });
  }

  /** Runs a step under a deadline. An error is a finding with `remedy`. Returns whether nothing failed. */
  async run(
    step: string,
    remedy: string,
    work: () => Promise<Finding | readonly Finding[]>,
    onError: Status = 'failed',
  ): Promise<boolean> {
    const found = await withDeadline(work(), CALL_TIMEOUTS * this.timeout, 'The step').catch(
      (error: unknown) => ({
        status: onError,
        message: messageOf(error),
        remedy: (error instanceof Failure && error.remedy) || remedy,
      }),
    );
    const findings = [found].flat();
    for (const finding of findings) this.add(step, finding);
    return findings.every(({ status }) => status !== 'failed');
  }
}

/** A server's text may have line breaks, and what follows one must not pass for another finding. */
function indented(text: string): string {
  return text.replace(/[\n\u2028\u2029]/g, '\n      | ');
}
