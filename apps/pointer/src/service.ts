import { RIGHT } from "@berth/protocol/rights";
import { defineObject, defineService, type ObjectKind, type Service } from "@berth/runtime";
import { sceneLayer } from "./domain.ts";
import { SCENE_MIGRATIONS } from "./migrations.ts";

export const scene: ObjectKind = defineObject({
  kind: "scene",
  migrations: SCENE_MIGRATIONS,
  creators: RIGHT.WRITE_BYTES | RIGHT.EXECUTE | RIGHT.ADMIN,
  layer: sceneLayer,
});

export const service: Service = defineService({ resource: "scene", objects: [scene] });
