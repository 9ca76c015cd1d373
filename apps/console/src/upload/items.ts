/** A file to upload, or without `file` an empty folder to make. `path` is relative to where it was dropped. */
export interface Item {
  readonly path: string;
  readonly file?: File;
}

export function chosenItems(files: readonly File[]): Item[] {
  return files.map((file) => ({ path: file.webkitRelativePath || file.name, file }));
}

const isFile = (entry: FileSystemEntry): entry is FileSystemFileEntry => entry.isFile;
const isFolder = (entry: FileSystemEntry): entry is FileSystemDirectoryEntry => entry.isDirectory;

async function* itemsOf(entry: FileSystemEntry, path: string): AsyncGenerator<Item> {
  if (isFile(entry)) yield { path, file: await new Promise<File>((resolve, reject) => entry.file(resolve, reject)) };
  if (!isFolder(entry)) return;
  const reader = entry.createReader();
  // A browser gives a folder's entries a hundred at a time.
  for (let isEmpty = true; ; isEmpty = false) {
    const children = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (children.length === 0 && isEmpty) yield { path };
    if (children.length === 0) return;
    for (const child of children) yield* itemsOf(child, `${path}/${child.name}`);
  }
}

/** Must be called during the drop event, after which the browser empties `transfer`. */
export function droppedItems(transfer: DataTransfer): AsyncIterable<Item> {
  const dropped = [...transfer.items].map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  return (async function* (): AsyncGenerator<Item> {
    for (const { entry, file } of dropped) {
      if (entry !== null) yield* itemsOf(entry, entry.name);
      else if (file !== null) yield { path: file.name, file };
    }
  })();
}
