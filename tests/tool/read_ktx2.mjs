// Prints a KTX2 file as JSON, as the ktx-parse package reads it.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const [modules, path] = process.argv.slice(2);
const ktx = await import(createRequire(`${modules}/`).resolve("ktx-parse"));
const file = ktx.read(readFileSync(path));
const constants = Object.fromEntries(Object.entries(ktx).filter(([, value]) => typeof value === "number"));
const levels = file.levels.map(({ levelData }) => [...levelData]);
console.log(JSON.stringify({ ...file, levels, constants }));
