// Asking the engines. A run cannot be interrupted, so to stop one is to end its worker; the next request gets a new one.

/* global WORKER */
import { $ } from "../../render/src/page/dom.js";

/** @import { Replies } from "./replies" */

export class Stopped extends Error {}
/** The browser's stack is full. */
export class TooDeep extends Error {}

async function compile() {
  const packed = Uint8Array.from(atob($("engines").textContent ?? ""), (c) => c.charCodeAt(0));
  const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}

const compiled = compile(), script = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));
/** @type {Worker | null} */
let worker = null;
/** Fails the request that is in hand. @type {((why: Error) => void) | null} */
let abandon = null;

/** The last request that was made, and how often all were stopped. @type {Promise<unknown>} */
let latest = Promise.resolve();
let stops = 0;

/** Fails the request in hand, and those that wait behind it. */
export function stop() {
  stops++;
  abandon?.(new Stopped());
}

/** Stopping is no fault. @param {Error} error */
export function unlessStopped(error) {
  if (!(error instanceof Stopped)) throw error;
}

/**
 * Requests are answered in turn.
 * @template {keyof Replies} Part
 * @param {Part} part @param {object} request @returns {Promise<Replies[Part]>}
 */
export function ask(part, request) {
  const before = stops, reply = latest.then(() => (stops === before ? send(part, request) : Promise.reject(new Stopped())));
  latest = reply.catch(() => {});
  return reply;
}

/**
 * @template {keyof Replies} Part
 * @param {Part} part @param {object} request @returns {Promise<Replies[Part]>}
 */
function send(part, request) {
  return new Promise((resolve, reject) => {
    // After a failure the module's memory is in no state to be used again.
    /** @param {Error} why */
    const fail = (why) => {
      worker?.terminate();
      worker = abandon = null;
      reject(why);
    };
    abandon = fail;
    compiled.then((module) => {
      if (abandon !== fail) return;
      if (!worker) (worker = new Worker(script)).postMessage(module);
      worker.onerror = (event) => abandon === fail && fail(new Error(event.message ?? "this browser will not start a worker"));
      worker.onmessage = ({ data }) => {
        if (abandon !== fail) return;
        if (data.failure) return fail(data.isTooDeep ? new TooDeep() : new Error(data.failure));
        abandon = null;
        resolve(JSON.parse(data.reply));
      };
      worker.postMessage({ part, request: JSON.stringify(request) });
    }).catch(fail);
  });
}
