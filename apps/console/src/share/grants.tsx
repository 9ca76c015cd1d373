import type { TokenInfo } from "@berth/client";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Session } from "../session/session.ts";
import { Name } from "../ui/controls.tsx";
import { gather, useTask } from "../ui/tasks.ts";
import { formatTime, messageOf } from "../ui/text.ts";
import { describeRights } from "./levels.ts";

const MOST_GRANTS = 500;

interface GrantsProps {
  readonly session: Session;
  /** The list is fetched again when this changes. */
  readonly version: number;
  onRevoke(jti: string): void;
}

/** The live tokens that this one may revoke, but for itself and those that it came from. */
export function Grants({ session, version, onRevoke }: GrantsProps): VNode {
  const { berth, info, kind } = session;
  const [grants, setGrants] = useState<readonly TokenInfo[] | undefined>(undefined);
  const failure = useTask(
    async (signal) => {
      const all = await gather(berth.capabilities.grants(), MOST_GRANTS);
      if (!signal.aborted) setGrants(all.filter(({ jti }) => jti !== info.jti && !info.anc?.includes(jti)));
    },
    [version],
  );
  if (failure !== undefined) return <p class="error">{messageOf(failure)}</p>;
  if (!grants?.length) return <p class="muted">{grants ? "Nothing is shared." : "Loading…"}</p>;
  return (
    <ul class="grants" aria-label="Links in use">
      {grants.map(({ jti, sub, path, rights, exp }) => (
        <li key={jti}>
          <div class="fill">
            <div class="line">
              <strong class="line">
                <Name>{sub ?? "Anyone with the link"}</Name>
              </strong>
              <Name>{path && path !== "." ? path : "everything"}</Name>
            </div>
            <div class="muted">
              {describeRights(kind, rights)} · until {formatTime(exp * 1000)}
            </div>
          </div>
          <button type="button" class="caution" onClick={() => onRevoke(jti)}>
            Revoke
          </button>
        </li>
      ))}
      {grants.length >= MOST_GRANTS - 1 && (
        <li class="muted">
          There may be more: <code>berth token list</code> shows all.
        </li>
      )}
    </ul>
  );
}
