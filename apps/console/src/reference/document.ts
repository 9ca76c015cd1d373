// As much of OpenAPI and JSON Schema as the gateway's description uses.

export interface Schema {
  readonly $ref?: string;
  readonly title?: string;
  readonly description?: string;
  readonly type?: string | readonly string[];
  readonly format?: string;
  readonly contentEncoding?: string;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly items?: Schema | boolean;
  readonly prefixItems?: readonly Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
  readonly "x-berth"?: Traits;
}

export interface Traits {
  readonly rights?: readonly string[];
  readonly errors?: Readonly<Record<string, string>>;
  readonly mutates?: unknown;
  readonly waits?: unknown;
  readonly opens?: unknown;
  readonly result: Schema;
}

export interface Parameter {
  readonly name: string;
  readonly in: string;
  readonly description?: string;
  readonly required?: boolean;
}

export interface Message {
  readonly description?: string;
  readonly content?: Readonly<Record<string, { readonly schema?: Schema }>>;
}

export interface Operation {
  readonly tags: readonly string[];
  readonly operationId: string;
  readonly summary: string;
  readonly description?: string;
  readonly parameters?: readonly Parameter[];
  readonly requestBody?: Message;
  readonly responses: Readonly<Record<string, Message>>;
}

export interface Protocol {
  readonly name: string;
  readonly description: string;
  readonly methods: readonly Schema[];
  readonly events: readonly Schema[];
}

const VERBS = ["get", "head", "post", "put", "patch", "delete", "options"] as const;
type PathItem = { readonly parameters?: readonly Parameter[] } & {
  readonly [Verb in (typeof VERBS)[number]]?: Operation;
};

export interface Document {
  readonly info: { readonly description: string };
  readonly tags: readonly { readonly name: string; readonly "x-berth-protocols"?: readonly Protocol[] }[];
  readonly paths: Readonly<Record<string, PathItem>>;
  readonly components: { readonly schemas: Readonly<Record<string, Schema>> };
}

export interface Route extends Operation {
  readonly verb: string;
  readonly path: string;
}

/** One page of the reference: the routes of a tag, or the methods and events of a protocol. */
export interface Topic {
  readonly id: string;
  readonly tag: string;
  readonly title: string;
  readonly description?: string;
  readonly routes: readonly Route[];
  readonly methods: readonly Schema[];
  readonly events: readonly Schema[];
}

export const referredName = ({ $ref }: Schema): string | undefined => $ref?.split("/").at(-1);

export const resolve = (document: Document, schema: Schema): Schema =>
  document.components.schemas[referredName(schema) ?? ""] ?? schema;

export function topicsOf(document: Document): Topic[] {
  const routes = Object.entries(document.paths).flatMap(([path, item]) =>
    VERBS.flatMap((verb) => {
      const operation = item[verb];
      const parameters = [...(item.parameters ?? []), ...(operation?.parameters ?? [])];
      return operation ? [{ ...operation, parameters, path, verb: verb.toUpperCase() }] : [];
    }),
  );
  return document.tags.flatMap(({ name: tag, "x-berth-protocols": protocols = [] }) => [
    {
      id: tag,
      tag,
      title: "HTTP routes",
      routes: routes.filter(({ tags }) => tags.includes(tag)),
      methods: [],
      events: [],
    },
    ...protocols.map(({ name, description, methods, events }) => ({
      id: `${tag}.${name}`,
      tag,
      title: name,
      description,
      routes: [],
      methods: methods.map((method) => resolve(document, method)),
      events: events.map((event) => resolve(document, event)),
    })),
  ]);
}

/** The topics with only those entries that mention `query`. */
export function search(topics: readonly Topic[], query: string): Topic[] {
  const has = (...texts: (string | undefined)[]): boolean =>
    texts.join(" ").toLowerCase().includes(query.toLowerCase());
  return topics
    .map((topic) => ({
      ...topic,
      routes: topic.routes.filter(({ verb, path, summary }) => has(verb, path, summary)),
      methods: topic.methods.filter(({ title, description }) => has(title, description)),
      events: topic.events.filter(({ title }) => has(title)),
    }))
    .filter(({ routes, methods, events }) => routes.length + methods.length + events.length > 0);
}
