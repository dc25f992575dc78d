// Frames stand in a column, oldest first, with arrows on the left to the frames that they extend.
// Closures and then the store's cells stand in a second column.
const FRAME = { x: 62, width: 132 }, SIDE = { x: 240, width: 196 }, HEIGHT = 30, ROW = 46, MOST_FRAMES = 10;

function chainFrom(film, frame) {
  const chain = [];
  for (let n = frame; n !== null; n = film.frames[n].parent) chain.push(n);
  return chain;
}

// The frames in reach come first; then, faded, the newest of the others.
function framesToDraw(film, shot, chain, found) {
  const chosen = new Set(found === undefined ? [] : [found]);
  const newest = Array.from({ length: Math.min(shot.frames, MOST_FRAMES) }, (_, n) => shot.frames - 1 - n);
  for (const n of [...chain, ...newest]) if (chosen.size < MOST_FRAMES) chosen.add(n);
  return [...chosen].sort((a, b) => a - b);
}

function box(column, y, text, radius) {
  const room = Math.floor((column.width - 16) / 7.9);
  return [
    svg("rect", { x: column.x, y: y - HEIGHT / 2, width: column.width, height: HEIGHT, rx: radius }),
    svg("text", { x: column.x + 9, y: y + 4.5 }, clip(text, room), svg("title", {}, text)),
  ];
}

// A curve that leaves and arrives level, bending at the two given x.
function arrow(x1, y1, bend1, bend2, x2, y2) {
  const back = bend2 < x2 ? -7 : 7;
  return [
    svg("circle", { cx: x1, cy: y1, r: 2.6 }),
    svg("path", { d: `M${x1} ${y1}C${bend1} ${y1} ${bend2} ${y2} ${x2 + back} ${y2}` }),
    svg("path", { class: "tip", d: `M${x2} ${y2}l${back * 1.2} -4.2v8.4z` }),
  ];
}

function drawDiagram(film, shot, keepsEnvironments) {
  const chain = chainFrom(film, shot.frame);
  const found = chain.find((n) => film.frames[n].name === shot.sought);
  const frames = framesToDraw(film, shot, chain, found);
  const frameY = new Map([null, ...frames].map((n, row) => [n, 22 + row * ROW]));
  const frameRight = FRAME.x + FRAME.width, sideRight = SIDE.x + SIDE.width, parts = [];
  const group = (kind, ...children) => parts.push(svg("g", { class: kind }, ...children));

  // A closure stands level with the first thing that holds it, if that row is free.
  const closureY = new Map();
  let freeY = 22 + ROW;
  const place = (value, y) => {
    if (value?.closure === undefined || closureY.has(value.closure)) return;
    closureY.set(value.closure, Math.max(y, freeY));
    freeY = closureY.get(value.closure) + ROW;
  };
  for (const n of frames) place(film.frames[n].value, frameY.get(n));
  for (const value of [shot.result, ...shot.cells]) place(value, frameY.get(shot.frame) + ROW);
  const cellY = shot.cells.map((_, l) => freeY + l * (HEIGHT + 4));

  for (const [n, y] of frameY) {
    const frame = film.frames[n];
    const state = [(n === null || chain.includes(n)) && "reached", n === shot.frame && "current", n === found && "found"];
    const children = box(FRAME, y, frame ? `${frame.name} = ${frame.value.text}` : "empty", 5);
    if (n === shot.frame) children.push(svg("text", { class: "label", x: FRAME.x, y: y + HEIGHT / 2 + 13 }, "current environment"));
    if (frame && frameY.has(frame.parent)) {
      const to = frameY.get(frame.parent), bend = FRAME.x - Math.min(76, 12 + (y - to) / 3);
      children.push(...arrow(FRAME.x, y - 5, bend, bend, FRAME.x, to + 5));
    } else if (frame) {
      children.push(svg("text", { class: "label", x: FRAME.x - 42, y: y + 4 }, "more ‹"));
    }
    group(["frame", ...state.filter(Boolean)].join(" "), ...children);
    const { closure, cell } = frame?.value ?? {};
    if (closure !== undefined) group("closure", ...arrow(frameRight - 9, y + 5, frameRight + 20, SIDE.x - 25, SIDE.x, closureY.get(closure) + 5));
    if (cell < cellY.length) group("cell", ...arrow(frameRight - 9, y + 5, frameRight + 25, SIDE.x - 30, SIDE.x, cellY[cell]));
  }

  for (const [n, y] of closureY) {
    const { code, frame } = film.closures[n], keeps = keepsEnvironments || frame !== null;
    const label = svg("text", { class: "label", x: SIDE.x + 12, y: y - HEIGHT / 2 - 4 }, keeps ? "closure" : "code only");
    const kept = keeps && frameY.has(frame) ? arrow(SIDE.x + 2, y - 8, SIDE.x - 24, frameRight + 28, frameRight, frameY.get(frame) - 5) : [];
    group("closure", ...box(SIDE, y, code, 15), label, ...kept);
  }

  shot.cells.forEach((value, l) => {
    const to = closureY.get(value.closure) ?? cellY[value.cell];
    const link = to === undefined ? [] : arrow(sideRight - 9, cellY[l] + 4, sideRight + 26, sideRight + 26, sideRight, to - 4);
    const more = shot.moreCells ? `store (and ${shot.moreCells} more cells)` : "store";
    const label = l ? [] : [svg("text", { class: "label", x: SIDE.x + 2, y: cellY[0] - HEIGHT / 2 - 4 }, more)];
    group("cell", ...box(SIDE, cellY[l], `loc ${l}: ${value.text}`, 0), ...label, ...link);
  });

  const bottom = Math.max(...frameY.values(), ...closureY.values(), ...cellY) + 34;
  $("diagram").setAttribute("viewBox", `0 0 ${sideRight + 24} ${bottom}`);
  $("diagram").replaceChildren(...parts);
}
