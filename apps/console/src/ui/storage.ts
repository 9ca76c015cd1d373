type Place = "localStorage" | "sessionStorage";

// A browser may forbid storage. The page then works, and forgets at a reload.

export function recall(place: Place, key: string): string | undefined {
  try {
    return window[place].getItem(`berth.${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(place: Place, key: string, value: string | undefined): void {
  try {
    if (value === undefined) window[place].removeItem(`berth.${key}`);
    else window[place].setItem(`berth.${key}`, value);
  } catch {}
}
