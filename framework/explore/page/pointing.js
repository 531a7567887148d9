// Pointing at a piece of source, and lighting up what came from it in every view.

import { make, reveal } from "./elements.js";

/** The items of each area on the page. @type {Map<HTMLElement, Item[]>} */
const areas = new Map();
/** What was pointed at last. @type {Span | null} */
let lastPointed = null;

/**
 * @param {Span} outer
 * @param {Span | null} inner
 * @returns {boolean}
 */
function holds(outer, inner) {
  return inner !== null && outer[0] <= inner[0] && inner[1] <= outer[1];
}

/**
 * The shortest of `spans` that holds `inner`.
 * @param {(Span | null)[]} spans
 * @param {Span} inner
 * @returns {Span | null}
 */
function tightest(spans, inner) {
  /** @type {Span | null} */
  let best = null;
  for (const span of spans) {
    if (span && holds(span, inner) && (!best || span[1] - span[0] < best[1] - best[0])) best = span;
  }
  return best;
}

/**
 * Lights up what lies inside `span`. A view that has nothing so small shows what lies around it.
 * @param {Span | null} span
 * @param {HTMLElement | null} origin The area that is pointed at, which must not scroll away.
 * @returns {void}
 */
export function point(span, origin) {
  lastPointed = span;
  for (const [area, items] of areas) {
    const inside = span ? items.filter((item) => holds(span, item.span)) : [];
    const outer = span && inside.length === 0 ? tightest(items.map((item) => item.span), span) : null;
    const around = outer ? items.filter((item) => holds(outer, item.span) && holds(item.span ?? outer, outer)) : [];
    for (const element of area.querySelectorAll(".lit, .around")) element.classList.remove("lit", "around");
    for (const item of inside) item.element.classList.add("lit");
    for (const item of around) item.element.classList.add("around");
    const first = inside[0] ?? around[0];
    if (first && area !== origin) reveal(first.element);
  }
}

/**
 * Lights up the same source again, after a view was drawn anew.
 * @returns {void}
 */
export function pointAgain() {
  point(lastPointed, null);
}

/**
 * Makes the lines of `area` answer to the mouse and the arrow keys. A later call replaces them.
 * @param {HTMLElement} area
 * @param {Item[]} items
 * @returns {void}
 */
export function connectLines(area, items) {
  areas.set(area, items);
  let cursor = -1;
  /** @type {(index: number) => void} */
  const moveTo = (index) => {
    items[cursor]?.element.classList.remove("cursor");
    cursor = index;
    items[cursor].element.classList.add("cursor");
    point(items[cursor].span, area);
  };
  area.onmousemove = (event) => {
    const index = items.findIndex((item) => item.element === event.target);
    if (index >= 0 && index !== cursor) moveTo(index);
  };
  area.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || items.length === 0) return;
    event.preventDefault();
    moveTo(Math.min(Math.max(cursor + step, 0), items.length - 1));
    reveal(items[cursor].element);
  };
}

/**
 * Draws the source in pieces that end wherever one of `spans` starts or ends.
 * @param {HTMLElement} area
 * @param {string} source
 * @param {Span[]} spans
 * @returns {{element: HTMLElement, span: Span, row: number}[]}
 */
function drawSource(area, source, spans) {
  const bytes = new TextEncoder().encode(source);
  const cuts = new Set(spans.flat());
  const pieces = [];
  let [line, row, start] = [area.appendChild(make("div", "")), 0, 0];
  for (let end = 0; end <= bytes.length; end++) {
    const endsLine = bytes[end] === 10;
    if (end > start && (endsLine || cuts.has(end) || end === bytes.length)) {
      const element = line.appendChild(make("span", "", new TextDecoder().decode(bytes.subarray(start, end))));
      pieces.push({ element, span: /** @type {Span} */ ([start, end]), row });
      start = end;
    }
    if (endsLine) [line, row, start] = [area.appendChild(make("div", "")), row + 1, end + 1];
  }
  return pieces;
}

/**
 * Draws the source. Pointing at a token points at the smallest construct that has it.
 * @param {HTMLElement} area
 * @param {string} source
 * @param {Span[]} tokens
 * @param {Span[]} constructs
 * @returns {void}
 */
export function connectSource(area, source, tokens, constructs) {
  area.classList.add("source");
  const pieces = drawSource(area, source, [...tokens, ...constructs]);
  areas.set(area, pieces);
  const starts = new Set(tokens.map((token) => token[0]));
  const stops = pieces.filter((piece) => starts.has(piece.span[0]));
  let cursor = -1;
  /** @type {Span | null} */
  let pointed = null;
  /** @type {(index: number) => void} */
  const moveTo = (index) => {
    if (!stops[index]) return;
    stops[cursor]?.element.classList.remove("cursor");
    cursor = index;
    stops[cursor].element.classList.add("cursor");
    pointed = tightest(constructs, stops[cursor].span) ?? stops[cursor].span;
    point(pointed, area);
  };
  area.onmousemove = (event) => {
    const index = stops.findIndex((stop) => stop.element === event.target);
    if (index !== cursor) moveTo(index);
  };
  area.onkeydown = (event) => {
    const [row, inner] = [stops[cursor]?.row ?? -1, pointed];
    if (event.key === "ArrowUp" && event.shiftKey && inner) {
      pointed = tightest(constructs.filter((span) => !holds(inner, span)), inner) ?? inner;
      point(pointed, area);
    } else if (event.key === "ArrowRight") moveTo(cursor + 1);
    else if (event.key === "ArrowLeft") moveTo(cursor - 1);
    else if (event.key === "ArrowDown") moveTo(stops.findIndex((stop) => stop.row > row));
    else if (event.key === "ArrowUp") {
      const above = stops.findLast((stop) => stop.row < row);
      moveTo(stops.findIndex((stop) => stop.row === above?.row));
    } else return;
    event.preventDefault();
    if (stops[cursor]) reveal(stops[cursor].element);
  };
}
