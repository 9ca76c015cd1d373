import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Icon } from "../ui/icon.tsx";

const WARN_MINUTES = 5;
const TICK_MS = 10_000;

/** Warns in a token's last minutes, while work can still be saved. */
export function Expiry({ exp }: { exp: number }): VNode | null {
  const [now, setNow] = useState(Date.now());
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), TICK_MS);
    return () => clearInterval(timer);
  }, []);
  const minutes = Math.max(1, Math.ceil((exp * 1000 - now) / 60_000));
  if (minutes > WARN_MINUTES) return null;
  return (
    <span class="badge warn" role="status">
      <Icon name="clock" />
      {minutes} min left
    </span>
  );
}
