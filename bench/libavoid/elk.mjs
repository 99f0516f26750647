// @ts-check
/** The part of flat ELK JSON that the comparison uses, and a seeded scene in it. */

/** @typedef {{x: number, y: number}} Point */
/** @typedef {Point & {id: string, width: number, height: number}} Box */
/** @typedef {{id: string, startPoint: Point, bendPoints: Point[], endPoint: Point}} Section */
/** @typedef {{id: string, sources: string[], targets: string[], sections?: Section[]}} Edge */
/** @typedef {{id: string, children: Box[], edges: Edge[]}} Graph */

/**
 * Boxes of mixed widths on a jittered lattice, with 1.4 edges a box, each to a box at most three cells away.
 * @param {number} count
 * @returns {Graph}
 */
export function scene(count) {
  let state = 1;
  /** Park and Miller's generator. @type {(limit: number) => number} */
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const columns = Math.ceil(Math.sqrt(count));
  const children = Array.from({ length: count }, (_, index) => ({
    id: `n${index}`,
    x: (index % columns) * 180 + below(50),
    y: Math.floor(index / columns) * 120 + below(50),
    width: 40 + below(60),
    height: 38,
  }));
  /** @type {Map<string, Edge>} */
  const edges = new Map();
  while (edges.size < Math.min(1.4 * count, (count * (count - 1)) / 4)) {
    const [source, reach] = [below(count), below(5) === 0 ? 3 : 1];
    const [right, down] = [below(2 * reach + 1) - reach, below(reach + 1)];
    const [column, target] = [(source % columns) + right, source + down * columns + right];
    if (column >= 0 && column < columns && target > source && target < count) {
      const id = `e${source}-${target}`;
      edges.set(id, { id, sources: [`n${source}`], targets: [`n${target}`] });
    }
  }
  return { id: "root", children, edges: [...edges.values()] };
}
