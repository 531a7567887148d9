// The control-flow graph of one function, before and after each pass.

import { appendLines, button, make, scroller } from "./elements.js";
import { layOut } from "./layout.js";
import { connectLines, pointAgain } from "./pointing.js";

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @returns {SVGElement}
 */
function shape(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

/**
 * An arrow that is straight within a layer and bends only between two.
 * @param {import("./layout.js").Edge} edge
 * @param {ReturnType<typeof layOut>} layout
 * @param {number} exits How many edges leave the same block.
 * @param {number} gap
 * @returns {SVGElement}
 */
function arrow(edge, { boxes, heights }, exits, gap) {
  const [from, to] = [boxes[edge.from], boxes[edge.to]];
  let [x, y] = [from.x + (exits === 2 ? (edge.exit - 0.5) * 2 * gap : 0), from.y + heights[from.layer]];
  let path = `M${x},${from.y + from.height} V${y}`;
  /** @type {(nextX: number, nextY: number, leaving: number, arriving: number) => void} */
  const bend = (nextX, nextY, leaving, arriving) => {
    path += ` C${x},${y + leaving * gap} ${nextX},${nextY - arriving * gap} ${nextX},${nextY}`;
    [x, y] = [nextX, nextY];
  };
  const direction = edge.isBack ? -1 : 1;
  for (const [index, lane] of (edge.isBack ? edge.via.toReversed() : edge.via).entries()) {
    const [top, bottom] = [lane.y, lane.y + heights[lane.layer]];
    bend(lane.x, edge.isBack ? bottom : top, index === 0 ? 1 : direction, direction);
    y = edge.isBack ? top : bottom;
    path += ` V${y}`;
  }
  bend(to.x + (edge.isBack ? Math.sign(x - to.x) * Math.min(2 * gap, to.width / 3) : 0), to.y - 7, direction, 1);
  const group = shape("g", { class: exits === 2 ? ["true", "false"][edge.exit] : "" });
  group.append(shape("path", { d: path }), shape("polygon", { points: `${x - 4},${y} ${x + 4},${y} ${x},${to.y}` }));
  return group;
}

/**
 * @param {HTMLElement} area
 * @param {Graph | undefined} graph
 * @returns {void}
 */
function drawGraph(area, graph) {
  const canvas = make("div", "graph");
  area.replaceChildren(graph ? canvas : make("div", "note", "The function does not exist at this point."));
  const blocks = (graph?.blocks ?? []).map((block) => ({ ...block, element: canvas.appendChild(make("div", "block")) }));
  connectLines(area, blocks.flatMap((block) => appendLines(block.element, block.lines.map(([text, span]) => [text.trim(), span]))));
  const gap = 1.2 * parseFloat(getComputedStyle(canvas).fontSize);
  const sizes = blocks.map(({ element }) => ({ width: element.offsetWidth, height: element.offsetHeight }));
  const layout = layOut(sizes, blocks.map((block) => block.successors), gap);
  for (const [index, box] of layout.boxes.entries()) {
    Object.assign(blocks[index].element.style, { left: `${box.x - box.width / 2}px`, top: `${box.y}px` });
  }
  Object.assign(canvas.style, { width: `${layout.width}px`, height: `${layout.height}px` });
  const arrows = canvas.insertBefore(shape("svg", { "aria-hidden": "true" }), canvas.firstChild);
  for (const edge of layout.edges) arrows.append(arrow(edge, layout, blocks[edge.from].successors.length, gap));
  area.scrollLeft = (layout.boxes[0]?.x ?? 0) - area.clientWidth / 2;
}

/**
 * @param {Passes} passes
 * @returns {{controls: Node[], body: Node[], redraw: () => void, move: (by: number) => void}}
 */
export function graphView({ graphs, steps }) {
  const [functions, passes] = [make("select", ""), make("select", "")];
  [functions.ariaLabel, passes.ariaLabel] = ["Function", "Pass"];
  for (const name of new Set(graphs.map((graph) => graph.name))) functions.add(new Option(name));
  for (const step of steps) passes.add(new Option(step.pass));
  const [before, after] = [scroller("Before the pass"), scroller("After the pass")];
  const sides = [make("div", "side", make("h3", "", "Before"), before), make("div", "side", make("h3", "", "After"), after)];
  const summary = make("div", "note");

  /** @type {(step: number) => Graph | undefined} */
  const graphAt = (step) => steps[step]?.functions.map((index) => graphs[index]).find(({ name }) => name === functions.value);
  const redraw = () => {
    const step = passes.selectedIndex;
    for (const [index, option] of [...passes.options].entries()) {
      option.text = steps[index].pass + (index > 0 && graphAt(index) === graphAt(index - 1) ? " (no change)" : "");
    }
    summary.textContent = step === 0 ? "Solid green is true, dashed red is false." : steps[step].summary;
    sides[0].hidden = /** @type {HTMLElement} */ (sides[1].firstChild).hidden = step === 0;
    drawGraph(before, graphAt(step - 1));
    drawGraph(after, graphAt(step));
    pointAgain();
  };
  /** Goes to the nearest pass that changes this function. @type {(by: number) => void} */
  const move = (by) => {
    let step = passes.selectedIndex + by;
    while (step > 0 && step < steps.length && graphAt(step) === graphAt(step - 1)) step += by;
    if (steps[step]) passes.selectedIndex = step;
    redraw();
  };
  functions.onchange = passes.onchange = redraw;
  const controls = [functions, button("◀", "Pass before", () => move(-1)), passes, button("▶", "Pass after", () => move(1))];
  return { controls, body: [summary, make("div", "sides", ...sides)], redraw, move };
}
