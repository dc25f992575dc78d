// What `tools/bundle.js` provides.

/** The script of `worker.js`. */
declare const WORKER: string;

declare module "*.rung" { const text: string; export default text; }
declare module "*.lam" { const text: string; export default text; }
declare module "*.lc" { const text: string; export default text; }
declare module "*.txt" { const text: string; export default text; }
