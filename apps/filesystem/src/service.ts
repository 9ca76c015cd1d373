import { RIGHT } from "@berth/protocol/rights";
import { defineObject, defineService, type ObjectKind, type Service } from "@berth/runtime";
import { volumeLayer } from "./domain.ts";
import { volumeRoutes } from "./routes.ts";
import { VOLUME_MIGRATIONS } from "./store/migrations.ts";

export const volume: ObjectKind = defineObject({
  kind: "volume",
  migrations: VOLUME_MIGRATIONS,
  creators: RIGHT.WRITE_BYTES | RIGHT.MODIFY_DIRECTORY | RIGHT.UPDATE_ATTRIBUTES | RIGHT.ADMIN,
  layer: volumeLayer,
  routes: volumeRoutes,
});

export const service: Service = defineService({ resource: "volume", objects: [volume] });
