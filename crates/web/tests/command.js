// The command, which the page must agree with.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = new URL("../../../", import.meta.url);

/** What the command prints. */
export const rungs = (...args) => spawnSync(process.env.RUNGS ?? fileURLToPath(new URL("target/debug/rungs", ROOT)), args, { encoding: "utf8", maxBuffer: 1 << 28 }).stdout;
