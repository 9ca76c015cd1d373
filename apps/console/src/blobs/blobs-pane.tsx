import type { BlobInfo, BlobStore, BlobUsage, PutProgress } from "@berth/client";
import { formatBytes } from "@berth/client";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import { isPassing, type ResourceProps } from "../session/session.ts";
import { Blank, CopyButton, Failure, IconButton, Loading, Name, Notice } from "../ui/controls.tsx";
import { ask } from "../ui/dialogs.tsx";
import { Icon } from "../ui/icon.tsx";
import { gather, poll, useTask } from "../ui/tasks.ts";
import { count, formatTime } from "../ui/text.ts";
import { attempt } from "../ui/toasts.tsx";
import { chooseFiles, saveAs } from "../ui/transfer.ts";

const PAGE_BLOBS = 100;
const POLL_MS = 3000;

interface Page {
  readonly blobs: readonly BlobInfo[];
  readonly hasMore: boolean;
  readonly usage?: BlobUsage;
}

interface Putting {
  readonly name: string;
  readonly stop: AbortController;
  readonly progress?: PutProgress;
  /** Once it is stored. */
  readonly root?: string;
}

function PuttingNotice({ name, stop, progress, root }: Putting): VNode {
  return (
    <Notice>
      <Name>{name}</Name>
      {root === undefined ? (
        <>
          <span>{progress?.phase === "sending" ? "is being sent" : "is being hashed"}</span>
          <progress class="fill" aria-label="Progress" max={progress?.total || 1} value={progress?.bytes ?? 0} />
          <IconButton icon="close" label="Cancel the upload" onClick={() => stop.abort()} />
        </>
      ) : (
        <>
          is stored as <code class="name">{root}</code>
        </>
      )}
    </Notice>
  );
}

function BlobRow({ blob, store, onDelete }: { blob: BlobInfo; store: BlobStore; onDelete?: () => void }): VNode {
  const { root, size, createdMs } = blob;
  return (
    <tr>
      <td class="root">
        <code title={root}>{root}</code>
      </td>
      <td class="number">{formatBytes(size)}</td>
      <td class="roomy muted">{formatTime(createdMs)}</td>
      <td class="number">
        <CopyButton text={root} label="Copy the root" />
        <IconButton
          icon="download"
          label="Download"
          onClick={() => attempt(async () => saveAs(root, await store.link(root)))}
        />
        {onDelete && <IconButton icon="trash" label="Delete" onClick={onDelete} />}
      </td>
    </tr>
  );
}

export function BlobsPane({ session, access, onEnd }: ResourceProps): VNode {
  const [store, setStore] = useState<BlobStore | undefined>(undefined);
  const [page, setPage] = useState<Page | undefined>(undefined);
  /** The root after which each page so far begins. */
  const [starts, setStarts] = useState<readonly string[]>([]);
  const [changes, setChanges] = useState(0);
  const [putting, setPutting] = useState<Putting | undefined>(undefined);
  const turn = useRef(Promise.resolve());
  useTask((signal) => session.hold(() => access.berth.blobs(), setStore, signal).catch(onEnd), [access]);

  const look = async (open: BlobStore, signal: AbortSignal): Promise<void> => {
    const listed = gather(open.list({ after: starts.at(-1) }), PAGE_BLOBS + 1);
    const [blobs, usage] = await Promise.all([listed, open.usage().catch(() => undefined)]);
    if (!signal.aborted) setPage({ blobs: blobs.slice(0, PAGE_BLOBS), hasMore: blobs.length > PAGE_BLOBS, usage });
  };
  const failure = useTask(
    async (signal) => store && poll(POLL_MS, signal, () => look(store, signal)),
    [store, starts, changes],
  );
  if (store === undefined) return <Loading />;

  const changed = (): void => setChanges((before) => before + 1);
  const put = async (files: readonly File[]): Promise<void> => {
    const stop = new AbortController();
    try {
      for (const file of files) {
        const onProgress = (progress: PutProgress): void => setPutting({ name: file.name, stop, progress });
        const { root } = await store.put(file, { signal: stop.signal, onProgress });
        setPutting({ name: file.name, stop, root });
        changed();
      }
    } catch (error) {
      setPutting(undefined);
      if (!stop.signal.aborted) throw error;
    }
  };
  const add = (files: readonly File[]): void => {
    const done = turn.current.then(() => put(files));
    turn.current = done.catch(() => {});
    attempt(() => done);
  };
  const remove = (root: string): void =>
    ask({
      title: "Delete this blob?",
      detail: <code>{root}</code>,
      verb: "Delete",
      run: () => store.delete(root).then(changed),
    });
  const [mayPut, mayDelete, usage] = [access.can("WRITE_BYTES"), access.can("MODIFY_DIRECTORY"), page?.usage];
  const isFailed = failure !== undefined && !isPassing(failure);

  return (
    <section
      class="pane store"
      aria-label="Blob store"
      onDrop={(event) => mayPut && add([...(event.dataTransfer?.files ?? [])])}
    >
      <div class="toolbar">
        <span class="muted fill">
          {usage &&
            `${count(usage.blobs, "blob")} · ${formatBytes(usage.usedBytes)} of ${formatBytes(usage.quotaBytes)}`}
        </span>
        {mayPut && (
          <button type="button" onClick={() => chooseFiles("files", add)}>
            <Icon name="upload" />
            Add blobs
          </button>
        )}
      </div>
      {putting && <PuttingNotice {...putting} />}
      {isFailed ? <Failure error={failure} /> : page === undefined && <Loading />}
      {page?.blobs.length === 0 && (
        <Blank icon="blobs" title="No blobs">
          <p>A blob is named by the Merkle root of its content.{mayPut && " Drop files here to store them."}</p>
        </Blank>
      )}
      {page !== undefined && page.blobs.length > 0 && (
        <div class="scroll">
          <table aria-label="Blobs">
            <thead>
              <tr>
                <th>Root</th>
                <th class="number">Size</th>
                <th class="roomy">Stored</th>
                <th aria-label="Actions" />
              </tr>
            </thead>
            <tbody>
              {page.blobs.map((blob) => (
                <BlobRow
                  key={blob.root}
                  {...{ blob, store }}
                  onDelete={mayDelete ? () => remove(blob.root) : undefined}
                />
              ))}
            </tbody>
          </table>
        </div>
      )}
      {(page?.hasMore || starts.length > 0) && (
        <footer class="statusbar">
          <span class="fill">Page {starts.length + 1}</span>
          <button
            type="button"
            class="quiet"
            disabled={starts.length === 0}
            onClick={() => setStarts(starts.slice(0, -1))}
          >
            Previous
          </button>
          <button
            type="button"
            class="quiet"
            disabled={!page?.hasMore}
            onClick={() => setStarts([...starts, page?.blobs.at(-1)?.root ?? ""])}
          >
            Next
          </button>
        </footer>
      )}
    </section>
  );
}
