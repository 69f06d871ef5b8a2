import { expect, test } from 'vitest';
import { readComment } from '../lib/doc-comments.js';

const FILE = `/** Of something else. */
export type BareType = string;
export type Bare = string;
/** Stops. */
export declare function stop(): void;
/**
 * Starts.
 *
 * @example
 * start();
 * stop();
 * @throws If it runs already.
 */
export declare function start(): void;
/** What \`start\` takes. */
export interface StartOptions {
    /** In milliseconds. */
    readonly delay?: number;
    readonly port?: number;
}
`;

test.each([
  ['Bare', ['a description']],
  ['stop', ['an @example']],
  ['StartOptions', ['a description of port']],
])('%s lacks %j', (name, lacks) => {
  expect(readComment(FILE, name).lacks).toEqual(lacks);
});

test('an example ends at the next tag', () => {
  expect(readComment(FILE, 'start')).toEqual({ examples: ['start();\nstop();'], lacks: [] });
});
