import type { Berth } from "@berth/client";

/** What `roundTrip` gives wherever it runs. */
export const EXPECTED = {
  text: "héllo",
  names: ["big.bin", "naïve.txt"],
  bigIsSame: true,
  part: "llo",
  code: "ENOENT",
};

/** Uses each way in which the SDK moves bytes: calls on a socket, request bodies, downloads and a credit stream. */
export async function roundTrip(berth: Berth): Promise<typeof EXPECTED> {
  try {
    const volume = berth.volume();
    await volume.writeFile("naïve.txt", "héllo");
    const big = new Uint8Array(3 << 20).map((_, index) => index % 251);
    await volume.writeFile("big.bin", new Blob([big]).stream());
    const back = await volume.readFile("big.bin");
    const file = await volume.open("naïve.txt");
    return {
      text: await volume.readFile("naïve.txt", "utf8"),
      names: (await volume.readdir()).map(({ name }) => name),
      bigIsSame: back.length === big.length && back.every((byte, index) => byte === big[index]),
      part: await new Response(file.stream({ offset: 3 })).text(),
      code: await volume.stat("missing").then(String, (error) => error.code),
    };
  } finally {
    await berth.close();
  }
}
