import { durableObject, worker } from "@berth/runtime/workers";
import { service, terminal } from "./service.ts";

export class Terminal extends durableObject(terminal) {}

export default worker(service);
