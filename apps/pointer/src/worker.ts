import { durableObject, worker } from "@berth/runtime/workers";
import { scene, service } from "./service.ts";

export class Scene extends durableObject(scene) {}

export default worker(service);
