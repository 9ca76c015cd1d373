const REPORTS = new RegExp(
  `^(?:\x1b(?:${[
    String.raw`\[[?>=][\d;]*c`, // Device attributes
    String.raw`\[\??\d+;\d+(?:;\d+)?R`, // Cursor position
    String.raw`\[\??\d+n`, // Device status
    String.raw`\[\??[\d;]+\$y`, // Modes
    String.raw`\[\d+;\d+;\d+t`, // Window size
    "[P\\]][^\x07\x1b]+(?:\x07|\x1b\\\\)", // Settings, version and colours
  ].join("|")}))+$`,
);

/**
 * True if `input` is nothing but a terminal emulator's answers to queries. The host answers those once, so a viewer
 * drops its own emulator's, which the program would read as typing.
 */
export function isTerminalReport(input: string): boolean {
  return REPORTS.test(input);
}
