// What `record.rs`, `recording.rs`, `heap.rs` and `problem.rs` write. Frames, closures and waiting evaluations go by their
// index; the frame `null` is the empty environment.

export type Scope = "static" | "dynamic";
export type Span = [from: number, to: number];

export interface Problem {
  kind: string;
  message: string;
  help: string | null;
  at: { span: Span; line: number; column: number } | null;
  notes: Problem[];
  /** What the playground's menus could be set to, to get past it. */
  choices?: [menu: string, choice: string][];
}

/** A value, a verdict or a type; or the kind of error that stands in its place. */
export interface Line {
  text: string;
  problem: Problem | null;
  warnings?: Problem[];
}

export interface Typing extends Line {
  refuses: boolean;
  assumesStaticScope?: boolean;
}

export type Piece = string | { closure?: number; cell?: number; folded?: true };

export interface Snapshot {
  caption: string;
  span: Span;
  term: string;
  frame: number | null;
  sought: string | null;
  result: Piece[] | null;
  call: string | null;
  /** The caller's frame, where it is worth seeing that the call does not use it. */
  rival: number | null;
  /** The newest first, of `depth` in all. */
  waiting: number[];
  depth: number;
  cells: { at: number; value: Piece[] }[];
  storeSize: number;
  /** The first and the latest rule of the evaluation in hand. */
  rules: [number, number];
  rulesBegun: number;
  smallSteps: number;
}

export interface Proof {
  rule: string;
  /** Its name until its premises are known. */
  begunAs: string;
  number: number;
  context: string;
  term: string;
  outcome: string;
  hasFailed: boolean;
  premises: Proof[];
}

export interface Recording {
  snapshots: Snapshot[];
  isCut: boolean;
  /** A frame that holds a thunk has `forced` if it comes to hold a value, from the snapshot of that index on. */
  frames: { name: string; value: Piece[]; parent: number | null; forced?: { snapshot: number; value: Piece[] } }[];
  closures: { kind: "closure" | "code" | "delayed term" | "thunk"; code: string; frame: number | null }[];
  waiting: { term: string; plan: string; frame: number | null; holds: Piece[]; call: string | null }[];
  calls: [first: number, last: number | null][];
  /** The frame of each rule, by its number less one. */
  ruleFrames: (number | null)[];
  /** The snapshot from which each rule has its outcome, if it ever does. */
  ruleEnds: (number | null)[];
  proof: Proof;
  answer: Line;
}

export interface Run extends Record<Scope, Recording> {
  scope: Scope;
  sourceIsCut: boolean;
  steps: { term: [string, string, string]; rules: string; store: string | null; definitions: string[] }[];
  proofs: { subst: Proof; types: Proof };
  table: string[][];
  remarks: string[];
  facts: [string, string][];
}
