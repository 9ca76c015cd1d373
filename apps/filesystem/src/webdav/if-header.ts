import { type Failure, quote } from "@berth/protocol/status";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";

export interface Condition {
  readonly not: boolean;
  readonly kind: "token" | "etag";
  /** An ETag has neither its quotes nor `W/`. */
  readonly value: string;
}

/** Conditions that must all hold of one resource: the one at the URL `resource`, or else the request's. */
export interface ConditionList {
  readonly resource?: string;
  readonly conditions: readonly Condition[];
}

export interface ResourceState {
  readonly etag?: string;
  readonly tokens: readonly string[];
}

/** Parses the If header of RFC 4918, section 10.4, in time linear in its length. It never throws. */
export function parseIfHeader(header: string): ConditionList[] | Failure {
  const lexeme = /[ \t]*(?:<([^<>\s]+)>|\[[ \t]*(?:W\/)?(?:"([^"]*)"|([^"\]\s]+))[ \t]*\]|(not|[(),]))/iy;
  const text = header.trim();
  const lists: ConditionList[] = [];
  let resource: string | undefined;
  let conditions: Condition[] | undefined;
  let [not, needsList, count] = [false, true, 0];
  const bad = (cause: string): Failure => ({ status: "INVALID_ARGS", message: `the If header ${cause}` });

  while (lexeme.lastIndex < text.length) {
    const at = lexeme.lastIndex;
    const [, url, quotedTag, bareTag, mark] = lexeme.exec(text) ?? [];
    const value = url ?? quotedTag ?? bareTag;
    if (conditions === undefined && mark === "(") conditions = [];
    else if (conditions === undefined && url !== undefined && !(needsList && resource !== undefined))
      [resource, needsList] = [url, true];
    // Several If headers arrive joined by commas.
    else if (conditions === undefined && mark === "," && !needsList) [resource, needsList] = [undefined, true];
    else if (conditions !== undefined && value !== undefined) {
      if (++count > VOLUME_LIMITS.ifConditions) return bad(`has over ${VOLUME_LIMITS.ifConditions} conditions`);
      conditions.push({ not, kind: url === undefined ? "etag" : "token", value });
      not = false;
    } else if (conditions !== undefined && !not && mark?.toLowerCase() === "not") not = true;
    else if (conditions?.length && !not && mark === ")") {
      lists.push({ resource, conditions });
      [conditions, needsList] = [undefined, false];
    } else return bad(`cannot be read at ${quote(text.slice(at, at + 40))}`);
  }
  return conditions === undefined && !needsList ? lists : bad("ends too early");
}

export function isSatisfied({ conditions }: ConditionList, { etag, tokens }: ResourceState): boolean {
  return conditions.every(
    ({ not, kind, value }) => not !== (kind === "etag" ? value === etag : tokens.includes(value)),
  );
}

/** A token counts as submitted wherever it stands in the header. */
export function tokensIn(lists: readonly ConditionList[]): Set<string> {
  const all = lists.flatMap(({ conditions }) => conditions);
  return new Set(all.filter(({ kind }) => kind === "token").map(({ value }) => value));
}
