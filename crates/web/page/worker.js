// The engines, off the page's thread. The first message is the compiled module; each later one is a request.

import * as engines from "../../../target/web/bound/rungs_web.js";

/** @param {MessageEvent<WebAssembly.Module | { part: keyof import("./replies").Replies, request: string }>} event */
onmessage = ({ data }) => {
  if (data instanceof WebAssembly.Module) return void engines.initSync({ module: data });
  try {
    postMessage({ reply: engines[data.part](data.request) });
  } catch (error) {
    // Firefox has its own name for a full stack.
    postMessage({ failure: String(error), isTooDeep: error instanceof Error && ["RangeError", "InternalError"].includes(error.name) });
  }
};
