packages:
  - apps/*
  - packages/*
  - infra
  - test

catalog:
  "@cloudflare/workers-types": 5.20261208.1
  effect: 4.2.1
  fast-check: 5.0.1
  hono: 5.0.3
  jose: 6.3.1

allowBuilds:
  deno: true
  esbuild: true
  node: true
  workerd: true

# Native compressors that just-bash can do without.
overrides:
  "just-bash>@mongodb-js/zstd": "-"
  "just-bash>node-liblzma": "-"
