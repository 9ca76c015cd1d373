/** Primary, secondary, middle, back and forward. Button `id` is bit `id - 1` of the DOM's `buttons`. */
export const BUTTON_IDS: readonly number[] = [1, 2, 3, 4, 5];

export const bitOf = (id: number): number => (BUTTON_IDS.includes(id) ? 1 << (id - 1) : 0);

/** The DOM's `button`, which unlike `buttons` puts the middle one second. */
export const domButton = (id: number): number => (id === 2 ? 2 : id === 3 ? 1 : id - 1);

/** CSS pixels that one detent of a wheel scrolls. */
export const DETENT_PIXELS = 100;
