import type { Point } from "@berth/protocol/scene/geometry";
import type { Injector } from "@berth/protocol/scene/sources";

/** Each is dark enough for white text. */
const COLOURS = ["#c2255c", "#1864ab", "#2b7a3b", "#b34700", "#6741d9", "#0b7285", "#9c36b5", "#795c00"];

/** The CSS colour of a person's cursor, which is the same on every device and page. */
export function colourOf(name: string): string {
  const hash = Array.from(name).reduce((sum, char) => (sum * 31 + (char.codePointAt(0) ?? 0)) >>> 0, 0);
  return COLOURS[hash % COLOURS.length] ?? "black";
}

/** A remote person's arrow or fingertip, with their name. Styles are set as properties, which a strict CSP allows. */
export class Cursor {
  readonly #element: HTMLElement;

  constructor(document: Document, type: "mouse" | "touch", injector: Injector) {
    const box = (style: Partial<CSSStyleDeclaration>): HTMLElement => {
      const element = document.createElement("div");
      Object.assign(element.style, { all: "initial", position: "absolute", pointerEvents: "none" }, style);
      return element;
    };
    const background = colourOf(injector.name ?? String(injector.id));
    const arrow = { width: "14px", height: "20px", clipPath: "polygon(0 0, 100% 66%, 42% 68%, 0 100%)" };
    const tip = { width: "26px", height: "26px", margin: "-13px", borderRadius: "50%", opacity: "0.55" };
    const label = box({
      background,
      color: "white",
      left: "12px",
      top: "18px",
      padding: "2px 6px",
      borderRadius: "4px",
      font: "12px/16px system-ui, sans-serif",
      maxWidth: "160px",
      overflow: "hidden",
      textOverflow: "ellipsis",
      whiteSpace: "nowrap",
    });
    label.dir = "auto";
    label.textContent = injector.name ?? `Guest ${injector.id}`;
    this.#element = box({ position: "fixed", left: "0", top: "0", zIndex: "2147483647" });
    this.#element.className = "berth-cursor";
    this.#element.ariaHidden = "true";
    this.#element.append(box({ background, ...(type === "mouse" ? arrow : tip) }), label);
    // Beside the body, whose transform or zoom would otherwise shift it.
    document.documentElement.append(this.#element);
  }

  /** A point of the window, or nowhere. */
  moveTo(point: Point | undefined): void {
    this.#element.style.display = point ? "block" : "none";
    if (point) this.#element.style.transform = `translate(${point[0]}px, ${point[1]}px)`;
  }

  remove(): void {
    this.#element.remove();
  }
}
