// The whole package. phaseblit.d.mts describes it.
import { Module } from './source/module.mjs';
import { resizingOf } from './source/resizing.mjs';
import { compress, mipmaps } from './source/textures.mjs';
import { gpuMipmaps } from './source/webgpu.mjs';

export async function loadPhaseblit(wasm = new URL('./dist/phaseblit.wasm', import.meta.url)) {
  const module = await Module.load(wasm);
  return {
    ...resizingOf(module),
    mipmaps: mipmaps.bind(null, module),
    compress: compress.bind(null, module),
    gpuMipmaps: gpuMipmaps.bind(null, module),
  };
}
