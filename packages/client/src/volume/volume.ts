import { formatResource, type ResourceKind } from "@berth/protocol/resource";
import { rightsOf } from "@berth/protocol/rights";
import { quote } from "@berth/protocol/status";
import { fromUtf8 } from "@berth/protocol/text";
import type { Attachment } from "@berth/protocol/volume/attachments";
import type { Page } from "@berth/protocol/volume/attributes";
import type { LogRecord } from "@berth/protocol/volume/debuglog";
import type { Directory, OpenFlag } from "@berth/protocol/volume/directory";
import { VOLUME_LIMITS } from "@berth/protocol/volume/limits";
import type { ListedLock } from "@berth/protocol/volume/locks";
import type { Symlink } from "@berth/protocol/volume/node";
import type { Pipe } from "@berth/protocol/volume/pipe";
import type { Berth } from "../berth.ts";
import type { BlobStore } from "../blobs/store.ts";
import { Capabilities } from "../capabilities.ts";
import { settleAtomic } from "../core/atomic.ts";
import { type Content, streamOf } from "../core/bytes.ts";
import type { Connection } from "../core/connection.ts";
import type { Span } from "../core/download.ts";
import type { Endpoint } from "../core/endpoint.ts";
import type { Handle } from "../core/handle.ts";
import type { ResourceRef } from "../core/resource.ts";
import { BerthError, hasStatus } from "../error.ts";
import type { Scene } from "../scene/scene.ts";
import type { Terminal } from "../terminal/terminal.ts";
import { checkIntegrity, type IntegrityReport, type Usage, usageOf } from "./admin.ts";
import { type AttachmentEntry, type AttachOptions, attachAt, type Target } from "./attaching.ts";
import { DirectoryHandle } from "./directory-handle.ts";
import type { FileHandle } from "./file-handle.ts";
import { type Lock, type LockOptions, listLocks, lockPath } from "./lock.ts";
import { type LogOptions, readLog } from "./log.ts";
import { type OpenMode, openFile } from "./open-file.ts";
import {
  type MkdirOptions,
  type Operations,
  permissions,
  type RenameOptions,
  type WriteOptions,
  type Written,
} from "./operations.ts";
import { pipeReader, pipeWriter } from "./pipe.ts";
import { Site } from "./site.ts";
import { type Attributes, type DirectoryEntry, entriesOf, type Stats, statsOf } from "./stats.ts";
import type { UploadOptions } from "./upload.ts";
import { listPage, type WalkEntry, walk } from "./walk.ts";
import { openWatcher, type Watching, type WatchOptions, watching } from "./watcher.ts";
import { readChunks, readWhole, writableFor, writeWhole } from "./whole-file.ts";
import { Xattrs } from "./xattrs.ts";

const LINK_SECONDS = 300;

export interface ListOptions {
  /** Start after this name. */
  readonly after?: string;
  /** False leaves each entry's `stats` out, which halves the rows read. */
  readonly stats?: boolean;
}

/**
 * A volume, or the part of one that the token opens. Paths are relative to that root, and go through mounts. A symlink
 * stays inside the root of its own volume.
 */
export class Volume implements AsyncDisposable {
  readonly connection: Connection;
  /** Handle 0, for the protocol's own methods. */
  readonly root: Handle<typeof Directory>;
  readonly #site: Site;
  readonly #connect: (endpoint: Endpoint) => Berth;
  readonly #clients = new Set<Berth>();

  constructor(ref: ResourceRef, connect: (endpoint: Endpoint) => Berth) {
    this.#site = new Site(ref);
    this.#connect = connect;
    this.connection = this.#site.connection;
    this.root = this.#site.root;
  }

  readFile(path: string): Promise<Uint8Array>;
  readFile(path: string, encoding: "utf8"): Promise<string>;
  async readFile(path: string, encoding?: "utf8"): Promise<Uint8Array | string> {
    const bytes = await readWhole(this.#site, path);
    return encoding === undefined ? bytes : fromUtf8(bytes);
  }

  /** One version of the file, whole or in part. It resumes after a lost connection, and fails if the file changed. */
  readStream(path: string, span: Span = {}): ReadableStream<Uint8Array> {
    return streamOf(readChunks(this.#site, path, span));
  }

  /** Creates the file or replaces its content. Others see the old content until the new is whole. */
  writeFile(path: string, content: Content, options: UploadOptions = {}): Promise<Written> {
    return writeWhole(this.#site, path, content, options);
  }

  /** As `writeFile`. The file appears when the stream closes, and not at all if it is aborted. */
  writeStream(path: string, options: UploadOptions = {}): WritableStream<Uint8Array> {
    return writableFor((content) => this.writeFile(path, content, options));
  }

  async appendFile(path: string, content: string | Uint8Array): Promise<void> {
    await this.#site.at(path, true, (exact, on) => {
      const file = openFile(on, exact, "a");
      return Promise.all([file.handle.opened, file.write(content), file.close()]);
    });
  }

  /** `mode` is one of `fopen`'s, or the protocol's own flags. `attributes` are for a file that is created. */
  open(path: string, mode: OpenMode | readonly OpenFlag[] = "r", attributes: Attributes = {}): Promise<FileHandle> {
    return this.#site.at(path, true, async (exact, on) => {
      const file = openFile(on, exact, mode, attributes);
      await file.handle.opened;
      return file;
    });
  }

