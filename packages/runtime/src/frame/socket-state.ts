import { decodeCbor, type Encoding, encodeCbor } from "@berth/protocol/codec";
import { concat } from "@berth/protocol/text";
import type { Capability } from "../capability/capability.ts";
import type { Socket } from "../ports.ts";
import { splitIntoRows } from "../storage/tables.ts";
import type { Transactions } from "../storage/transactions.ts";
import type { Wait } from "./link.ts";

export interface SocketFacts {
  readonly requestId: string;
  readonly encoding: Encoding;
  /** The token until the socket joins a connection, whose token it then shares. */
  readonly capability?: Capability;
  readonly connection?: string;
  readonly eventAck?: number;
}

interface Attachment extends SocketFacts {
  readonly spilled: boolean;
  /** Changes to the waits since they were last spilled; null is a removal. */
  readonly changes: [string, Wait | null][];
}

/**
 * What a socket must remember through hibernation. It lives in the socket's attachment, which costs no row.
 * Only when the waits outgrow that are they spilled to a table, and the attachment then holds the changes since.
 */
export class SocketState {
  readonly #socket: Socket;
  readonly #sql: Transactions;
  #spilled = false;
  #changes = new Map<string, Wait | null>();

  constructor(socket: Socket, sql: Transactions) {
    this.#socket = socket;
    this.#sql = sql;
  }

  /** Undefined for a socket that has shown no token. */
  load(): { facts: SocketFacts; waits: [string, Wait][] } | undefined {
    const saved = this.#socket.load() as Attachment | null | undefined; // Only `save` writes it.
    if (!saved) return undefined;
    this.#spilled = saved.spilled;
    this.#changes = new Map(saved.changes);
    const query = "SELECT body FROM berth_sockets WHERE id = ? ORDER BY part";
    const rows = saved.spilled ? this.#sql.all<{ body: Uint8Array }>(query, saved.connection ?? "") : [];
    const base = rows.length > 0 ? (decodeCbor(concat(rows.map(({ body }) => body))) as [string, Wait][]) : [];
    const merged = [...new Map([...base, ...saved.changes])];
    return { facts: saved, waits: merged.flatMap(([id, wait]): [string, Wait][] => (wait ? [[id, wait]] : [])) };
  }

  change(id: string, wait: Wait | undefined): void {
    if (wait === undefined && !this.#spilled) this.#changes.delete(id);
    else this.#changes.set(id, wait ?? null);
  }

  save(facts: SocketFacts, waits: () => [string, Wait][]): void {
    try {
      this.#socket.save({ ...facts, spilled: this.#spilled, changes: [...this.#changes] } satisfies Attachment);
    } catch {
      this.#sql.transaction(() => {
        const id = facts.connection ?? "";
        this.#sql.run("DELETE FROM berth_sockets WHERE id = ?", id);
        for (const [part, body] of splitIntoRows(encodeCbor(waits())).entries()) {
          this.#sql.run("INSERT INTO berth_sockets VALUES (?, ?, ?)", id, part, body);
        }
      });
      this.#spilled = true;
      this.#changes.clear();
      this.#socket.save({ ...facts, spilled: true, changes: [] } satisfies Attachment);
    }
  }
}
