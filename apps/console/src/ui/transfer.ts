/** Has the browser save what is at a URL of this origin, or some bytes. */
export function saveAs(name: string, source: string | BlobPart[]): void {
  const isUrl = typeof source === "string";
  const href = isUrl ? source : URL.createObjectURL(new Blob(source, { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  if (!isUrl) setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Lets the user choose files, or one folder with all that is in it. */
export function chooseFiles(what: "files" | "folder", use: (files: File[]) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.webkitdirectory = what === "folder";
  input.addEventListener("change", () => use([...(input.files ?? [])]));
  input.click();
}

export const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
