import { formatBytes } from "@berth/client";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { TabProps } from "../shell/tabs.ts";
import { Failure, Loading } from "../ui/controls.tsx";
import { visible } from "../ui/text.ts";
import { FileBar } from "./file-bar.tsx";
import { useFollowing } from "./follow.ts";

const PREVIEW_BYTES = 64 * 1024 * 1024;
const SVG = "image/svg+xml";

/** SVG gets a `data:` URL, which has no origin even if it is opened in a tab of its own. */
function urlOf(image: Blob): Promise<string> {
  if (image.type !== SVG) return Promise.resolve(URL.createObjectURL(image));
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.readAsDataURL(image);
  });
}

export function ImagePane({ type, onEdit, ...props }: TabProps & { type: string; onEdit(): void }): VNode {
  const { workspace, tab } = props;
  const [image, setImage] = useState<{ url?: string; size?: number; error?: unknown }>({});
  const [pixels, setPixels] = useState("");
  const shown = useRef<string | undefined>(undefined);
  useFollowing(props, async () => {
    try {
      const [volume, path] = [workspace.volume.peek(), tab.path.peek()];
      const { size, etag } = await volume.stat(path);
      if (etag === shown.current) return;
      if (size > PREVIEW_BYTES)
        throw new Error(`images of up to ${formatBytes(PREVIEW_BYTES)} are shown; download this one`);
      setImage({ size, url: await urlOf(new Blob([(await volume.readFile(path)).slice()], { type })) });
      shown.current = etag;
    } catch (error) {
      shown.current = undefined;
      setImage({ error });
    }
  });
  useEffect(() => () => URL.revokeObjectURL(image.url ?? ""), [image.url]);
  return (
    <>
      <FileBar {...props}>
        {type === SVG && (
          <button type="button" onClick={onEdit}>
            Show source
          </button>
        )}
      </FileBar>
      {image.error !== undefined && <Failure error={image.error} />}
      {image.error === undefined && image.url === undefined && <Loading />}
      {image.url !== undefined && (
        <>
          <div class="picture">
            <img
              src={image.url}
              alt={visible(tab.name.value)}
              onLoad={({ currentTarget }) =>
                setPixels(`${currentTarget.naturalWidth} × ${currentTarget.naturalHeight}`)
              }
              onError={() => setImage({ error: "it is not an image that this browser can draw" })}
            />
          </div>
          <footer class="statusbar">
            <span class="fill">{pixels}</span>
            {formatBytes(image.size ?? 0)}
          </footer>
        </>
      )}
    </>
  );
}
