import { RIGHT } from "@berth/protocol/rights";
import { defineObject, defineService, type ObjectKind, type Service } from "@berth/runtime";
import { frontRoutes } from "./front/routes.ts";
import { storeLayer } from "./store/domain.ts";
import { STORE_MIGRATIONS } from "./store/migrations.ts";
import { storeRoutes } from "./store/routes.ts";
import { uploadLayer } from "./upload/domain.ts";
import { UPLOAD_MIGRATIONS } from "./upload/progress.ts";
import { uploadRoutes } from "./upload/routes.ts";

/** The index of a store: its blobs, its quota, and which uploads it has. */
export const store: ObjectKind = defineObject({
  kind: "blobs",
  migrations: STORE_MIGRATIONS,
  creators: RIGHT.WRITE_BYTES | RIGHT.MODIFY_DIRECTORY | RIGHT.ADMIN,
  layer: storeLayer,
  routes: storeRoutes,
});

/** One upload, which hashes its bytes and puts them in the bucket. */
export const upload: ObjectKind = defineObject({
  kind: "upload",
  migrations: UPLOAD_MIGRATIONS,
  creators: 0,
  layer: uploadLayer,
  routes: uploadRoutes,
});

export const service: Service = defineService({ resource: "blobs", objects: [store, upload], front: frontRoutes });
