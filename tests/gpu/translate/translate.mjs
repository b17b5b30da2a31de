// Translates blit.glsl into blit.hlsl and blit.wgsl, each inside its frame.
//
//   node translate.mjs PACKAGES [--check]
//
// PACKAGES is a folder whose node_modules has naga-wasm. With --check, it fails if either file is stale.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { importFrom } from "../packages.mjs";

const here = fileURLToPath(new URL(".", import.meta.url));
const include = join(here, "../../../include");
const everyHook = ["pb_table", "pb_load", "pb_store", "pb_clear_marks", "pb_mark", "pb_marks"];
const hooks = { hlsl: [...everyHook, "pb_table_quad"], wgsl: everyHook };
const choices = readFileSync(join(include, "phaseblit/gpu/parts/choices.glsl"), "utf8").match(/(?<=PB_CHOICE\(\d+, )\w+/g);
const declare = { hlsl: (name) => `#ifndef ${name}\n#define ${name} 0\n#endif`, wgsl: (name) => `override ${name}: i32 = 0;` };
const notice = "// This part is translated from blit.glsl by tests/gpu/translate/translate.mjs. Do not edit it.";

const output = (program, ...given) => execFileSync(program, given, { encoding: "utf8" });
const glslang = (...given) => output("glslangValidator", `-I${include}`, join(here, "engine.comp"), ...given);

function toHlsl() {
  const folder = mkdtempSync(join(tmpdir(), "phaseblit-"));
  try {
    glslang("-V", "-DPB_UNROLL=[[unroll]]", "-o", join(folder, "engine.spv"));
    return output("spirv-cross", join(folder, "engine.spv"), "--hlsl", "--shader-model", "50");
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function toWgsl(naga) {
  const module = naga.parseGlsl(glslang("-E", "-DPB_UNROLL=").replace(/^#(line|extension).*$/gm, ""), { stage: "compute" });
  // naga takes GLSL's barrier() for every kind, where it orders only shared memory.
  return naga
    .writeWgsl(module, naga.validate(module))
    .replace(/^ *(storage|subgroup|texture)Barrier\(\);\n/gm, "")
    .replaceAll("pb_partials.sums", "pb_partials")
    .replace(/\b(pb_weight_\d+)_\b/g, "$1"); // It adds a mark to any name that ends in a digit.
}

// Temporaries are counted afresh in each function, so that a change to one leaves the others alone.
function renumbered(definition) {
  const numbers = new Map();
  return definition.replace(/\b_e?\d+\b/g, (name) => {
    numbers.set(name, numbers.get(name) ?? numbers.size);
    return `_${numbers.get(name)}`;
  });
}

// The structures, constants and functions that pb_blit_group needs, in their order.
function engineIn(translated, language) {
  const definitions = [...translated.matchAll(/^const (pb_\w+):.*$|^\w+ ((?:pb_|Pb)\w+)[(\s][^;]*?\{[^]*?^\};?$/gm)]
    .map(([text, constant, other]) => ({ name: constant ?? other, text }))
    .filter(({ name }) => !hooks[language].includes(name));
  const needed = new Set(["pb_blit_group"]);
  for (const { name, text } of definitions.toReversed()) {
    if (needed.has(name)) text.match(/\w+/g).forEach((word) => needed.add(word));
  }
  const kept = definitions.filter(({ name }) => needed.has(name)).map(({ text }) => renumbered(text));
  return kept.join("\n\n").replace(/;\n\nconst /g, ";\nconst ").replace(/gl_LocalInvocationIndex\w*/g, "pb_thread");
}

// FXC does not take every index into a vector that is only known at run time, so only arrays may have one.
function checkIndices(hlsl) {
  const arrays = new Set([...hlsl.matchAll(/\b(?:float|u?int)\d? (\w+)\[\d+\]/g)].map(([, name]) => name)).add("pb_texels").add("pb_weights");
  const vectors = [...hlsl.matchAll(/([\w)]+)\[/g)].map(([, name]) => name).filter((name) => !arrays.has(name));
  if (vectors.length !== 0) throw new Error(`The HLSL indexes what is not an array: ${vectors.join(", ")}`);
}

const [packages, mode] = process.argv.slice(2);
const translations = { hlsl: toHlsl(), wgsl: toWgsl(await importFrom(packages, "naga-wasm")) };
for (const [language, translated] of Object.entries(translations)) {
  const frame = readFileSync(join(here, `frame.${language}`), "utf8");
  const engine = engineIn(translated, language);
  if (language === "hlsl") checkIndices(engine);
  const text = frame.replace("@choices@", choices.map(declare[language]).join("\n")).replace("@translation@", () => `${notice}\n\n${engine}`);
  const path = join(include, `phaseblit/gpu/blit.${language}`);
  if (mode !== "--check") {
    writeFileSync(path, text);
  } else if (readFileSync(path, "utf8") !== text) {
    console.error(`blit.${language} is stale. To make it again: node ${process.argv[1]} ${packages}`);
    process.exitCode = 1;
  }
}
