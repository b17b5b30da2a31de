// The npm packages are installed in the build folder, where a plain import would not look.
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";

export function importFrom(folder, name) {
  return import(pathToFileURL(createRequire(resolve(folder, "package.json")).resolve(name)));
}
