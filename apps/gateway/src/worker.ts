import { RESOURCES } from "@berth/protocol/resource";
import { bindingOf, type Fetcher, platformOf, type WorkerEnv } from "@berth/runtime/workers";
import { serveGateway } from "./app.ts";

export default {
  fetch(request: Request, env: WorkerEnv): Promise<Response> {
    const services = Object.values(RESOURCES).map(({ service }) => [service, bindingOf<Fetcher>(env, service)]);
    return serveGateway(request, { config: platformOf(env).config, services: Object.fromEntries(services) });
  },
};
