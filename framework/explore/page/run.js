// Steps through the recorded run of the stack machine.

import { button, make, reveal, scroller } from "./elements.js";
import { point } from "./pointing.js";

/**
 * @param {Recording["frames"][number]} frame
 * @returns {HTMLElement}
 */
function drawFrame(frame) {
  const rows = /** @type {const} */ (["operands", "arguments", "locals"]).filter((row) => row === "operands" || frame[row].length > 0);
  const words = rows.map((row) => make("div", "words", make("i", "", row), ...frame[row].map((word) => make("span", "", word))));
  return make("div", "frame", make("b", "", frame.label), ...words);
}

/**
 * @param {Recording} recording
 * @param {Item[]} assembly The lines of the stack machine's view.
 * @returns {{controls: Node[], body: Node[], move: (by: number) => void}}
 */
export function runView({ frames, states, output, ending }, assembly) {
  const slider = Object.assign(make("input", ""), { type: "range", max: String(states.length - 1), value: "0", ariaLabel: "Step" });
  const [status, stack, printed] = [make("div", "note"), scroller("Frames, innermost first"), make("div", "output")];
  status.role = "status";
  /** @type {Item | undefined} */
  let next;

  const draw = () => {
    const step = slider.valueAsNumber;
    const state = states[step];
    next?.element.classList.remove("next");
    next = assembly[state.line - 1];
    next?.element.classList.add("next");
    const coming = step === states.length - 1 ? ending : `Next: ${next?.element.textContent?.trim()}`;
    status.textContent = `Step ${step} of ${states.length - 1}. ${coming}`;
    const hidden = state.depth + 1 - state.frames.length;
    stack.replaceChildren(...state.frames.map((index) => drawFrame(frames[index])));
    if (hidden > 0) stack.append(make("div", "note", `and ${hidden} more below`));
    printed.textContent = new TextDecoder().decode(Uint8Array.from(output.slice(0, state.printed)));
    printed.scrollTop = printed.scrollHeight;
  };
  /** @type {(by: number) => void} */
  const move = (by) => {
    slider.valueAsNumber += by;
    draw();
    point(next?.span ?? null, null);
    if (next) reveal(next.element);
  };
  slider.oninput = () => move(0);
  draw();
  const controls = [button("◀", "Step back", () => move(-1)), button("▶", "Step forward", () => move(1)), slider];
  return { controls, body: [status, stack, printed], move };
}
