import { durableObject, worker } from "@berth/runtime/workers";
import { service, volume } from "./service.ts";

export class Volume extends durableObject(volume) {}

export default worker(service);
