import { durableObject, worker } from "@berth/runtime/workers";
import { service, store, upload } from "./service.ts";

export class Store extends durableObject(store) {}
export class Upload extends durableObject(upload) {}

export default worker(service);
