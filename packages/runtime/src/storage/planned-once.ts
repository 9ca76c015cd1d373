const CACHED_QUERIES = 1024;
const BARE_PARAMETER = /(?<=[<>=] |LIMIT )\?/g;

const rewritten = new Map<string, string>();

/**
 * SQLite's planner looks at the value of a bare parameter in a range or a LIMIT, and so compiles the statement again
 * each time that it is bound, which takes several times as long as a small query. A unary plus hides the value from
 * the planner, and changes nothing else.
 */
export function plannedOnce(query: string): string {
  let text = rewritten.get(query);
  if (text === undefined) {
    if (rewritten.size >= CACHED_QUERIES) rewritten.clear();
    text = query.replace(BARE_PARAMETER, "+?");
    rewritten.set(query, text);
  }
  return text;
}
