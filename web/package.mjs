// Zips dist/.
import { readFile, writeFile } from "node:fs/promises";
import { zipSync } from "fflate";
import { filesIn } from "./build/seal.mjs";

const [zip] = process.argv.slice(2);

const entries = {};
for (const file of await filesIn("dist")) entries[file] = await readFile(`dist/${file}`);
await writeFile(zip, zipSync(entries));
