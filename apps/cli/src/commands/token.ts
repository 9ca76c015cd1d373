import { posix } from "node:path";
import { type Capabilities, type Claims, claimsOf, connect, type TokenInfo } from "@berth/client";
import { parseResource } from "@berth/protocol/resource";
import { holds, namesOf, PRESET, PRESET_NAMES, rightsOf } from "@berth/protocol/rights";
import { quote } from "@berth/protocol/status";
import { type Command, InvalidArgumentError } from "commander";
import { parseDuration, parseRights } from "../support/arguments.ts";
import { connectOptions, localSecret, serverUrl } from "../support/client.ts";
import { UsageError } from "../support/errors.ts";
import { formatFields, formatTime, printAll } from "../support/listing.ts";
import { mint } from "../support/mint.ts";
import { examples, print, printable } from "../support/output.ts";

interface Terms {
  readonly rights?: Claims["rights"];
  readonly path?: string;
  readonly ttl?: number;
  readonly sub?: string;
}

const RESOURCE_FORMS = "volume:NAME, terminal:NAME, blobs:NAME or scene:NAME";
const MINTED_SECONDS = 86_400;

function resource(text: string): string {
  if (text === "*" || parseResource(text) !== undefined) return text;
  throw new InvalidArgumentError(`Write ${RESOURCE_FORMS}.`);
}

/** An empty path is refused: from an unset shell variable, it would open the whole resource. */
function subtree(text: string): string {
  const path = posix.normalize(text).replace(/^\/|\/$/g, "") || ".";
  if (text !== "" && path.split("/")[0] !== "..") return path;
  throw new InvalidArgumentError("Write a path inside the resource, such as src/app.");
}

function holder(text: string): string {
  if (text.length >= 1 && text.length <= 256) return text;
  throw new InvalidArgumentError("Use 1 to 256 characters.");
}

function withTerms(command: Command, defaults: { rights: string; ttl: string }): Command {
  return command
    .option("--rights <rights>", `r, rw, rwx,ADMIN or names of rights (default: ${defaults.rights})`, parseRights)
    .option("--path <path>", "the folder, file, view or blob that becomes its root", subtree)
    .option("--ttl <time>", `how long it lasts, such as 15m or 7d (default: ${defaults.ttl})`, parseDuration)
    .option("--sub <holder>", "who will hold it", holder);
}

/** In the form that `--rights` takes, with presets where they fit. */
export function formatRights(rights: Claims["rights"]): string {
  const mask = rightsOf(rights);
  const presets = PRESET_NAMES.filter((preset) => holds(mask, PRESET[preset]));
  return [presets.join(""), ...namesOf(mask & ~rightsOf(presets))].filter(Boolean).join(",") || "none";
}

function formatClaims({ res, path, rights, exp, sub, jti, anc }: Claims): string {
  return formatFields({
    resource: printable(res),
    path: path && printable(path),
    rights: formatRights(rights),
    expires: formatTime(exp * 1000),
    holder: sub && printable(sub),
    id: printable(jti),
    ancestors: anc?.length ? printable(anc.join(" ")) : undefined,
  });
}

const formatGrant = ({ jti, exp, rights, path, sub }: TokenInfo): string =>
  printable([jti, formatTime(exp * 1000), formatRights(rights), path ?? ".", sub ?? "-"].join("  "));

/** An operator's key opens every resource, so `how` says how the command is told which one. */
async function withCapabilities<A>(
  command: Command,
  res: string | undefined,
  how: string,
  use: (capabilities: Capabilities) => Promise<A>,
): Promise<A> {
  const options = await connectOptions(command);
  if ((res ?? claimsOf(options.token.trim()).res) === "*") {
    throw new UsageError(`your token is an operator's key, so name one resource, as in \`${how}\``);
  }
  return use(connect(options).capabilities);
}

