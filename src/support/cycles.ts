import { listed } from './words.ts';

/**
 * A cycle that can be reached from the starts, in which each node leads to the next and the last to the first. Until
 * one is found, `onFinished` hears of each node, after all that it leads to.
 */
export function findCycle<Node>(
  starts: Iterable<Node>,
  successors: (node: Node) => readonly Node[],
  onFinished?: (node: Node) => void,
): Node[] | null {
  const finished = new Set<Node>();
  const path = new Set<Node>();
  // An explicit stack, since a chain can be as long as the model has variables.
  const pending = [...starts].reverse().map((node) => ({ node, leaving: false }));
  for (let step = pending.pop(); step !== undefined; step = pending.pop()) {
    const { node, leaving } = step;
    if (leaving) {
      path.delete(node);
      finished.add(node);
      onFinished?.(node);
    } else if (path.has(node)) return [...path].slice([...path].indexOf(node));
    else if (!finished.has(node)) {
      path.add(node);
      pending.push({ node, leaving: true });
      for (const next of successors(node)) pending.push({ node: next, leaving: false });
    }
  }
  return null;
}

/** `A reads B and B reads A`. */
export function describeCycle(names: readonly string[], verb: string): string {
  if (names.length === 1) return `${names[0]} ${verb} itself`;
  return listed(names.map((name, at) => `${name} ${verb} ${names[(at + 1) % names.length]}`));
}
