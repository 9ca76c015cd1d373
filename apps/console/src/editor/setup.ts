import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import {
  bracketMatching,
  foldGutter,
  HighlightStyle,
  indentOnInput,
  indentUnit,
  LanguageDescription,
  syntaxHighlighting,
} from "@codemirror/language";
import { languages } from "@codemirror/language-data";
import { highlightSelectionMatches, search, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { tags } from "@lezer/highlight";

const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.operatorKeyword, tags.modifier], color: "var(--code-keyword)" },
  { tag: [tags.string, tags.regexp, tags.monospace, tags.inserted], color: "var(--code-string)" },
  { tag: [tags.number, tags.bool, tags.atom, tags.null, tags.escape, tags.attributeName], color: "var(--code-value)" },
  { tag: [tags.typeName, tags.className, tags.tagName], color: "var(--code-type)" },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.link], color: "var(--code-call)" },
  { tag: [tags.comment, tags.meta, tags.processingInstruction], color: "var(--muted)" },
  { tag: [tags.invalid, tags.deleted], color: "var(--danger)" },
  { tag: tags.heading, color: "var(--code-call)", fontWeight: "bold" },
  { tag: tags.strong, fontWeight: "bold" },
  { tag: tags.emphasis, fontStyle: "italic" },
]);

export const BASICS: Extension = [
  // Only a line feed parts lines, so a stray carriage return in the file is kept. Pasted ones are not.
  EditorState.lineSeparator.of("\n"),
  EditorView.clipboardInputFilter.of((text) => text.replace(/\r\n?/g, "\n")),
  EditorState.allowMultipleSelections.of(true),
  lineNumbers(),
  foldGutter(),
  highlightActiveLineGutter(),
  highlightActiveLine(),
  highlightSpecialChars(),
  highlightSelectionMatches(),
  drawSelection(),
  history(),
  indentOnInput(),
  bracketMatching(),
  search({ top: true }),
  syntaxHighlighting(COLOURS),
  keymap.of([...defaultKeymap, ...searchKeymap, ...historyKeymap, indentWithTab]),
];

/** The buttons of a piece that differs. CodeMirror's own do not answer the keyboard. */
export function mergeControls(type: "accept" | "reject", act: (event: MouseEvent) => void): HTMLElement {
  const textContent = type === "accept" ? "Keep mine" : "Take theirs";
  const button = Object.assign(document.createElement("button"), { type: "button", textContent });
  button.addEventListener("click", (event) => {
    const editor = button.closest<HTMLElement>(".cm-content");
    act(event);
    editor?.focus({ preventScroll: true });
  });
  button.addEventListener("keydown", (event) => event.stopPropagation());
  return button;
}

export function languageOf(name: string): LanguageDescription | undefined {
  return LanguageDescription.matchFilename(languages, name) ?? undefined;
}

/** The language's support, wrapping for prose, and the indentation that the text uses. */
export async function supportFor(name: string, sample: string): Promise<Extension> {
  const language = languageOf(name);
  const isProse = language === undefined || language.name === "Markdown";
  const indent = /^(\t| {4}| {2})\S/m.exec(sample)?.[1] ?? "  ";
  return [(await language?.load()) ?? [], isProse ? EditorView.lineWrapping : [], indentUnit.of(indent)];
}
