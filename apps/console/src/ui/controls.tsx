import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { Icon, type IconName } from "./icon.tsx";
import { messageOf, visible } from "./text.ts";
import { attempt } from "./toasts.tsx";

interface IconButtonProps {
  readonly icon: IconName;
  readonly label: string;
  readonly class?: string;
  readonly tabIndex?: number;
  onClick(event: MouseEvent): void;
}

export function IconButton({ icon, label, class: more = "", ...rest }: IconButtonProps): VNode {
  return (
    <button type="button" class={`quiet square ${more}`} title={label} aria-label={label} {...rest}>
      <Icon name={icon} />
    </button>
  );
}

export function CopyButton({ text, label }: { text: string; label: string }): VNode {
  const [copied, setCopied] = useState<string | undefined>(undefined);
  const copy = async (): Promise<void> => {
    if (!isSecureContext) throw new Error("a browser copies only on HTTPS; select the text and copy it yourself");
    await navigator.clipboard.writeText(text);
    setCopied(text);
    setTimeout(() => setCopied(undefined), 1500);
  };
  return <IconButton icon={copied === text ? "check" : "copy"} label={label} onClick={() => attempt(copy)} />;
}

/** Someone's text, which can neither hide characters nor reorder what stands around it. */
export function Name({ children }: { children: string }): VNode {
  return <bdi class="name">{visible(children)}</bdi>;
}

/** Fills a pane that has nothing else to show. */
export function Blank(props: { icon: IconName; title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="blank">
      <Icon name={props.icon} />
      <h2>{props.title}</h2>
      {props.children}
    </div>
  );
}

export function Failure({ error }: { error: unknown }): VNode {
  return (
    <Blank icon="alert" title="This cannot be shown">
      <p role="alert">{messageOf(error)}</p>
    </Blank>
  );
}

export function Loading(): VNode {
  return <div class="blank loading">Loading…</div>;
}

export function Notice({ tone = "info", children }: { tone?: "info" | "warn"; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "warn" ? "alert" : "status"}>
      {children}
    </div>
  );
}
