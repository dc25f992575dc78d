// What the diagram of one step holds. Each box has a label, and points to others by theirs. The law: whatever the
// current environment reaches is in the picture, or else the pointer that leads to it is marked as folded.

/** @import { Recording, Piece, Snapshot } from "./record" */

/**
 * @typedef {object} Box
 * @property {string} label
 * @property {"frame" | "closure" | "cell"} kind
 * @property {number} index
 * @property {string} title
 * @property {Piece[]} content
 * @property {string | null} environment The frame that it extends or has kept.
 * @property {boolean} isReached Whether it is within reach of the evaluation in hand, and not just of one that waits.
 */

const MOST_BOXES = 40;

/** @param {number | null} frame */
export const frameLabel = (frame) => `E${frame === null ? 0 : frame + 1}`;

/** @param {Piece} piece */
export function pointerLabel(piece) {
  if (typeof piece === "string" || piece.folded) return null;
  return piece.closure === undefined ? `loc ${piece.cell}` : `C${piece.closure + 1}`;
}

/** @param {Piece[]} pieces */
export const pointers = (pieces) => pieces.flatMap((piece) => pointerLabel(piece) ?? []);

/** @param {Recording} recording @param {Snapshot} snapshot @param {string} label @returns {Omit<Box, "label" | "isReached"> | null} */
function boxFor(recording, snapshot, label) {
  const index = Number(label.replace(/\D/g, ""));
  if (label === frameLabel(null)) return { kind: "frame", index, title: "", content: ["empty"], environment: null };
  if (label.startsWith("E")) {
    const { name, value, parent, forced } = recording.frames[index - 1];
    const holds = forced && forced.snapshot <= recording.snapshots.indexOf(snapshot) ? forced.value : value;
    return { kind: "frame", index, title: "", content: [`${name} = `, ...holds], environment: frameLabel(parent) };
  }
  if (label.startsWith("C")) {
    const { kind, code, frame } = recording.closures[index - 1], isBare = kind === "code";
    return { kind: "closure", index, title: isBare ? "code only" : kind, content: [code], environment: isBare ? null : frameLabel(frame) };
  }
  const cell = snapshot.cells.find(({ at }) => at === index);
  return cell ? { kind: "cell", index, title: "in the store", content: cell.value, environment: null } : null;
}

/** The frame in which this step finds its name, if it looks one up. @param {Recording} recording @param {Snapshot} snapshot */
export function frameFound(recording, snapshot) {
  let frame = snapshot.frame;
  while (frame !== null && recording.frames[frame].name !== snapshot.sought) frame = recording.frames[frame].parent;
  return frame === null ? null : frameLabel(frame);
}

/** The boxes by their labels, the nearest first. @param {Recording} recording @param {Snapshot} snapshot */
export function picture(recording, snapshot) {
  /** @type {Map<string, Box>} */
  const boxes = new Map();
  /** @param {(string | null)[]} queue @param {boolean} isReached */
  const spread = (queue, isReached) => {
    for (const label of queue) {
      const box = label === null || boxes.has(label) || boxes.size === MOST_BOXES ? null : boxFor(recording, snapshot, label);
      if (!box || label === null) continue;
      boxes.set(label, { ...box, label, isReached });
      queue.push(...pointers(box.content), box.environment);
    }
  };
  spread([frameLabel(snapshot.frame), frameFound(recording, snapshot), ...pointers(snapshot.result ?? [])], true);
  spread(snapshot.waiting.flatMap((n) => [frameLabel(recording.waiting[n].frame), ...pointers(recording.waiting[n].holds)]), false);
  spread([snapshot.rival === null ? null : frameLabel(snapshot.rival)], false);
  spread(snapshot.cells.map(({ at }) => `loc ${at}`), false);
  return boxes;
}
