import { median } from './rate.js';

/** @typedef {{ text: string, holds?: boolean }} Result Without `holds`, a figure that has no target. */

/** @param {number} value */
export const figure = (value) =>
  value.toLocaleString('en-US', value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });

/** @param {number} bytes */
export const megabytes = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;

/**
 * @param {string} work
 * @param {string} peer
 * @param {(readonly number[] | undefined)[]} rates Ours, then the peer's.
 * @param {number} [target] The least ratio of the medians.
 * @returns {Result}
 */
export function comparison(work, peer, [ours = [], theirs = []], target) {
  /** @param {readonly number[]} rates */
  const summary = (rates) =>
    `${figure(median(rates))}/s (${figure(Math.min(...rates))} to ${figure(Math.max(...rates))})`;
  const ratio = median(ours) / median(theirs);
  const text = `${work}\n  secprov ${summary(ours)}, ${peer} ${summary(theirs)}\n  ratio ${ratio.toFixed(2)}`;
  return target === undefined ? { text } : { text: `${text}, target ${target}`, holds: ratio >= target };
}
