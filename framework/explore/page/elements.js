// Builds the page's elements. Text only ever becomes text nodes.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} text
 * @param {string} label
 * @param {() => void} action
 * @returns {HTMLButtonElement}
 */
export function button(text, label, action) {
  const element = make("button", "", text);
  element.title = element.ariaLabel = label;
  element.addEventListener("click", action);
  return element;
}

/**
 * An area that scrolls and takes the keyboard.
 * @param {string} label
 * @returns {HTMLElement}
 */
export function scroller(label) {
  const element = make("div", "scroller");
  element.tabIndex = 0;
  element.role = "group";
  element.ariaLabel = label;
  return element;
}

/**
 * @param {HTMLElement} parent
 * @param {Line[]} lines
 * @returns {Item[]}
 */
export function appendLines(parent, lines) {
  return lines.map(([text, span]) => ({ element: parent.appendChild(make("div", "line", text)), span }));
}

/**
 * Scrolls `element` into view inside its own area, and moves nothing else.
 * @param {HTMLElement} element
 * @returns {void}
 */
export function reveal(element) {
  const area = element.closest(".scroller");
  if (!area) return;
  const [inner, outer] = [element.getBoundingClientRect(), area.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.top + area.clientHeight) {
    area.scrollTop += inner.top - outer.top - area.clientHeight / 3;
  }
  if (inner.right < outer.left + 40 || inner.left > outer.right - 40) {
    area.scrollLeft += inner.left - outer.left - area.clientWidth / 4;
  }
}
