// The buttons, the slider and the keys that move through steps, whatever they are steps of.

import { $, prose } from "./dom.js";

/** @typedef {Record<string, [key: string, act: () => void]>} Actions By the id of the button. */

const slider = /** @type {HTMLInputElement} */ ($("slider"));

/** @param {number} step @param {number} last @param {string} caption */
export function showStep(step, last, caption) {
  Object.assign(slider, { max: last, value: step });
  for (const id of ["back", "next", "over", "out"]) $(id).ariaDisabled = String(step === (id === "back" ? 0 : last));
  $("count").textContent = `${step} / ${last}`;
  $("caption").replaceChildren(...prose(caption));
}

/** From now on the controls call `move`, with a step that may be out of range. @param {(step: number) => void} move @param {Actions} more */
export function takeControls(move, more) {
  /** @type {Actions} */
  const actions = {
    back: ["arrowleft", () => move(Number(slider.value) - 1)],
    next: ["arrowright", () => move(Number(slider.value) + 1)],
    ...more,
  };
  for (const [id, [, act]] of Object.entries(actions)) $(id).onclick = act;
  for (const id of ["over", "out"]) $(id).hidden = !(id in actions);
  slider.oninput = () => move(Number(slider.value));
  const keys = new Map([...Object.values(actions), ["home", () => move(0)], ["end", () => move(Infinity)]]);
  document.onkeydown = (event) => {
    const act = keys.get(event.key.toLowerCase());
    if (!act || isTaken(event) || !$("stepping").offsetParent) return;
    event.preventDefault();
    if (!$("stepping").inert) act();
  };
}

/** Whether the key means something else where it was pressed. A menu keeps ↑ and ↓, but ← and → step. @param {KeyboardEvent} event */
function isTaken({ target, key, ctrlKey, metaKey, altKey }) {
  const takers = `textarea, dialog, [contenteditable]${key.startsWith("Arrow") ? "" : ", select"}`;
  return ctrlKey || metaKey || altKey || (target instanceof Element && target.closest(takers) !== null);
}
