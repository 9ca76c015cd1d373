import { digest } from "@berth/protocol/text";
import { type Capability, lineage } from "./capability.ts";

/** Past this many, the oldest entries stay, and the newest. */
const ENTRIES = 64;

function extend({ via = [] }: Capability, more: readonly string[]): readonly string[] | undefined {
  const all = [...via, ...more];
  return all.length === 0 ? undefined : all.filter((_, index) => index < ENTRIES - 1 || index === all.length - 1);
}

/** The entry of `via` that stands for a holder. */
export const holderTrace = (sub: string): string => digest(`sub ${sub}`);

/** The `via` of a token derived from `parent` for the holder `sub`, so that a new name does not shed the old. */
export function viaDerived(parent: Capability, sub: string | undefined): readonly string[] | undefined {
  return extend(parent, parent.sub === undefined || parent.sub === sub ? [] : [holderTrace(parent.sub)]);
}

/** The `via` of a token that `opener` is handed for another resource. Its last entry stands for `opener` itself. */
export function viaOpened(opener: Capability): readonly string[] | undefined {
  return extend(
    opener,
    lineage(opener).map((jti) => digest(`${opener.res} ${jti}`)),
  );
}
