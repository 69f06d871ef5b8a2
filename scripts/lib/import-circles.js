/**
 * At least one circle of each tangle, as the files on it with the first repeated at the end.
 *
 * @param {ReadonlyMap<string, readonly string[]>} imports The files that each file imports.
 */
export function findCircles(imports) {
  /** @type {string[][]} */
  const circles = [];
  const visited = new Set();
  /** @param {string} file @param {string[]} path */
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file]);
    if (visited.has(file)) return;
    visited.add(file);
    for (const next of new Set(imports.get(file))) visit(next, [...path, file]);
  };
  for (const file of imports.keys()) visit(file, []);
  return circles;
}
