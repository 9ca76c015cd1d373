import { BerthError, formatBytes, type Stats, type Volume } from "@berth/client";
import { unifiedMergeView } from "@codemirror/merge";
import { type ChangeSet, Compartment, EditorState, Text, Transaction } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { signal } from "@preact/signals";
import type { TabProps } from "../shell/tabs.ts";
import { visible } from "../ui/text.ts";
import { type Decoded, decode, encode, type Format } from "./encoding.ts";
import { changesBetween, merge, textOf } from "./merge.ts";
import { BASICS, mergeControls, supportFor } from "./setup.ts";

const EDITABLE_BYTES = 8 * 1024 * 1024;
const SAMPLE_LENGTH = 8192;

/** The file as it was stored at one time. */
export interface Version {
  readonly etag: string;
  /** Absent if it is not text. */
  readonly doc?: Text;
  /** Absent if it cannot be edited, which `reason` explains. */
  readonly format?: Format;
  readonly reason?: string;
}

const isMissing = (error: unknown): boolean => error instanceof BerthError && error.status === "NOT_FOUND";

/** The content is read after `stats`, so it is never older than its etag, and a save cannot pass over a change. */
async function read(volume: Volume, path: string, { etag, size, attached }: Stats): Promise<Version> {
  const tooLarge = `It is ${formatBytes(size)}, and the editor opens files of up to ${formatBytes(EDITABLE_BYTES)}.`;
  const decoded: Decoded = size > EDITABLE_BYTES ? { reason: tooLarge } : decode(await volume.readFile(path));
  const doc = decoded.text === undefined ? undefined : textOf(decoded.text);
  if (decoded.format === undefined) return { etag, doc, reason: decoded.reason };
  return attached
    ? { etag, doc, reason: "It is a link to a blob, which never changes." }
    : { etag, doc, format: decoded.format };
}

/** An editor's text, and its standing with the stored file. A save names the version that it replaces. */
export class TextFile {
  readonly view: EditorView;
  /** The version that the editor's text descends from. */
  readonly base = signal<Version | undefined>(undefined);
  /** A newer version, whose changes clash with the unsaved ones. */
  readonly conflict = signal<Version | undefined>(undefined);
  readonly isGone = signal(false);
  /** How many are under way, or waiting for their turn. */
  readonly saves = signal(0);
  readonly isComparing = signal(false);
  readonly cursor = signal("");
  readonly #props: TabProps;
  readonly #slots = { language: new Compartment(), access: new Compartment(), comparison: new Compartment() };
  /** Reads and saves take turns. */
  #turn: Promise<unknown> = Promise.resolve();

