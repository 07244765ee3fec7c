// A step of the build: writes the ids of the ELK options that the service honours, from its own list.

import { readFileSync, writeFileSync } from "node:fs";

const lines = readFileSync("../src/formats/elk/read/option-ids.txt", "utf8").split("\n");
const rows = lines.filter((line) => !line.startsWith("#")).map((line) => line.split(" "));
const ids = rows.filter(([, support]) => support === "read").map(([id]) => `org.eclipse.elk.${id}`);
writeFileSync("src/elk-options.ts", `export const OPTION_IDS: string[] = ${JSON.stringify(ids, null, 2)};\n`);
