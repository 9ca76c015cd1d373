/** What calls and streams wait on. The keys are apart so that a keystroke wakes only its reader. */
export const WAKE = {
  /** New output, or an exit. */
  viewers: "viewers",
  /** New input for a client. */
  client: (id: number): string => `client ${id}`,
  /** Room, or a checkpoint. */
  senders: "senders",
  /** READABLE or WRITABLE may have changed; every change to the state wakes it too. */
  io: "io",
  /** The clients, the events, the size or the people have changed. */
  state: "state",
} as const;
