// Puts the views on the page, and handles the keys that work everywhere.

import { appendLines, button, byId, make, reveal, scroller } from "./elements.js";
import { graphView } from "./graph.js";
import { connectLines, connectSource, point } from "./pointing.js";
import { runView } from "./run.js";

/** @type {Record<string, string>} */
const TITLES = {
  lexer: "Tokens", parser: "Tree", checker: "Types", interpreter: "Behaviour", ir: "IR",
  opt: "Optimised IR", ssm: "SSM", x86: "x86", regalloc: "Registers",
};

/** @type {Model} */
const model = JSON.parse(byId("data").textContent ?? "");
const root = document.documentElement;
/** @type {{section: HTMLElement, toggle: HTMLElement, isChosen: boolean}[]} */
const panes = [];
/** @type {HTMLElement | null} */
let zoomed = null;

/** @returns {void} */
function arrange() {
  for (const [index, { section, toggle, isChosen }] of panes.entries()) {
    section.hidden = zoomed ? index > 0 && section !== zoomed : !isChosen;
    toggle.ariaPressed = String(!section.hidden);
  }
  const shown = panes.filter(({ section }) => !section.hidden);
  const cells = shown.reduce((sum, { section }) => sum + (section.classList.contains("wide") ? 2 : 1), 0);
  const most = Math.max(2, Math.floor(innerWidth / (20 * parseFloat(getComputedStyle(root).fontSize))));
  byId("panes").style.setProperty("--columns", String(Math.ceil(cells / Math.ceil(cells / most)) || 1));
  byId("panes").classList.toggle("zoomed", zoomed !== null);
  graph?.redraw();
}

/**
 * @param {string} title
 * @param {{controls: Node[], body: Node[]}} contents
 * @param {{isWide?: boolean, isChosen?: boolean}} options
 * @returns {void}
 */
function addPane(title, { controls, body }, { isWide = false, isChosen = true } = {}) {
  const section = make("section", isWide ? "wide" : "", make("div", "bar", make("h2", "", title), ...controls), ...body);
  section.ariaLabel = title;
  const toggle = button(`${panes.length + 1} ${title}`, `Show or hide ${title}`, () => {
    [pane.isChosen, zoomed] = [Boolean(section.hidden), null];
    arrange();
  });
  const pane = { section, toggle, isChosen };
  panes.push(pane);
  byId("panes").append(section);
  byId("toggles").append(toggle);
}

/**
 * Adds a stage's lines, beside the student's if there are any, and gives the reference's.
 * @param {View} view
 * @returns {Item[]}
 */
function addView({ stage, lines, mine, difference }) {
  const sides = (mine ? [lines, mine] : [lines]).map((shown, index) => {
    const area = scroller(TITLES[stage]);
    const items = appendLines(area, mine ? [...shown, ["", null]] : shown);
    connectLines(area, items);
    items[difference ?? -1]?.element.classList.add("different");
    const heading = mine ? [make("h3", "", ["Reference", "Yours"][index])] : [];
    return { items, element: make("div", "side", ...heading, area) };
  });
  const verdict = difference === null ? "The same" : `First difference at line ${difference + 1}`;
  const contents = {
    controls: mine ? [make("span", "note", verdict)] : [],
    body: [make("div", "sides", ...sides.map((side) => side.element))],
  };
  // The graph shows the same IR.
  addPane(TITLES[stage], contents, { isWide: mine !== null, isChosen: stage !== "ir" || mine !== null });
  return sides[0].items;
}

/**
 * @param {Line[]} lines
 * @returns {Span[]}
 */
function spansOf(lines) {
  return lines.flatMap(([, span]) => (span ? [span] : []));
}

/**
 * @param {number} factor
 * @returns {void}
 */
function scale(factor) {
  root.style.fontSize = `${Math.min(Math.max(parseFloat(getComputedStyle(root).fontSize) * factor, 8), 48)}px`;
  arrange();
}

/** @returns {void} */
function switchTheme() {
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = isDark ? "light" : "dark";
}

/** @returns {void} */
function zoom() {
  const section = document.activeElement?.closest("section") ?? document.querySelector("section:hover");
  zoomed = zoomed || !(section instanceof HTMLElement) ? null : section;
  arrange();
}

document.title = byId("title").textContent = `${model.name} (${model.language})`;
const sourceArea = scroller("Source");
const linesOf = (/** @type {string} */ stage) => model.views.find((view) => view.stage === stage)?.lines ?? [];
connectSource(sourceArea, model.source, spansOf(linesOf("lexer")), spansOf([...linesOf("parser"), ...model.diagnostics]));
addPane("Source", { controls: [], body: [sourceArea] });

const graph = model.passes && graphView(model.passes);
/** @type {Item[]} */
let assembly = [];
for (const view of model.views) {
  const items = addView(view);
  if (view.stage === "ssm") assembly = items;
  if (view.stage === "ir" && graph) addPane("Graph", graph);
}
const run = model.recording && runView(model.recording, assembly);
if (run) addPane("Run", run);
for (const { element, span } of appendLines(byId("diagnostics"), model.diagnostics)) {
  element.onmousemove = () => point(span, null);
}

/** @type {Record<string, () => void>} */
const actions = {
  "[": () => graph?.move(-1), "]": () => graph?.move(1), ",": () => run?.move(-1), ".": () => run?.move(1),
  "-": () => scale(1 / 1.15), "+": () => scale(1.15), "=": () => scale(1.15),
  t: switchTheme, z: zoom, "?": () => byId("help").togglePopover(),
};
document.addEventListener("keydown", (event) => {
  // AltGr, which some keyboards need for brackets, shows as Control and Alt together.
  if (event.metaKey || (event.ctrlKey && !event.altKey)) return;
  const action = actions[event.key] ?? (/^[1-9]$/.test(event.key) ? () => panes[Number(event.key) - 1]?.toggle.click() : null);
  if (!action) return;
  event.preventDefault();
  action();
});
[byId("smaller").onclick, byId("larger").onclick, byId("theme").onclick] = [actions["-"], actions["+"], switchTheme];
addEventListener("resize", arrange);
arrange();
point(model.diagnostics[0]?.[1] ?? null, null);
for (const element of document.querySelectorAll(".different")) reveal(/** @type {HTMLElement} */ (element));
