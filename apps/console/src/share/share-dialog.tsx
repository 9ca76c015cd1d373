import type { Derived } from "@berth/client";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Session } from "../session/session.ts";
import { linkTo } from "../session/token.ts";
import { CopyButton } from "../ui/controls.tsx";
import { Dialog, overlay } from "../ui/dialogs.tsx";
import { formatTime, messageOf } from "../ui/text.ts";
import { Grants } from "./grants.tsx";
import { LEVELS, rightsFor } from "./levels.ts";

const LIFETIMES = { "15 minutes": 900, "1 hour": 3600, "1 day": 86_400, "7 days": 604_800, "30 days": 2_592_000 };

function ShareDialog({ session, folder }: { session: Session; folder: string }): VNode {
  const { berth, info, kind } = session;
  const levels = (LEVELS[kind] ?? []).filter(({ mark }) => session.can(mark));
  const [made, setMade] = useState<Derived | undefined>(undefined);
  const [error, setError] = useState<unknown>(undefined);
  const [ttl, setTtl] = useState(LIFETIMES["1 hour"]);
  const [version, setVersion] = useState(0);
  const link = useRef<HTMLInputElement | null>(null);
  useLayoutEffect(() => link.current?.focus(), [made]);
  const change = (done: Promise<unknown>): void => {
    setError(undefined);
    done.catch(setError).finally(() => setVersion((before) => before + 1));
  };

  const create = async (form: FormData): Promise<void> => {
    const text = (name: string): string => String(form.get(name) ?? "");
    const level = levels[Number(text("level"))];
    const path = text("folder").replace(/^\/+|\/+$/g, "") || undefined;
    // A guest who kept the owner's name would be muted and removed together with them.
    const sub = text("sub").trim() || (info.sub && `guest-${Math.random().toString(36).slice(2, 6)}`);
    const rights = level ? rightsFor(level, info.rights) : info.rights;
    setMade(await berth.capabilities.derive({ path, rights, sub, ttl }));
  };
  const revoke = async (jti: string): Promise<void> => {
    await berth.capabilities.revoke({ jti });
    if (made?.jti === jti) setMade(undefined);
  };

  return (
    <Dialog title="Share" wide>
      <form
        class="fields"
        onSubmit={(event) => {
          event.preventDefault();
          change(create(new FormData(event.currentTarget)));
        }}
      >
        {kind === "volume" && (
          <label>
            Folder
            <input
              name="folder"
              defaultValue={folder === "." ? "" : folder}
              placeholder="Everything"
              spellcheck={false}
            />
          </label>
        )}
        <label>
          For
          <input name="sub" placeholder="A name, if you like" maxLength={256} autocomplete="off" />
        </label>
        <label>
          Rights
          <select name="level">
            {levels.map(({ label }, index) => (
              <option key={label} value={index}>
                {label}
              </option>
            ))}
            {levels.length === 0 && <option>The same as yours</option>}
          </select>
        </label>
        <label>
          Expires after
          <select value={ttl} onChange={(event) => setTtl(Number(event.currentTarget.value))}>
            {Object.entries(LIFETIMES).map(([label, seconds]) => (
              <option key={label} value={seconds}>
                {label}
              </option>
            ))}
          </select>
        </label>
        <footer>
          <span class="muted fill">
            {kind === "volume" && "A link also opens the terminals, stores and scenes in its folder."}
          </span>
          <button type="submit" class="primary">
            Create link
          </button>
        </footer>
      </form>
      {error !== undefined && (
        <p class="error" role="alert">
          {messageOf(error)}
        </p>
      )}
      {made && (
        <div class="made" role="status">
          <div class="line">
            <input
              ref={link}
              aria-label="Link"
              readOnly
              value={linkTo(made.token)}
              onFocus={({ currentTarget: input }) => {
                input.setSelectionRange(0, input.value.length, "backward");
                input.scrollLeft = 0;
              }}
            />
            <CopyButton text={linkTo(made.token)} label="Copy the link" />
          </div>
          <span class="muted">
            Copy it now: it is shown only once. It works until {formatTime(made.exp * 1000)}
            {made.exp === info.exp && ", when your own link ends"}.
          </span>
        </div>
      )}
      <h3>Links in use</h3>
      <Grants {...{ session, version }} onRevoke={(jti) => change(revoke(jti))} />
    </Dialog>
  );
}

export function share(session: Session, folder: string): void {
  overlay.value = <ShareDialog {...{ session, folder }} />;
}
