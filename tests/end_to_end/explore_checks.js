// Drives an explorer page as a person would, from inside it.

const pane = (title) => document.querySelector(`section[aria-label="${title}"]`);
const texts = (title, selector) => [...pane(title).querySelectorAll(selector)].map((element) => element.textContent);
const lit = (title) => texts(title, ".lit").join("|");
const find = (title, selector, text) => [...pane(title).querySelectorAll(selector)].find((element) => element.textContent.includes(text));
const hover = (element) => element.dispatchEvent(new MouseEvent("mousemove", { bubbles: true }));
const press = (key, more = {}) => document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true, ...more }));

function expect(what, actual, pattern) {
  if (!pattern.test(String(actual))) throw new Error(`${what}: ${actual}`);
}

const checks = {
  accepted() {
    expect("images", document.images.length, /^0$/);
    hover(find("Source", "span", "*"));
    expect("source", lit("Source").replaceAll("|", ""), /^n \* 2$/);
    expect("tokens", lit("Tokens"), /IDENT.*\*.*NUMBER/);
    expect("tree", lit("Tree"), /^ *Mul\| *n\| *2$/);
    expect("types", lit("Types"), /Mul:integer/);
    for (const title of ["IR", "SSM", "x86"]) expect(title, lit(title), /mul/);

    hover(find("x86", ".line", "print_i32"));
    expect("source from x86", lit("Source").replaceAll("|", ""), /^WriteInt\(twice\(21\)\)$/);

    pane("Source").querySelector(".scroller").focus();
    for (const key of ["Left", "Up", "Down", "Down", "Down", "Right", "Right"]) press(`Arrow${key}`);
    expect("by keyboard", lit("Source"), /^twice$/);
    press("ArrowUp", { shiftKey: true });
    expect("widened", lit("Source").replaceAll("|", ""), /^twice\(21\)$/);

    for (let step = 0; step < 50 && !texts("Run", ".frame")[0].includes("twice"); step++) press(".");
    expect("frame", texts("Run", ".frame")[0], /twice.*arguments21/);
    for (let step = 0; step < 50; step++) press(".");
    expect("output", texts("Run", ".output"), /^42<\/script><img src=x>\/\* data \*\/$/);
    expect("ending", texts("Run", ".note"), /finished/);
    for (let step = 0; step < 100; step++) press(",");
    expect("output after stepping back", texts("Run", ".output"), /^$/);

    expect("lowered graph", texts("Graph", ".block"), /@twice/);
    for (let pass = 0; pass < 40; pass++) press("]");
    expect("optimised graph", texts("Graph", ".side:last-child .block"), /print_i32\(42\)/);

    press("t");
    expect("theme", getComputedStyle(document.documentElement).colorScheme, /^dark$/);
    press("2");
    expect("hidden view", pane("Tokens").hidden, /true/);
  },
  refused() {
    expect("views", [...document.querySelectorAll("h2")].map((heading) => heading.textContent), /^Source,Tokens,Tree$/);
    expect("diagnostic", document.getElementById("diagnostics").textContent, /error\[type-mismatch\]/);
    expect("place", lit("Source"), /^true$/);
  },
  mine() {
    expect("marks", texts("Tree", ".different").map((text) => text.trim()), /^Div,8$/);
  },
};

export function report(name) {
  const output = document.body.appendChild(document.createElement("output"));
  try {
    checks[name]();
    output.textContent = "ok";
  } catch (error) {
    output.textContent = String(error);
  }
}
