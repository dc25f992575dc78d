// Frames stand in a column, oldest first, with arrows on the left to the frames that they extend. A closure or a cell
// stands beside the first frame that leads to it. The browser lays out the boxes, and the arrows are drawn between them.

import { $, classes, html, reveal, svg } from "./dom.js";
import { frameFound, frameLabel, picture, pointerLabel, pointers } from "./picture.js";

/** @import { Recording, Piece, Snapshot } from "./record" */
/** @import { Box } from "./picture.js" */

const LANES = 4, LANE = 7;

/** @param {Recording} recording @param {Snapshot} snapshot */
export function drawDiagram(recording, snapshot) {
  const boxes = picture(recording, snapshot), current = frameLabel(snapshot.frame), found = frameFound(recording, snapshot);
  const results = pointers(snapshot.result ?? []), rival = snapshot.rival === null ? null : frameLabel(snapshot.rival);

  /** @param {string} label */
  const pointer = (label) => {
    const kind = { E: "frame", C: "closure" }[label[0]] ?? "cell", isFolded = !boxes.has(label);
    const why = isFolded ? { title: "Not drawn, for lack of room" } : undefined;
    return html("span", { ...classes({ pointer: true, [kind]: true, folded: isFolded }), "data-to": label, ...why }, label, isFolded ? " ⋯" : "");
  };
  /** @param {Piece} piece */
  const written = (piece) => {
    const label = pointerLabel(piece);
    return label ? pointer(label) : typeof piece === "string" ? piece : html("span", { class: "folded", title: "And more" }, "⋯");
  };
  /** @param {Box} box */
  const drawn = ({ label, kind, title, content, environment, isReached }) => {
    const state = { box: true, [kind]: true, waits: !isReached, current: label === current, found: label === found || results.includes(label) };
    const heading = [html("b", {}, label), " ", label === current ? "current" : kind === "frame" && label === rival ? "the caller's" : title];
    if (environment) heading.push(heading[2] && ", ", kind === "frame" ? "extends " : "keeps ", pointer(environment));
    return html("div", { ...classes(state), "data-label": label }, html("small", {}, ...heading), html("code", {}, ...content.map(written)));
  };

  const rows = rowsOf(boxes).map(([frame, ...beside]) => html("div", { class: "row" }, drawn(frame), html("div", {}, ...beside.map(drawn))));
  const more = snapshot.storeSize - [...boxes.values()].filter(({ kind }) => kind === "cell").length;
  const legend = [...boxes.values()].some(({ isReached }) => !isReached) ? html("p", { class: "aside" }, "Dashed: out of reach from here.") : "";
  $("boxes").replaceChildren(...rows, legend, more ? html("p", { class: "aside folded" }, `⋯ and ${more} more of the store's cells`) : "");
  drawArrows(boxes);
  for (const part of [".found", ".current"]) reveal($("diagram"), $("boxes").querySelector(part));
}

/** Each frame, with what stands beside it. @param {Map<string, Box>} boxes */
function rowsOf(boxes) {
  const frames = [...boxes.values()].filter(({ kind }) => kind === "frame").sort((a, b) => a.index - b.index);
  const rows = frames.map((frame) => [frame]), placed = new Set(frames);
  /** @param {Box[]} row @param {Box | undefined} box */
  const place = (row, box) => {
    if (!box || placed.has(box)) return;
    placed.add(box);
    row.push(box);
    for (const label of pointers(box.content)) place(row, boxes.get(label));
  };
  for (const row of rows) for (const label of pointers(row[0].content)) place(row, boxes.get(label));
  for (const box of boxes.values()) place(rows.find(([frame]) => frame.label === box.environment) ?? rows[rows.length - 1], box);
  return rows;
}

/** @param {Map<string, Box>} boxes */
function drawArrows(boxes) {
  const origin = $("boxes").getBoundingClientRect();
  const places = new Map([...$("boxes").querySelectorAll(".box")].map((element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    return [element.getAttribute("data-label"), { left: left - origin.left, right: right - origin.left, top: top - origin.top, bottom: bottom - origin.top }];
  }));
  /** @type {Element[]} */
  const arrows = [];
  /** The frames whose children join them by a lane on the left. @type {string[]} */
  const lanes = [];
  for (const box of boxes.values()) {
    for (const label of new Set([...pointers(box.content), box.environment])) {
      const target = boxes.get(label ?? ""), from = places.get(box.label), to = places.get(label);
      if (!target || !from || !to) continue;
      /** @param {string} kind @param {string} d */
      const arrow = (kind, d) => arrows.push(svg("path", { ...classes({ [kind]: true, waits: !box.isReached }), d, "marker-end": `url(#to-${kind})`, "data-from": box.label, "data-to": target.label }));
      /** @param {string} kind @param {number[]} numbers From (x1, y1) to (x2, y2), leaving and arriving level. */
      const curve = (kind, ...[x1, y1, bend1, bend2, x2, y2]) => arrow(kind, `M${x1} ${y1}C${x1 + bend1} ${y1} ${x2 + bend2} ${y2} ${x2} ${y2}`);
      if (box.kind === "frame" && target.kind === "frame") {
        if ([...places.values()].every(({ left, top }) => left !== from.left || top <= to.top || top >= from.top)) {
          arrow("frame", `M${from.left + 16} ${from.top}V${to.bottom}`);
        } else {
          if (!lanes.includes(target.label)) lanes.push(target.label);
          arrow("frame", `M${from.left} ${from.top + 12}h${-13 - (lanes.indexOf(target.label) % LANES) * LANE}V${to.bottom - 12}H${to.left}`);
        }
      } else if (box.kind === "frame") {
        curve(target.kind, from.right, from.bottom - 12, 18, -22, to.left, to.top + 29);
      } else if (target.kind === "frame") {
        curve("closure", from.left, from.top + 11, -18, 22, to.right, to.top + 11);
      } else {
        curve(target.kind, from.right, from.bottom - 10, 18, 22, to.right, to.top + 11);
      }
    }
  }
  $("paths").replaceChildren(...arrows);
}