  stat(path: string): Promise<Stats> {
    return this.#site.stat(path);
  }

  /** As `stat`, but of a symlink itself. */
  async lstat(path: string): Promise<Stats> {
    return statsOf(await this.#site.at(path, false, (exact, on) => on.root.call("Stat", { path: exact })));
  }

  async exists(path: string): Promise<boolean> {
    return this.stat(path).then(
      () => true,
      (error: unknown) =>
        hasStatus(error, "NOT_FOUND") || hasStatus(error, "NOT_DIR") ? false : Promise.reject(error),
    );
  }

  /** The path with no symlink or `..` left in it. */
  realpath(path: string): Promise<string> {
    return this.#site.realpath(path);
  }

  /** The entries by name, a page at a time. */
  async *list(path = ".", { after, stats }: ListOptions = {}): AsyncGenerator<DirectoryEntry> {
    for (let cursor: string | undefined = after ?? ""; cursor !== undefined; ) {
      const page: Page = await listPage(this.#site, path, { after: cursor, stat: stats });
      for (const entry of entriesOf(page)) yield entry;
      cursor = page.next;
    }
  }

  async readdir(path = ".", options: ListOptions = {}): Promise<DirectoryEntry[]> {
    const entries: DirectoryEntry[] = [];
    for await (const entry of this.list(path, options)) entries.push(entry);
    return entries;
  }

  /** Everything under `path`, each directory before what it holds. Symlinks are listed, not followed. */
  walk(path = "."): AsyncGenerator<WalkEntry> {
    return walk(this.#site, path);
  }

  /** The changes in a directory, or to one file. Await it to know that the watch is established. */
  watch(path = ".", options: WatchOptions = {}): Watching {
    return watching(
      this.#site.at(path, true, (exact, on) => openWatcher(on.root, exact, options.recursive)),
      options,
    );
  }

  /** Waits for an advisory lock on a file or directory. A missing file is created. */
  lock(path: string, options: LockOptions = {}): Promise<Lock> {
    return this.#site.at(path, true, (exact, on) => lockPath(on.root, exact, options));
  }

  /** The locks that are held or awaited at or under `path`, with paths relative to it. */
  locks(path = "."): AsyncGenerator<ListedLock> {
    return listLocks((after) =>
      this.#site.at(path, true, (exact, on) => on.root.call("ListLocks", { path: exact, after })),
    );
  }

  async mkfifo(path: string): Promise<void> {
    await (await this.#openPipe(path, "FLAG_MUST_CREATE")).close();
  }

  async readPipe(path: string): Promise<ReadableStream<Uint8Array>> {
    return pipeReader(await this.#openPipe(path, "PERM_READ_BYTES"));
  }

  async writePipe(path: string): Promise<WritableStream<Uint8Array>> {
    return pipeWriter(await this.#openPipe(path, "PERM_WRITE_BYTES"));
  }

  /** The volume's grants, revocations, mounts and refusals, oldest first. Needs ADMIN at its root. */
  log(options: LogOptions = {}): AsyncGenerator<LogRecord> {
    return readLog(this.root, options);
  }

  /** Gives whether the directory is new. */
  mkdir(path: string, options: MkdirOptions = {}): Promise<boolean> {
    return this.#site
      .at(path, false, (exact, on) => on.exact.mkdir(exact, options))
      .catch(async (error: unknown) => {
        const isLinkToDirectory =
          options.recursive && hasStatus(error, "ALREADY_EXISTS") && (await this.stat(path)).type === "directory";
        return isLinkToDirectory ? false : Promise.reject(error);
      });
  }

  /** Atomically replaces what is at `to`, unless `exclusive`. */
  rename(from: string, to: string, options: RenameOptions = {}): Promise<void> {
    return this.#site.between(from, to, (source, destination, on) => on.exact.rename(source, destination, options));
  }

  /**
   * As `writeFile`, with the content of the file `from`, which is removed. No byte is copied. Unlike a rename, it
   * leaves `to` the same file, with its mode, extended attributes, other names and locks.
   */
  async moveContent(from: string, to: string, options: WriteOptions = {}): Promise<void> {
    const target = (await this.exists(to)) ? await this.realpath(to) : to;
    await this.#site.between(from, target, (source, destination, on) =>
      on.exact.moveContent(source, destination, options),
    );
  }

  link(existing: string, path: string): Promise<void> {
    return this.#site.between(existing, path, (source, destination, on) => on.exact.link(source, destination));
  }

  symlink(target: string | Uint8Array, path: string): Promise<void> {
    return this.#site.at(path, false, (exact, on) => on.exact.symlink(target, exact));
  }

  async readlink(path: string): Promise<string> {
    const { target } = await this.lstat(path);
    if (target === undefined)
      throw new BerthError({ status: "INVALID_ARGS", message: `${quote(path)} is not a symlink` });
    return target;
  }

  /** Removes a file, a symlink or an empty directory. `recursive` removes a tree; `force` accepts a missing path. */
  async rm(path: string, options: { readonly recursive?: boolean; readonly force?: boolean } = {}): Promise<void> {
    await this.#site
      .at(path, false, (exact, on) => on.exact.rm(exact, options))
      .catch((error: unknown) => {
        if (!(options.force && hasStatus(error, "NOT_FOUND"))) throw error;
      });
  }

  rmdir(path: string): Promise<void> {
    return this.#site.at(path, false, (exact, on) => on.exact.rmdir(exact));
  }

  /** With `follow` false, those of a symlink itself. */
  setAttributes(
    path: string,
    attributes: Attributes,
    { follow = true }: { readonly follow?: boolean } = {},
  ): Promise<void> {
    return this.#site.at(path, follow, (exact, on) => on.exact.setAttributes(exact, attributes, !follow));
  }

  /** The extended attributes of the node at `path`. With `follow` false, those of a symlink itself. */
  xattrs(path: string, { follow = true }: { readonly follow?: boolean } = {}): Xattrs {
    const kinds: OpenFlag[] = follow ? ["PROTOCOL_FILE", "PROTOCOL_DIRECTORY"] : [];
    return new Xattrs((use) =>
      this.#site.at(path, follow, async (exact, on) => {
        const flags = [...kinds, ...permissions(on.root, rightsOf(["GET_ATTRIBUTES", "UPDATE_ATTRIBUTES"]))];
        const node = on.root.open<typeof Symlink>("Open", { path: exact, flags });
        const used = use(node);
        await settleAtomic([node.opened, used]).finally(() => void node.close());
        return used;
      }),
    );
  }

  /** A directory that stays the same one when it is moved. */
  openDir(path = "."): Promise<DirectoryHandle> {
    return this.#site.at(path, true, async (exact, on) => {
      const flags: OpenFlag[] = ["PROTOCOL_DIRECTORY", ...permissions(on.root, rightsOf(["r", "w"]))];
      const directory = on.root.open<typeof Directory>("Open", { path: exact, flags });
      await directory.opened;
      return new DirectoryHandle(directory, (name, mode) => openFile(on, name, mode, {}, directory));
    });
  }

  /** The quota and usage of the volume in which `path` lies. */
  statfs(path = "."): Promise<Usage> {
    return this.#site.at(path, true, async (exact, on) => {
      // A mount point says so only to an Open.
      const node = on.root.open("Open", {
        path: exact,
        flags: ["PROTOCOL_NODE", "PROTOCOL_FILE", "PROTOCOL_DIRECTORY"],
      });
      await Promise.all([node.opened, node.close()]);
      return usageOf(on.root);
    });
  }

  /** Needs ADMIN at the volume's root. Below what is used, it stops growth and removes nothing. */
  async setQuota(bytes: number): Promise<void> {
    await this.root.call("SetQuota", { bytes });
  }

  /** Checks the volume's tables a page at a time, while it serves others. Needs ADMIN at its root. */
  fsck(): Promise<IntegrityReport> {
    return checkIntegrity(this.root);
  }

  /** Applies the changes that `build` returns all together, or none. They take exact paths and must not be awaited in it. */
  async atomic(build: (changes: Operations) => readonly Promise<unknown>[]): Promise<void> {
    await settleAtomic(this.connection.atomically(() => build(this.#site.exact)));
  }

  /** A URL from which anyone can fetch the file for `ttl` seconds. */
  async downloadLink(path: string, ttl = LINK_SECONDS): Promise<string> {
    return this.#site.at(await this.realpath(path), true, async (exact, on) => {
      const { endpoint, resource } = on.ref;
      const pass = await on.passage?.token(Math.min(ttl, VOLUME_LIMITS.passSeconds));
      const request = { res: formatResource(resource), path: exact, ttl, download: true };
      return (await new Capabilities(pass ? endpoint.withToken(pass) : endpoint).derive(request)).url ?? "";
    });
  }

  /** Mounts a directory of another volume on `path`, which is made if need be. Needs ADMIN. */
  mount(path: string, options: AttachOptions): Promise<Attachment> {
    return this.#withProof(path, options, (exact, on, remote) =>
      attachAt(on.root, "MountAndCreate", exact, remote, options),
    );
  }

  /** Makes an entry for a terminal, a store or a scene. Needs ADMIN. */
  attach(path: string, options: AttachOptions): Promise<Attachment> {
    return this.#withProof(path, options, (exact, on, remote) => attachAt(on.root, "Attach", exact, remote, options));
  }

  /** Ends a mount or another attachment, and every handle that was obtained through it. Needs ADMIN. */
  detach(path: string): Promise<Attachment> {
    return this.#site.at(path, false, (exact, on) => on.root.call("Detach", { path: exact }));
  }

  /** Another name for `detach`. */
  unmount(path: string): Promise<Attachment> {
    return this.detach(path);
  }

  /** What is attached in this volume, but for linked blobs. Needs ADMIN. */
  async attachments(): Promise<readonly AttachmentEntry[]> {
    return (await this.root.call("ListAttachments")).attachments;
  }

  /** Makes a read-only file of a blob, which its store keeps for as long as the file lasts. Needs ADMIN. */
  linkBlob(path: string, blob: Target & { readonly root: string }): Promise<{ root: string; size: number }> {
    const { res, root } = blob;
    return this.#withProof(path, blob, (exact, on, remote) =>
      on.root.call("LinkBlob", { path: exact, root, res, remote }),
    );
  }

  /** Moves a file's content into a store, and leaves a link to that blob. Needs ADMIN. */
  seal(path: string, store: Target): Promise<{ root: string; size: number }> {
    return this.#withProof(path, store, (exact, on, remote) =>
      on.root.call("Seal", { path: exact, res: store.res, remote }),
    );
  }

  /** The terminal that is attached at `path`. It closes with this volume. */
  async terminal(path: string): Promise<Terminal> {
    return (await this.through(path, "terminal")).terminal();
  }

  /** As `terminal`, for a store. */
  async blobs(path: string): Promise<BlobStore> {
    return (await this.through(path, "blobs")).blobs();
  }

  /** As `terminal`, for a scene. */
  async scene(path: string): Promise<Scene> {
    return (await this.through(path, "scene")).scene();
  }

  /** A client for what is attached at `path`. Its token is renewed as needed, and it closes with this volume. */
  async through(path: string, kind?: ResourceKind): Promise<Berth> {
    const { on, found } = await this.#site.at(await this.realpath(path), true, async (exact, on) => {
      const { found } = await on.root.call("Locate", { path: exact });
      if (found?.rest === "." && (kind === undefined || found.res.startsWith(`${kind}:`))) return { on, found };
      const message = `no ${kind ?? "resource"} is attached at ${quote(path)}`;
      throw new BerthError({
        status: "WRONG_TYPE",
        reason: found && found.rest !== "." ? "REMOTE" : undefined,
        message,
      });
    });
    const { endpoint } = on.passTo(found.id);
    await endpoint.credentials.token();
    const client = this.#connect(endpoint);
    this.#clients.add(client);
    return client;
  }

  /** Removes everything in the volume and ends every connection to it. Needs ADMIN at its root. */
  async destroy(): Promise<void> {
    await this.root.call("Destroy");
  }

  /** Calls `listener` when the connection is over: closed, revoked, expired, lapsed or given up on. */
  onEnd(listener: (error: BerthError) => void): () => void {
    return this.root.onEnd(listener);
  }

  async close(): Promise<void> {
    const clients = [...this.#clients].map((client) => client.close());
    await Promise.all([this.#site.close(), ...clients]);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  async #withProof<A>(
    path: string,
    { token }: Target,
    use: (exact: string, on: Site, remote: string) => Promise<A>,
  ): Promise<A> {
    const remote = token ?? (await this.#site.ref.endpoint.credentials.token());
    return this.#site.at(path, false, (exact, on) => use(exact, on, remote));
  }

  #openPipe(path: string, flag: OpenFlag): Promise<Handle<typeof Pipe>> {
    return this.#site.at(path, true, async (exact, on) => {
      const pipe = on.root.open<typeof Pipe>("Open", { path: exact, flags: ["PROTOCOL_PIPE", flag] });
      await pipe.opened;
      return pipe;
    });
  }
}