async function mintToken(res: string, { rights = ["r"], path, ttl, sub }: Terms, command: Command): Promise<void> {
  if (res === "*" && path !== undefined) throw new UsageError("a * token cannot have a --path");
  const secret = localSecret(serverUrl(command));
  if (secret === undefined) {
    throw new UsageError("there is no secret: set BERTH_SECRET, or use `berth token narrow`, which needs only a token");
  }
  const token = await mint(secret, { res, rights, path: path === "." ? undefined : path, sub }, ttl ?? MINTED_SECONDS);
  print(command, { token, ...claimsOf(token) }, token);
}

async function narrow(res: string | undefined, terms: Terms, command: Command): Promise<void> {
  const derived = await withCapabilities(command, res, "token narrow volume:demo", (mine) =>
    mine.derive({ res, ...terms }),
  );
  print(command, derived, derived.token);
}

async function inspect(given: string | undefined, { offline }: { offline?: boolean }, command: Command): Promise<void> {
  const token = given ?? (await connectOptions(command)).token;
  const claims = offline ? claimsOf(token) : await connect({ url: serverUrl(command), token }).capabilities.inspect();
  print(command, claims, formatClaims(claims));
}

async function revoke(target: string, { res }: { res?: string }, command: Command): Promise<void> {
  // A whole token may revoke itself, so showing it is enough.
  const result = await (/^eyJ[\w-]*\./.test(target.trim())
    ? connect({ url: serverUrl(command), token: target }).capabilities.revoke()
    : withCapabilities(command, res, "--res volume:demo", (mine) => mine.revoke({ jti: target, res })));
  print(command, result, `revoked ${quote(result.revoked)}; connections ended: ${result.connectionsEnded}`);
}

export function registerToken(program: Command): void {
  const token = program
    .command("token")
    .description("mint, narrow, inspect, list and revoke tokens")
    .addHelpText("after", examples("berth token narrow volume:demo --path src --rights r", "berth token mint --help"));

  withTerms(token.command("mint"), { rights: "r", ttl: "1d" })
    .description("sign a new token with the server's secret; the server is not asked")
    .argument("<resource>", `${RESOURCE_FORMS}; * for an operator's key`, resource)
    .addHelpText(
      "after",
      examples("berth token mint volume:demo --rights rw --ttl 8h", "berth token mint '*' --rights rwx,ADMIN"),
    )
    .action(mintToken);

  withTerms(token.command("narrow"), { rights: "the same", ttl: "as long" })
    .description("derive a narrower token from yours; it ends when yours does")
    .argument("[resource]", "needed if yours is an operator's key", resource)
    .addHelpText(
      "after",
      examples(
        "berth token narrow volume:demo --path src --rights r --ttl 1h --sub ci",
        'berth token narrow --token "$PARENT" --path docs',
      ),
    )
    .action(narrow);

  token
    .command("inspect")
    .description("show what a token opens; fails if it is forged, expired or revoked")
    .argument("[token]", "default: yours")
    .option("--offline", "only decode it; nothing is checked")
    .addHelpText("after", examples("berth token inspect", 'berth token inspect --json "$TOKEN"'))
    .action(inspect);

  token
    .command("list")
    .alias("ls")
    .description("list the live tokens derived from yours; with ADMIN, all of the resource's")
    .argument("[resource]", "needed if yours is an operator's key", resource)
    .addHelpText("after", examples("berth token list volume:demo"))
    .action((res: string | undefined, _, command: Command) =>
      withCapabilities(command, res, "token list volume:demo", (mine) =>
        printAll(command, mine.grants(res), formatGrant),
      ),
    );

  token
    .command("revoke")
    .description("end a token, those derived from it, and their open handles")
    .argument("<token-or-id>", "a token, or an id from `berth token list`")
    .option("--res <resource>", "the id's resource; needed if yours is an operator's key", resource)
    .addHelpText("after", examples('berth token revoke "$TOKEN"', 'berth token revoke "$ID" --res volume:demo'))
    .action(revoke);
}
