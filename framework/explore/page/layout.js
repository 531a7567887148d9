// Lays a control-flow graph out in layers, top to bottom.
//
// A depth-first search finds the edges that close loops; without them, a block's layer
// is its longest path from the entry. An edge that crosses layers gets a narrow node in
// each, so it runs between the blocks and never through one.

/** @typedef {{width: number, height: number}} Size */
/** @typedef {Size & {layer: number, x: number, y: number, above: Box[]}} Box `x` is its middle. */
/** @typedef {{from: number, to: number, exit: number, isBack: boolean, via: Box[]}} Edge */

/**
 * The edges, and the blocks in an order in which all but back edges lead forward.
 * @param {number[][]} successors
 * @returns {{edges: Edge[], order: number[]}}
 */
function search(successors) {
  /** @type {Edge[]} */
  const edges = [];
  /** @type {number[]} */
  const finished = [];
  const state = successors.map(() => "new");
  for (let root = 0; root < successors.length; root++) {
    const path = state[root] === "new" ? [{ from: root, exit: 0 }] : [];
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const to = successors[top.from][top.exit];
      state[top.from] = to === undefined ? "done" : "open";
      if (to === undefined) {
        finished.push(top.from);
        path.pop();
        continue;
      }
      edges.push({ from: top.from, to, exit: top.exit++, isBack: state[to] === "open", via: [] });
      if (state[to] === "new") path.push({ from: to, exit: 0 });
    }
  }
  return { edges, order: finished.reverse() };
}

/**
 * Puts each box of a layer as near as it can get to what is above it.
 * @param {Box[]} layer
 * @param {number} gap
 * @returns {void}
 */
function placeLayer(layer, gap) {
  /** @type {(box: Box) => number} */
  const wish = (box) => box.above.reduce((sum, other) => sum + other.x, 0) / (box.above.length || 1);
  layer.sort((one, other) => wish(one) - wish(other));
  let right = -Infinity;
  for (const box of layer) {
    box.x = Math.max(wish(box), right + gap + box.width / 2);
    right = box.x + box.width / 2;
  }
  // Wide boxes weigh more, so that edges give way to blocks.
  const weight = layer.reduce((sum, box) => sum + box.width + 1, 0);
  const drift = layer.reduce((sum, box) => sum + (box.x - wish(box)) * (box.width + 1), 0) / weight;
  for (const box of layer) box.x -= drift;
}

/**
 * @param {Size[]} sizes
 * @param {number[][]} successors
 * @param {number} gap
 * @returns {Size & {boxes: Box[], edges: Edge[], heights: number[]}}
 */
export function layOut(sizes, successors, gap) {
  const { edges, order } = search(successors);
  /** @type {Box[]} */
  const boxes = sizes.map((size) => ({ ...size, layer: 0, x: 0, y: 0, above: [] }));
  const leaving = Map.groupBy(edges.filter((edge) => !edge.isBack), (edge) => edge.from);
  for (const edge of order.flatMap((block) => leaving.get(block) ?? [])) {
    boxes[edge.to].layer = Math.max(boxes[edge.to].layer, boxes[edge.from].layer + 1);
  }
  for (const edge of edges) {
    const [from, to] = [boxes[edge.from], boxes[edge.to]];
    // A back edge leaves at the bottom and enters at the top, so it passes its own ends' layers too.
    const [first, last] = edge.isBack ? [to.layer, from.layer] : [from.layer + 1, to.layer - 1];
    let above = edge.isBack ? to.above : [from];
    for (let layer = first; layer <= last; layer++) {
      above = [{ width: 0, height: 0, layer, x: 0, y: 0, above }];
      edge.via.push(above[0]);
    }
    if (!edge.isBack) to.above.push(...above);
  }
  const lanes = (/** @type {boolean} */ isBack) => edges.flatMap((edge) => (edge.isBack === isBack ? edge.via : []));
  const all = [...lanes(true), ...boxes, ...lanes(false)];
  const layers = [...Map.groupBy(all, (box) => box.layer)].sort(([one], [other]) => one - other);
  const heights = [];
  let y = gap;
  for (const [, layer] of layers) {
    placeLayer(layer, gap);
    for (const box of layer) box.y = y;
    heights.push(Math.max(...layer.map((box) => box.height)));
    y += heights[heights.length - 1] + 2 * gap;
  }
  const left = all.reduce((least, box) => Math.min(least, box.x - box.width / 2), 0) - gap;
  for (const box of all) box.x -= left;
  const width = all.reduce((most, box) => Math.max(most, box.x + box.width / 2), 0) + gap;
  return { boxes, edges, heights, width, height: y };
}
