// The menus. Those that bear on the text, or have been changed, stand in the bar, and the others wait under "More".

import { $, html } from "../../render/src/page/dom.js";
import { CHOICES } from "./address.js";

/** @import { State } from "./address.js" */
/** @import { Reading } from "./replies" */

/** @param {string} id */
export const menu = (id) => /** @type {HTMLSelectElement} */ ($(id));

/** @returns {State} */
export const choices = () => Object.fromEntries(CHOICES.map((id) => [id, menu(id).value]));

/** A word that a menu lacks is its default. @param {State} state */
export function choose(state) {
  for (const id of CHOICES) {
    menu(id).value = state[id] ?? "";
    menu(id).selectedIndex = Math.max(0, menu(id).selectedIndex);
  }
}

/** @param {Reading} reading */
export function arrangeMenus({ task, menus }) {
  const isPure = task === "normalize", strategy = menu("strategy");
  strategy.options[0].text = isPure ? "normal order" : "by value";
  for (const option of strategy.options) option.hidden = option.disabled = option.dataset.for === (isPure ? "programs" : "lambda");
  // The engines take such a choice for the default, so the menu must not say otherwise.
  if (strategy.selectedOptions[0].disabled) strategy.value = "";
  const bears = (/** @type {string} */ id) => menus.includes(id) || (menu(id).value !== "" && !(id === "task" && isPure));
  const focused = /** @type {HTMLElement | null} */ (document.activeElement);
  const labelOf = (/** @type {string} */ id) => /** @type {HTMLElement} */ (menu(id).parentElement);
  const [inTheBar, others] = [CHOICES.filter(bears).map(labelOf), CHOICES.filter((id) => !bears(id)).map(labelOf)];
  for (const [box, labels] of /** @type {const} */ ([[$("menus"), inTheBar], [$("other-menus"), others]])) {
    if (labels.length !== box.childElementCount || labels.some((label, n) => label !== box.children[n])) box.replaceChildren(...labels);
  }
  if (focused instanceof HTMLSelectElement) focused.focus();
}

/** A button that makes a choice, and says in which menu. @param {string} id @param {string} choice */
export function offer(id, choice) {
  const options = [...menu(id).options], option = options.find(({ value, disabled }) => value === choice && !disabled) ?? options[0];
  const button = html("button", { class: "link" }, `Set “${menu(id).previousSibling?.textContent?.trim()}” to “${option.text}”`);
  button.onclick = () => {
    menu(id).value = option.value;
    menu(id).dispatchEvent(new Event("change"));
  };
  return button;
}
