import { formatBytes } from "@berth/client";
import type { VNode } from "preact";
import { IconButton, Name } from "../ui/controls.tsx";
import { nameOf } from "../ui/paths.ts";
import { count, messageOf } from "../ui/text.ts";
import type { Job, Uploads } from "./uploads.ts";

const LISTED = 20;

function HeldBack({ jobs, title, verb, retry }: { jobs: Job[]; title: string; verb: string; retry(): void }): VNode {
  return (
    <div class="held">
      <div class="line">
        <span class="fill">{title}</span>
        <button type="button" onClick={retry}>
          {verb}
        </button>
      </div>
      <ul>
        {jobs.slice(0, LISTED).map((job) => (
          <li key={job.path}>
            <Name>{job.path}</Name>
            {job.error !== undefined && <span class="error">{messageOf(job.error)}</span>}
          </li>
        ))}
        {jobs.length > LISTED && <li>and {jobs.length - LISTED} more</li>}
      </ul>
    </div>
  );
}

export function UploadsView({ uploads }: { uploads: Uploads }): VNode | null {
  const batch = uploads.progress.value?.batch;
  if (batch === undefined) return null;
  const { total, done, heldBack } = batch;
  const isBusy = batch.running + batch.reading > 0;
  const [current] = batch.active;
  const existing = heldBack.filter(({ error }) => error === undefined);
  const failed = heldBack.filter(({ error }) => error !== undefined);
  return (
    <section class="uploads" aria-label="Uploads">
      <div class="line">
        <strong class="fill" role="status">
          {isBusy ? "Uploading" : "Uploaded"} {done.files.toLocaleString("en")} of {count(total.files, "item")}
        </strong>
        <IconButton icon="close" label={isBusy ? "Cancel uploads" : "Dismiss"} onClick={() => uploads.dismiss()} />
      </div>
      <progress aria-label="Bytes uploaded" max={total.bytes + total.files} value={done.bytes + done.files} />
      <div class="muted line">
        <span>
          {formatBytes(done.bytes)} of {formatBytes(total.bytes)}
        </span>
        {current && <Name>{nameOf(current.path)}</Name>}
      </div>
      {existing.length > 0 && (
        <HeldBack
          jobs={existing}
          title={`${count(existing.length, "name")} taken`}
          verb="Replace"
          retry={() => uploads.retry(existing, true)}
        />
      )}
      {failed.length > 0 && (
        <HeldBack
          jobs={failed}
          title={`${failed.length} failed`}
          verb="Retry"
          retry={() => uploads.retry(failed, false)}
        />
      )}
    </section>
  );
}
