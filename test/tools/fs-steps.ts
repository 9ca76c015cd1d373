import type * as NodeFs from "node:fs/promises";

type Fs = typeof NodeFs;
/** `at` gives the absolute path of a name in the folder under test. */
type Step = (fs: Fs, at: (path: string) => string) => Promise<unknown>;

const ENCODINGS = ["utf8", "latin1", "ascii", "hex", "base64", "base64url", "utf16le"] as const;
const FLAGS = ["r", "r+", "w", "w+", "wx", "a", "a+", "ax", "as+", "q"];
const BIG = Buffer.alloc(1_300_000, "0123456789\n");

/** Every kind of path that a call can meet. */
export const PATHS = [
  ...["file", "dir", "empty", "to-file", "to-dir", "dangling", "loop", "missing"],
  ...["file/", "dir/", "file/x", "missing/x", "to-dir/inner", "to-dir/new", "to-dir/../file", "n".repeat(256)],
];

export async function populate(fs: Fs, at: (path: string) => string): Promise<void> {
  await fs.mkdir(at("dir"), { recursive: true });
  await Promise.all([
    fs.mkdir(at("empty")),
    fs.writeFile(at("file"), "content"),
    fs.writeFile(at("dir/inner"), "inner"),
    fs.symlink("file", at("to-file")),
    fs.symlink("dir", at("to-dir")),
    fs.symlink("nothing", at("dangling")),
    fs.symlink("loop", at("loop")),
  ]);
}

/** Each is tried on each of `PATHS`, in a folder of its own. */
export const ON_EACH_PATH: Record<string, (fs: Fs, path: string, at: (path: string) => string) => Promise<unknown>> = {
  stat: (fs, path) => fs.stat(path),
  lstat: (fs, path) => fs.lstat(path),
  access: (fs, path) => fs.access(path, fs.constants.X_OK),
  readFile: (fs, path) => fs.readFile(path),
  readdir: async (fs, path) => (await fs.readdir(path)).sort(),
  readlink: (fs, path) => fs.readlink(path),
  realpath: (fs, path) => fs.realpath(path),
  writeFile: (fs, path) => fs.writeFile(path, "new", { mode: 0o600 }),
  "writeFile wx": (fs, path) => fs.writeFile(path, "new", { flag: "wx" }),
  appendFile: (fs, path) => fs.appendFile(path, "more"),
  truncate: (fs, path) => fs.truncate(path, 2),
  chmod: (fs, path) => fs.chmod(path, "750"),
  mkdir: (fs, path) => fs.mkdir(path),
  "mkdir recursive": (fs, path) => fs.mkdir(path, { recursive: true }),
  rmdir: (fs, path) => fs.rmdir(path),
  unlink: (fs, path) => fs.unlink(path),
  rm: (fs, path) => fs.rm(path),
  "rm -rf": (fs, path) => fs.rm(path, { recursive: true, force: true }),
  symlink: (fs, path) => fs.symlink("target", path),
  "link from": (fs, path, at) => fs.link(path, at("made")),
  "rename from": (fs, path, at) => fs.rename(path, at("made")),
  "rename a file to": (fs, path, at) => fs.rename(at("file"), path),
  "rename a directory to": (fs, path, at) => fs.rename(at("empty"), path),
  "copyFile to": (fs, path, at) => fs.copyFile(at("dir/inner"), path),
};

/** These run in order, in one folder. */
export const STEPS: Step[] = [
  ...ENCODINGS.flatMap((encoding): Step[] => [
    (fs, at) => fs.writeFile(at("e"), "6869ff_-é€🙂", encoding).then(() => fs.readFile(at("e"))),
    (fs, at) => fs.writeFile(at("e"), "\ufeffé€🙂?>").then(() => fs.readFile(at("e"), { encoding })),
  ]),
  ...FLAGS.map(
    (flag): Step =>
      async (fs, at) => {
        await fs.writeFile(at("f"), "0123456789");
        await using file = await fs.open(at("f"), flag);
        const tries = [
          () => file.read(Buffer.alloc(6), 1, 3, null),
          () => file.write("ab"),
          () => file.write(Buffer.from("wxyz"), 1, 2, 7),
          () => file.read({ buffer: Buffer.alloc(4), position: 8 }),
          () => file.writev([Buffer.from("p"), Buffer.from("q")]),
          () => file.readv([Buffer.alloc(2), Buffer.alloc(2)], 1),
          () => file.readFile("utf8"),
          () => file.truncate(12),
          () => file.stat(),
          () => file.close(),
          () => file.stat(),
        ];
        const outcomes = [];
        for (const each of tries) outcomes.push(await each().catch(({ code, syscall }) => ({ code, syscall })));
        return [outcomes, await fs.readFile(at("f"))];
      },
  ),
  async (fs, at) => {
    await fs.writeFile(at("big"), [BIG, "tail"]);
    await using file = await fs.open(at("big"));
    await fs.unlink(at("big"));
    const { bytesRead } = await file.read(Buffer.alloc(600_006));
    return [bytesRead, (await file.stat()).nlink, (await Array.fromAsync(file.readLines())).slice(-3)];
  },
  (fs, at) => fs.utimes(at("to-file"), 1.5, new Date(2500)).then(async () => (await fs.stat(at("file"))).mtime),
  (fs, at) =>
    fs.lutimes(at("to-file"), 7, "8").then(async () => (await fs.lstat(at("to-file"), { bigint: true })).mtimeNs),
  (fs, at) => fs.mkdir(at("a/b/c"), { recursive: true, mode: 0o777 }),
  (fs, at) => fs.rename(at("a"), at("a/b/x")),
  (fs, at) => fs.copyFile(at("file"), at("f"), fs.constants.COPYFILE_EXCL),
  (fs, at) => fs.link(at("file"), at("a/b/hard")).then(() => fs.symlink("b", at("a/soft"))),
  (fs, at) => fs.cp(at("a"), at("new/copy"), { recursive: true, verbatimSymlinks: true }),
  ...(["a/b/in", "file"] as const).map(
    (to): Step =>
      (fs, at) =>
        fs.cp(at("a"), at(to), { recursive: true }).catch(({ code }) => code),
  ),
  (fs, at) => fs.cp(at("a"), at("x")).catch(({ code }) => code),
  async (fs, at) => (await fs.readdir(at("a/b"), { recursive: true })).sort(),
  async (fs, at) =>
    (await Array.fromAsync(await fs.opendir(at("a"))))
      .map((entry) => [entry.name, entry.parentPath, entry.isDirectory(), entry.isSymbolicLink()])
      .sort(),
  async (fs, at) => {
    const made = await fs.mkdtemp(at("tmp-"));
    return [made.length - at("tmp-").length, await fs.stat(made), await fs.rmdir(made)];
  },
  (fs, at) => fs.readFile(new URL(`file://${at("fil%65")}`), "utf8"),
  (fs, at) => fs.readFile(Buffer.from(at("file")), { signal: AbortSignal.abort() }),
  (fs, at) => fs.open(at("to-file"), fs.constants.O_NOFOLLOW),
  (fs, at) => fs.stat(at("a\0b")),
  (fs) => fs.stat(""),
];
