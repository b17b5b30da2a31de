// The small module, which only resizes. resize.d.mts describes it.
import { Module } from './source/module.mjs';
import { resizingOf } from './source/resizing.mjs';

export async function loadPhaseblit(wasm = new URL('./dist/resize.wasm', import.meta.url)) {
  return resizingOf(await Module.load(wasm));
}
