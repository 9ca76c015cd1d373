import { PtyClient } from "@berth/protocol/terminal/client";
import { Terminal, Viewer } from "@berth/protocol/terminal/terminal";
import { HandleKind } from "@berth/runtime";

export interface ServerState {
  /** Where Read goes on; 0 is the oldest scrollback, whatever that is by then. */
  readonly cursor: number;
  readonly name?: string;
}

export interface ClientState {
  readonly id: number;
}

export const TerminalKind = new HandleKind<Terminal, ServerState>(Terminal);
export const ClientKind = new HandleKind<PtyClient, ClientState>(PtyClient);
export const ViewerKind = new HandleKind<Viewer, null>(Viewer);

/** The names by which `Handles.holding` finds them. */
export const HOLD = { viewer: "viewer", client: (id: number): string => `client ${id}` } as const;
