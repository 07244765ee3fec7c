// A typed client: `schema.d.ts` is generated from the OpenAPI document, and openapi-fetch checks calls against it.

import createClient from "openapi-fetch";
import type { paths } from "./schema.js";

const client = createClient<paths, "application/json" | "application/problem+json">({ baseUrl: process.env.HAICHI_URL ?? "http://127.0.0.1:8080" });

const { data, error } = await client.POST("/v1/layout/tree", {
  body: {
    edges: [
      { source: "root", target: "left" },
      { source: "root", target: "right" },
    ],
    options: { direction: "right" },
  },
});

if (error) throw new Error(error.detail);
for (const { id, x, y } of data.nodes) console.log(`${id} at ${x}, ${y}`);
console.log(data.stats.optimal ? "proved narrowest" : "not proved");
