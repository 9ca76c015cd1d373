import { RIGHT } from "@berth/protocol/rights";
import { defineObject, defineService, type ObjectKind, type Service } from "@berth/runtime";
import { terminalLayer } from "./domain.ts";
import { TERMINAL_MIGRATIONS } from "./store/migrations.ts";

export const terminal: ObjectKind = defineObject({
  kind: "terminal",
  migrations: TERMINAL_MIGRATIONS,
  creators: RIGHT.WRITE_BYTES | RIGHT.EXECUTE | RIGHT.ADMIN,
  layer: terminalLayer,
});

export const service: Service = defineService({ resource: "terminal", objects: [terminal] });