  constructor(props: TabProps) {
    this.#props = props;
    const listener = EditorView.updateListener.of(({ state, docChanged }) => {
      const { head } = state.selection.main;
      const line = state.doc.lineAt(head);
      this.cursor.value = `Line ${line.number}, column ${head - line.from + 1}`;
      if (docChanged) this.#noteDirt();
    });
    this.view = new EditorView({
      extensions: [BASICS, listener, Object.values(this.#slots).map((slot) => slot.of([]))],
    });
  }

  get isEditable(): boolean {
    return this.base.value?.format !== undefined && this.#props.workspace.session.can("WRITE_BYTES");
  }

  /** Catches up with the stored file. */
  refresh(): Promise<void> {
    return this.#inTurn(() => this.#catchUp());
  }

  /** Changes by others that do not clash are taken in first. If some do, nothing is written and `conflict` is set. */
  save(): Promise<void> {
    this.saves.value++;
    return this.#inTurn(async () => {
      for (let tries = 0; !(await this.#write()); tries++) {
        if (tries === 3) throw new Error("the file keeps changing, and was not saved; try again");
        await this.#catchUp();
      }
    }).finally(() => this.saves.value--);
  }

  /** Ends a conflict. Even "mine" replaces only the version that the user was told of. */
  async resolve(winner: "mine" | "theirs"): Promise<void> {
    const [theirs, base] = [this.conflict.peek(), this.base.peek()];
    if (theirs === undefined) return;
    if (winner === "theirs")
      return this.#adopt(theirs, changesBetween(this.view.state.doc, theirs.doc ?? Text.empty), true);
    this.#adopt({ etag: theirs.etag, doc: theirs.doc ?? Text.empty, format: theirs.format ?? base?.format });
    await this.save();
  }

  compare(isOn: boolean): void {
    const original = isOn ? this.conflict.peek()?.doc : undefined;
    const { comparison } = this.#slots;
    this.isComparing.value = original !== undefined;
    this.view.dispatch({ effects: comparison.reconfigure([]) });
    if (original)
      this.view.dispatch({ effects: comparison.reconfigure(unifiedMergeView({ original, mergeControls })) });
  }

  async highlight(name: string): Promise<void> {
    const label = EditorView.contentAttributes.of({ "aria-label": `Text of ${visible(name)}` });
    const support = await supportFor(name, this.view.state.sliceDoc(0, SAMPLE_LENGTH));
    this.view.dispatch({ effects: this.#slots.language.reconfigure([support, label]) });
  }

  close(): void {
    this.#props.workspace.session.unsaved.delete(this);
    this.view.destroy();
  }

  #inTurn(task: () => Promise<void>): Promise<void> {
    const done = this.#turn.then(task);
    this.#turn = done.catch(() => {});
    return done;
  }

  /** False if the stored file is no longer the base. */
  async #write(): Promise<boolean> {
    const { workspace, tab } = this.#props;
    const [base, isGone, { doc }] = [this.base.peek(), this.isGone.peek(), this.view.state];
    if (base?.format === undefined || this.conflict.peek() || !(tab.isDirty.peek() || isGone)) return true;
    try {
      const options = isGone ? { exclusive: true, parents: true } : { ifMatch: base.etag };
      const { etag } = await workspace.volume
        .peek()
        .writeFile(tab.path.peek(), encode(doc.toString(), base.format), options);
      this.#adopt({ etag, doc, format: base.format });
      return true;
    } catch (error) {
      const isStale =
        error instanceof BerthError && (error.reason === "PRECONDITION_FAILED" || error.status === "ALREADY_EXISTS");
      if (isStale || isMissing(error)) return false;
      throw error;
    }
  }

  async #catchUp(): Promise<void> {
    const [volume, path] = [this.#props.workspace.volume.peek(), this.#props.tab.path.peek()];
    try {
      const stats = await volume.stat(path);
      this.isGone.value = false;
      if (stats.etag !== (this.conflict.peek() ?? this.base.peek())?.etag)
        this.#receive(await read(volume, path, stats));
    } catch (error) {
      if (!isMissing(error) || this.base.peek() === undefined) throw error;
      this.conflict.value = undefined;
      this.isGone.value = true;
      this.compare(false);
    }
  }

  #receive(theirs: Version): void {
    const [base, mine] = [this.base.peek()?.doc, this.view.state.doc];
    const changes =
      base === undefined || mine.eq(base)
        ? changesBetween(mine, theirs.doc ?? Text.empty)
        : theirs.format && theirs.doc && merge(base, mine, theirs.doc);
    if (changes !== undefined) this.#adopt(theirs, changes);
    else {
      this.conflict.value = theirs;
      this.compare(this.isComparing.peek());
    }
  }

  #adopt(version: Version, changes?: ChangeSet, isUndoable = false): void {
    const isFirst = this.base.peek() === undefined;
    this.base.value = version;
    this.conflict.value = undefined;
    this.isGone.value = false;
    this.compare(false);
    this.view.dispatch({
      changes,
      selection: isFirst ? { anchor: 0 } : undefined,
      effects: this.#slots.access.reconfigure(EditorState.readOnly.of(!this.isEditable)),
      annotations: Transaction.addToHistory.of(isUndoable),
    });
    this.#noteDirt();
  }

  #noteDirt(): void {
    const { workspace, tab } = this.#props;
    const [{ doc }, { doc: stored, format } = {}] = [this.view.state, this.base.peek()];
    const isDirty = format !== undefined && stored !== undefined && !doc.eq(stored);
    tab.isDirty.value = isDirty;
    if (!isDirty) workspace.session.unsaved.delete(this);
    else
      workspace.session.unsaved.set(this, {
        name: tab.name.peek(),
        bytes: () => encode(doc.toString(), format),
      });
  }
}
