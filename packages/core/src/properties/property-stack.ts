import { byKey, type PropertyLayer, type Reading } from './property-layer.js';
import { baseKey } from './property-names.js';
import type { Vocabulary } from './vocabulary.js';
import type { WrittenEntry } from './written-entry.js';

/** Picks some entries, and may rename them. */
export type View = (entries: readonly WrittenEntry[], vocabulary: Vocabulary) => WrittenEntry[];

/** Layers, each seen through its views. The later ones take the place of the earlier. */
export type Stack = readonly { readonly layer: PropertyLayer; readonly views: readonly View[] }[];

export function stacked(under: Stack, over: Stack): Stack {
  const keyOf = ({ layer, views }: Stack[number]) => (views.length === 0 ? layer.onlyKey : undefined);
  // A property that is set again and again must not make the stack grow.
  const replaced = new Set(over.map(keyOf));
  replaced.delete(undefined);
  return [...under.filter((each) => !replaced.has(keyOf(each))), ...over];
}

export function viewed(stack: Stack, view: View): Stack {
  return stack.map(({ layer, views }) => ({ layer, views: [...views, view] }));
}

export function readStack(stack: Stack, vocabulary: Vocabulary): Reading {
  const entries = new Map<string, WrittenEntry>();
  for (const { layer, views } of stack) {
    const seen = views.reduce(
      (all, view) => byKey(view([...all.values()], vocabulary), vocabulary),
      layer.read(vocabulary).entries,
    );
    for (const name of entries.size > 0 ? [...seen.keys()].map(baseKey) : []) {
      for (const form of [name, `${name}.file`, `${name}.encrypted`]) entries.delete(form);
    }
    for (const [key, entry] of seen) entries.set(key, entry);
  }
  const readings = [...new Set(stack.map(({ layer }) => layer.read(vocabulary)))];
  return {
    entries,
    syntax: readings.flatMap(({ syntax }) => syntax),
    doubts: readings.flatMap(({ doubts }) => doubts),
  };
}
