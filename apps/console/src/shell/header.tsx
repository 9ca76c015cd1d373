import type { ComponentChildren, VNode } from "preact";
import type { Session } from "../session/session.ts";
import { setToken } from "../session/token.ts";
import { share } from "../share/share-dialog.tsx";
import { IconButton, Name } from "../ui/controls.tsx";
import { ask } from "../ui/dialogs.tsx";
import { Icon } from "../ui/icon.tsx";
import { formatTime } from "../ui/text.ts";
import { ThemeButton } from "../ui/theme.tsx";
import { Expiry } from "./expiry.tsx";

function leave({ unsaved }: Session): void {
  const loss = unsaved.size > 0 ? " Your unsaved changes will be lost." : "";
  const detail = `This tab will forget its token, and you will need the link to come back.${loss}`;
  ask({ title: "Leave?", detail, verb: "Leave", run: () => setToken(undefined) });
}

export function Header({ session, children }: { session: Session; children?: ComponentChildren }): VNode {
  const { path, sub, exp } = session.info;
  const mayChange = session.can("WRITE_BYTES") || session.can("MODIFY_DIRECTORY") || session.can("EXECUTE");
  return (
    <>
      <header class="top">
        {children}
        <span class="logo">
          <Icon name="logo" />
        </span>
        <h1>
          <Name>{path && path !== "." ? `${session.name} / ${path}` : session.name}</Name>
        </h1>
        {!mayChange && <span class="badge">Read-only</span>}
        <span class="fill" />
        <Expiry exp={exp} />
        <span class="muted roomy">
          {sub !== undefined && (
            <>
              <Name>{sub}</Name> ·{" "}
            </>
          )}
          until {formatTime(exp * 1000)}
        </span>
        <a class="button quiet square roomy" href="docs" target="_blank" rel="noreferrer" title="API reference">
          <Icon name="book" />
          <span class="unseen">API reference</span>
        </a>
        <ThemeButton />
        <IconButton icon="leave" label="Leave" onClick={() => leave(session)} />
        <button type="button" class="primary" aria-label="Share" onClick={() => share(session, ".")}>
          <Icon name="share" />
          <span class="roomy">Share</span>
        </button>
      </header>
      {session.away.value.size > 0 && (
        <p class="away" role="alert">
          <strong>Reconnecting…</strong> Keep this page open, and nothing is lost.
        </p>
      )}
    </>
  );
}
