// What each function of `src/lib.rs` gives.

import type { Line, Problem, Run, Span, Typing } from "../../render/src/page/record";

export interface Reading {
  source: string;
  task: string;
  otherTasks: string[];
  warnings: Problem[];
  /** Those whose choice could change the answer. */
  menus: string[];
  typing: Typing | null;
}

export interface Redex {
  place: number;
  binder: Span;
  operator: Span;
  operand: Span;
}

export interface Reduction {
  /** Every term of the text, and where the one that is reduced stands. */
  terms: string[];
  span: Span;
  /** `usual` is the place of the redex that the strategy takes, and `taken` that of the one which leads to the next step.
   * `renamed` is a binder that this step must rename. */
  steps: { text: string; redexes: Redex[]; usual: number | null; taken: number | null; renamed: string | null }[];
  isCut: boolean;
  meanings: string[];
}

export type Ask = "value" | "type" | "step" | "steps" | "chain" | "reduction" | "tree" | "typing";

export interface Topic {
  name: string;
  title: string;
  asks: Ask[];
}

export interface Question {
  program: string;
  inOneLine: string;
  ask: Ask;
  strategy: string;
  scope: string;
  minus: string;
}

export interface Moment {
  span: Span | null;
  caption: string;
}

export interface Mark {
  verdict: "right" | "wrong" | "undecided";
  why?: Problem;
  warnings?: Problem[];
  hint?: string | null;
  lesson?: { name: string; mistake: string; belief: string; truth: string } | null;
  parting?: { right: Moment; wrong: Moment } | null;
}

export interface Replies {
  read: Reading;
  answer: Line[];
  record: Run | null;
  reduce: Reduction | null;
  proof: string | null;
  exercises: Ask[];
  topics: Topic[];
  pose: Question | { problem: Problem };
  mark: Mark;
}
