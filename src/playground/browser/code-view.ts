/** The field in which code is typed. Tab leaves it, as it leaves any other. */
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { typescriptLanguage } from '@codemirror/lang-javascript';
import { bracketMatching, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { EditorState, StateEffect, StateField, type Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, lineNumbers, WidgetType, type DecorationSet } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import { make } from '../../dashboard/browser/dom.js';

/** The words of a mistake, under its line. */
class Complaint extends WidgetType {
  constructor(private readonly words: string) {
    super();
  }

  toDOM(): HTMLElement {
    return Object.assign(make('div', this.words), { className: 'complaint' });
  }
}

const setMistake = StateEffect.define<DecorationSet>();

/** It lasts until the text changes. */
const mistake = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (shown, { effects, docChanged }) =>
    effects.find((effect) => effect.is(setMistake))?.value ?? (docChanged ? Decoration.none : shown),
  provide: (field) => EditorView.decorations.from(field),
});

export class CodeView {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, on: { change(text: string): void; run(): void }) {
    const run = (): boolean => (on.run(), true);
    this.extensions = [
      EditorView.contentAttributes.of({ 'aria-label': 'Algorithm' }),
      EditorView.lineWrapping,
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && on.change(state.doc.toString())),
      keymap.of([{ key: 'Ctrl-Enter', run }, { key: 'Mod-Enter', run }, ...defaultKeymap, ...historyKeymap]),
      typescriptLanguage,
      syntaxHighlighting(classHighlighter),
      lineNumbers(),
      history(),
      indentOnInput(),
      bracketMatching(),
      mistake,
    ];
    this.view = new EditorView({ parent });
  }

  /** Starts on another text, with nothing to undo. */
  open(doc: string): void {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  /** This can be undone. */
  replace(insert: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
    this.view.focus();
  }

  /** Lines count from 1. */
  mark(line: number, words: string): void {
    const { doc } = this.view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    const marks = Decoration.set([
      Decoration.line({ class: 'mistake' }).range(from),
      Decoration.widget({ widget: new Complaint(words), block: true, side: 1 }).range(to),
    ]);
    this.view.dispatch({ effects: [setMistake.of(marks), EditorView.scrollIntoView(from, { y: 'center' })] });
  }

  unmark(): void {
    this.view.dispatch({ effects: setMistake.of(Decoration.none) });
  }
}
