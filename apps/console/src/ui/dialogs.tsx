import { signal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { IconButton } from "./controls.tsx";
import { messageOf } from "./text.ts";

/** The one dialog or menu that is open. */
export const overlay = signal<VNode | undefined>(undefined);

export function closeOverlay(): void {
  overlay.value = undefined;
}

/** Shows a `<dialog>` modally. Closing it before it is removed gives the focus back to where it was. */
export function useModal(): { current: HTMLDialogElement | null } {
  const dialog = useRef<HTMLDialogElement | null>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);
  return dialog;
}

export function Dialog({
  title,
  wide,
  children,
}: {
  title: string;
  wide?: boolean;
  children: ComponentChildren;
}): VNode {
  const id = useId();
  return (
    <dialog ref={useModal()} class={wide ? "dialog wide" : "dialog"} aria-labelledby={id} onCancel={closeOverlay}>
      <h2 id={id}>{title}</h2>
      {children}
      <IconButton icon="close" label="Close" class="corner" onClick={closeOverlay} />
    </dialog>
  );
}

interface Question {
  readonly title: string;
  readonly detail?: ComponentChildren;
  /** A line of text to ask for. Without one, the question is whether to do something that cannot be undone. */
  readonly field?: { readonly label: string; readonly value: string; readonly select?: readonly [number, number] };
  readonly verb: string;
  /** If it fails, the dialog stays and says why. */
  run(answer: string): unknown;
}

function Ask({ title, detail, field, verb, run }: Question): VNode {
  const input = useRef<HTMLInputElement | null>(null);
  const [state, setState] = useState<{ isBusy?: boolean; error?: unknown }>({});
  useLayoutEffect(() => {
    const end = field?.value.length ?? 0;
    const [from, to] = field?.select ?? [end, end];
    input.current?.setSelectionRange(from, to);
  }, []);
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    setState({ isBusy: true });
    try {
      await run(input.current?.value ?? "");
      closeOverlay();
    } catch (error) {
      setState({ error });
    }
  };
  return (
    <Dialog title={title}>
      <form onSubmit={submit}>
        {detail && <p>{detail}</p>}
        {field && (
          <label>
            {field.label}
            <input ref={input} defaultValue={field.value} required spellcheck={false} autocapitalize="off" />
          </label>
        )}
        {state.error !== undefined && (
          <p class="error" role="alert">
            {messageOf(state.error)}
          </p>
        )}
        <footer>
          <button type="button" onClick={closeOverlay}>
            Cancel
          </button>
          <button type="submit" class={field ? "primary" : "danger"} disabled={state.isBusy}>
            {verb}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}

export function ask(question: Question): void {
  overlay.value = <Ask key={question} {...question} />;
}
