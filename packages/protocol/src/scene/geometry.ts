export type Point = readonly [x: number, y: number];

export interface Rect {
  readonly min: Point;
  readonly max: Point;
}

/** Column-major: `[a, b, 0, c, d, 0, tx, ty, 1]` sends (x, y) to (ax + cy + tx, bx + dy + ty). */
export type Matrix = readonly [number, number, number, number, number, number, number, number, number];

export const IDENTITY: Matrix = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export function apply(m: Matrix, [x, y]: Point): Point {
  const w = m[2] * x + m[5] * y + m[8] || 1;
  return [(m[0] * x + m[3] * y + m[6]) / w, (m[1] * x + m[4] * y + m[7]) / w];
}

/** The matrix that applies `inner`, and then `outer`. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  const column = (x: number, y: number, w: number): [number, number, number] => [
    outer[0] * x + outer[3] * y + outer[6] * w,
    outer[1] * x + outer[4] * y + outer[7] * w,
    outer[2] * x + outer[5] * y + outer[8] * w,
  ];
  const [a, b, c, d, e, f, g, h, i] = inner;
  return [...column(a, b, c), ...column(d, e, f), ...column(g, h, i)];
}

function determinant([a, b, c, d, e, f, g, h, i]: Matrix): number {
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
}

/** JSON carries no infinity, and CBOR would carry a negative zero. */
export const plainNumber = (value: number): number => (Number.isFinite(value) ? value + 0 : 0);

function divide([a, b, c, d, e, f, g, h, i]: Matrix, by: number): Matrix {
  const q = (entry: number): number => plainNumber(entry / by);
  return [q(a), q(b), q(c), q(d), q(e), q(f), q(g), q(h), q(i)];
}

export function invert(m: Matrix): Matrix {
  const [a, b, c, d, e, f, g, h, i] = m;
  // biome-ignore format: one column a line
  const adjugate: Matrix = [
    e * i - f * h, c * h - b * i, b * f - c * e,
    f * g - d * i, a * i - c * g, c * d - a * f,
    d * h - e * g, b * g - a * h, a * e - b * d,
  ];
  return divide(adjugate, determinant(m));
}

/** A matrix as it arrives: the protocol takes its last entry as 1, whatever was sent. */
export function fromWire([a, b, c, d, e, f, g, h]: Matrix): Matrix {
  return [a, b, c, d, e, f, g, h, 1];
}

/** The same mapping, scaled so that its last entry is 1. */
export function toWire(m: Matrix): Matrix {
  return divide(m, m[8] || 1);
}

/** Fuchsia's bound: a determinant within the precision of a 32-bit float counts as 0. */
export function isInvertible(m: Matrix): boolean {
  return Math.abs(determinant(fromWire(m))) > 2 ** -23;
}
