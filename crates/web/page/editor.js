// CodeMirror, with problems underlined and the term of the current step lit.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { StreamLanguage, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, StateEffect, StateField, Text } from "@codemirror/state";
import { Decoration, EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { tagHighlighter, tags } from "@lezer/highlight";
import { reveal } from "../../render/src/page/dom.js";

/** @import { StateEffectType } from "@codemirror/state" */
/** @import { Span } from "../../render/src/page/record" */
/** @import { Finding } from "../../render/src/page/verdict.js" */

const KEYWORD = /^(bind|let|rec|in|lambda|fun|fix|if0?|then|else|unless|var|while|do|new|deref|set|try|catch|raise|match|with|eval)$/;

/** Only colours. What a text means is for the engines to say. */
const language = StreamLanguage.define({
  token(stream) {
    if (stream.match(/--.*/)) return "comment";
    if (!stream.match(/[\p{L}\d_']+/u)) stream.next();
    return /^(\d+|true|false)$/.test(stream.current()) ? "literal" : KEYWORD.test(stream.current()) ? "keyword" : null;
  },
  languageData: { commentTokens: { line: "--" } },
});
const colours = tagHighlighter((/** @type {const} */ (["keyword", "literal", "comment"])).map((name) => ({ tag: tags[name], class: name })));

/** @type {StateEffectType<Span | null>} */
const light = StateEffect.define();
const lit = StateField.define({
  create: () => Decoration.none,
  update(marks, change) {
    const span = change.effects.find((effect) => effect.is(light))?.value;
    if (span === undefined) return change.docChanged ? Decoration.none : marks;
    return span && span[0] < span[1] ? Decoration.set(Decoration.mark({ class: "lit" }).range(span[0], span[1])) : Decoration.none;
  },
  provide: (field) => EditorView.decorations.from(field),
});

const lock = new Compartment(), edits = new Compartment();

export class Editor {
  /** @param {HTMLElement} parent @param {() => void} typed */
  constructor(parent, typed) {
    /** The text as the engines read it, which spans point into. It has the editor's lines, but a fence's are blank. */
    this.source = Text.empty;
    const extensions = [
      [lineNumbers(), highlightSpecialChars(), edits.of(history()), bracketMatching(), EditorView.lineWrapping],
      [language, syntaxHighlighting(colours), lit, placeholder("A program, some working, or an Elsa proof")],
      lock.of([]),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Program", tabindex: "0" }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged && !update.transactions.some((it) => it.isUserEvent("load"))) typed();
      }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text() {
    return this.view.state.doc.toString();
  }

  /** It can be undone. */
  set text(insert) {
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    if (insert !== this.text) this.view.dispatch({ changes, userEvent: "load", annotations: isolateHistory.of("full") });
  }

  /** From now on, undoing goes back no further than this. */
  forgetEdits() {
    for (const extension of [[], history()]) this.view.dispatch({ effects: edits.reconfigure(extension) });
  }

  /** @param {boolean} isLocked */
  lock(isLocked) {
    this.view.dispatch({ effects: lock.reconfigure(isLocked ? [EditorState.readOnly.of(true), EditorView.editable.of(false)] : []) });
  }

  /** @param {string} source */
  readAs(source) {
    this.source = Text.of(source.split("\n"));
  }

  /** @param {Span} span @returns {Span} */
  place(span) {
    const { doc } = this.view.state;
    const [from, to] = span.map((offset) => {
      const read = this.source.lineAt(Math.min(offset, this.source.length)), typed = doc.line(Math.min(read.number, doc.lines));
      return Math.min(typed.from + offset - read.from, typed.to);
    });
    return [from, Math.max(from, to)];
  }

  /** @param {Finding[]} found */
  underline(found) {
    const diagnostics = found.flatMap(({ problem: { at, message, help }, severity }) => {
      const [from, to] = at ? this.place(at.span) : [];
      return from === undefined || to === undefined ? [] : [{ from, to, severity, message: help ? `${message}\n${help}` : message }];
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  /** @param {Span | null} span */
  light(span) {
    const place = span && this.place(span), box = this.view.scrollDOM;
    this.view.dispatch({ effects: light.of(place) });
    // CodeMirror's own scrolling would move the page too, away from the diagram on a phone.
    if (place && !box.querySelector(".lit")) box.scrollTop = this.view.lineBlockAt(place[0]).top;
    else reveal(box, box.querySelector(".lit"));
  }

  /** @param {Span} span */
  select(span) {
    const [anchor, head] = this.place(span);
    this.view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    this.view.focus();
  }
}
