import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { isAwaited } from "../shell/focus.ts";
import type { TabProps } from "../shell/tabs.ts";
import { download } from "../tree/actions.ts";
import { Blank, Failure, Loading, Notice } from "../ui/controls.tsx";
import { useTask } from "../ui/tasks.ts";
import { messageOf } from "../ui/text.ts";
import { attempt } from "../ui/toasts.tsx";
import { describeFormat } from "./encoding.ts";
import { FileBar } from "./file-bar.tsx";
import { useFollowing } from "./follow.ts";
import { languageOf } from "./setup.ts";
import { TextFile } from "./text-file.ts";

function Conflict({ file }: { file: TextFile }): VNode {
  const isComparing = file.isComparing.value;
  const resolve = (winner: "mine" | "theirs"): void => {
    file.view.focus();
    attempt(() => file.resolve(winner));
  };
  return (
    <Notice tone="warn">
      <span class="fill">Someone else changed the lines that you are editing. Your text is not saved.</span>
      <span class="line">
        {file.conflict.value?.doc && (
          <button type="button" aria-pressed={isComparing} onClick={() => file.compare(!isComparing)}>
            Compare
          </button>
        )}
        <button type="button" onClick={() => resolve("theirs")}>
          Use theirs
        </button>
        <button type="button" onClick={() => resolve("mine")}>
          Save mine
        </button>
      </span>
    </Notice>
  );
}

export function TextPane(props: TabProps): VNode {
  const { workspace, tab } = props;
  const file = useMemo(() => new TextFile(props), []);
  const host = useRef<HTMLDivElement | null>(null);
  const failure = useFollowing(props, () => file.refresh());
  const [base, name, isGone] = [file.base.value, tab.name.value, file.isGone.value];
  const isActive = workspace.tabs.frontOf("items") === tab;
  const save = (): void => attempt(() => file.save());

  useLayoutEffect(() => {
    host.current?.append(file.view.dom);
    return () => file.close();
  }, []);
  useEffect(() => {
    // An empty file was most likely just made, to be typed in.
    if ((base?.doc?.length === 0 && file.isEditable) || isAwaited(file.view.dom)) file.view.focus();
  }, [base === undefined]);
  useTask(() => file.highlight(name), [name, base === undefined]);
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      if (!isActive || !(event.ctrlKey || event.metaKey) || event.altKey || event.key.toLowerCase() !== "s") return;
      event.preventDefault();
      if (file.isEditable) save();
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [isActive]);

  const isUnsaved = tab.isDirty.value || isGone;
  const standing = file.saves.value > 0 ? "Saving…" : isUnsaved ? "Not saved" : "Saved";
  return (
    <>
      <FileBar {...props}>
        {file.isEditable && (
          <button
            type="button"
            class="primary"
            title="Ctrl+S or ⌘S"
            disabled={!isUnsaved || !!file.conflict.value}
            onClick={() => {
              file.view.focus();
              save();
            }}
          >
            Save
          </button>
        )}
      </FileBar>
      {file.conflict.value && <Conflict file={file} />}
      {isGone && (
        <Notice tone="warn">This file was deleted or moved.{file.isEditable && " Saving makes it again."}</Notice>
      )}
      {base?.doc && base.reason && <Notice>This file cannot be edited here. {base.reason}</Notice>}
      {base && failure !== undefined && <Notice tone="warn">This may be out of date. {messageOf(failure)}</Notice>}
      {base === undefined && (failure ? <Failure error={failure} /> : <Loading />)}
      {base && base.doc === undefined && (
        <Blank icon="file" title="This file cannot be edited here">
          <p>{base.reason}</p>
          <button type="button" onClick={() => download(workspace, tab.path.value, name)}>
            Download it
          </button>
        </Blank>
      )}
      <div key="editor" class="editor" ref={host} hidden={base?.doc === undefined} />
      {base?.doc && (
        <footer class="statusbar">
          <span class="fill" role="status">
            {file.isEditable ? standing : "Read-only"}
          </span>
          <span class="roomy">{file.cursor}</span>
          {base.format && <span>{describeFormat(base.format)}</span>}
          <span>{languageOf(name)?.name ?? "Plain text"}</span>
        </footer>
      )}
    </>
  );
}
