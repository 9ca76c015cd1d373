import { useLayoutEffect, useRef, useState } from "preact/hooks";

const SPARE_ROWS = 8;

export interface RowWindow {
  /** For the element that scrolls. */
  readonly ref: { current: HTMLDivElement | null };
  /** The rows to draw are `from` up to, but not including, `to`. */
  readonly from: number;
  readonly to: number;
  readonly pageRows: number;
  reveal(index: number): void;
  /** Scrolls by a number of rows, and draws them before the browser next paints. */
  shift(rows: number): void;
}

/** Tells which of many rows of one height are in sight. */
export function useRowWindow(rows: number, rowHeight: number): RowWindow {
  const ref = useRef<HTMLDivElement | null>(null);
  const [top, setTop] = useState(0);
  const [pageRows, setPageRows] = useState(0);
  useLayoutEffect(() => {
    const element = ref.current;
    if (element === null) return;
    const measure = (): void => {
      setTop(Math.floor(element.scrollTop / rowHeight));
      setPageRows(Math.ceil(element.clientHeight / rowHeight));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener("scroll", measure, { passive: true });
    return () => observer.disconnect();
  }, [rowHeight]);
  const reveal = (index: number): void => {
    if (ref.current === null) return;
    const { scrollTop, clientHeight } = ref.current;
    ref.current.scrollTop = Math.min(Math.max(scrollTop, (index + 1) * rowHeight - clientHeight), index * rowHeight);
  };
  const shift = (by: number): void => {
    if (ref.current === null || by === 0) return;
    ref.current.scrollTop += by * rowHeight;
    setTop(Math.floor(ref.current.scrollTop / rowHeight));
  };
  const to = Math.min(rows, top + pageRows + SPARE_ROWS);
  return { ref, from: Math.max(0, Math.min(top, to - pageRows) - SPARE_ROWS), to, pageRows, reveal, shift };
}
