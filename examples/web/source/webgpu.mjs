// Fills a WebGPU texture's mip levels, each by one or two dispatches of blit.wgsl.
import { ORDER_RGBA, viewOf } from './images.mjs';
import { bytesAt } from './module.mjs';
import { MEANING, edgeFields, numberOf, withDefaults } from './options.mjs';

// No sRGB or BGRA texture can be stored to. So each level is stored in a plain one, and its bytes are copied.
const BYTES = { sample: 0, texelBytes: 4, stored: 'rgba8unorm' };
const FORMATS = {
  rgba8unorm: BYTES,
  'rgba8unorm-srgb': BYTES,
  bgra8unorm: BYTES,
  'bgra8unorm-srgb': BYTES,
  rgba16float: { sample: 2, texelBytes: 8, stored: 'rgba16float' },
  rgba32float: { sample: 3, texelBytes: 16, stored: 'rgba32float' },
};

let shaderText;
const pipelinesOfDevices = new WeakMap();

async function compile(device, stored, constants) {
  shaderText ??= new TextDecoder().decode(await bytesAt(new URL('../dist/blit.wgsl', import.meta.url)));
  const module = device.createShaderModule({ code: shaderText.replace('rgba8unorm', stored) });
  return device.createComputePipelineAsync({ layout: 'auto', compute: { module, constants } });
}

function pipelineFor(device, stored, constants) {
  if (!pipelinesOfDevices.has(device)) pipelinesOfDevices.set(device, new Map());
  const [known, key] = [pipelinesOfDevices.get(device), JSON.stringify([stored, constants])];
  if (!known.has(key)) known.set(key, compile(device, stored, constants));
  return known.get(key);
}

function sizeOf(texture, level) {
  return { width: Math.max(texture.width >> level, 1), height: Math.max(texture.height >> level, 1), depth: texture.depthOrArrayLayers };
}

function planLevel(module, texture, level, options) {
  const { sample } = FORMATS[texture.format];
  const isDecoded = texture.format.endsWith('-srgb');
  const transfer = numberOf('transfer', isDecoded ? 'srgb' : (options.transfer ?? 'linear'));
  const formatWith = (curve) => [sample, ORDER_RGBA, curve, numberOf('alpha', options.alpha), 0];
  return module.within((frame) => {
    const swizzle = texture.format.startsWith('bgra') ? [3, 2, 1, 4] : [0, 0, 0, 0];
    const [dither, layered, maySplit, specialised, sharedMemory, window] = [0, 1, 1, 1, 0, 0];
    const plan = frame.make(
      'phaseblit_make_gpu_plan',
      'phaseblit_gpu_plan_free',
      viewOf(frame, 0, sizeOf(texture, level - 1), formatWith(isDecoded ? 0 : transfer)),
      viewOf(frame, 0, sizeOf(texture, level), formatWith(transfer)),
      frame.string(options.filter ?? (sample === 0 ? 'defringed(kaiser)' : 'smooth_area')),
      frame.options([...edgeFields(options), ...swizzle, dither, layered, maySplit, specialised, sharedMemory, window]),
    );
    const [table, tableSize, first, joining, size, choices, choiceCount, sharedTexels, partialTexels, ...groups] =
      module.words(module.c.phaseblit_gpu_plan_dispatch(plan), 12);
    const constants = { pb_shared_texels: Math.max(sharedTexels, 1) };
    for (let i = 0; i < choiceCount; ++i) {
      const [name, , value] = module.words(choices + 12 * i, 3);
      constants[module.text(name)] = value | 0;
    }
    const dispatches = [[module.bytes(first, size).slice(), groups]];
    if (partialTexels !== 0) dispatches.push([module.bytes(joining, size).slice(), [groups[0], groups[1], 1]]);
    return { table: module.bytes(table, tableSize).slice(), constants, dispatches, partialTexels };
  });
}

/** Returns what must be destroyed once the commands are submitted. */
function encodeLevel(device, commands, texture, level, plan, pipeline) {
  const { stored, texelBytes } = FORMATS[texture.format];
  const { width, height, depth } = sizeOf(texture, level);
  const size = [width, height, depth];
  const made = [device.createTexture({ size, format: stored, usage: GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.COPY_SRC })];
  const bufferOf = (bytes, usage, contents) => {
    made.push(device.createBuffer({ size: bytes, usage: usage | GPUBufferUsage.COPY_DST }));
    if (contents) device.queue.writeBuffer(made.at(-1), 0, contents);
    return { buffer: made.at(-1) };
  };
  const resources = [
    bufferOf(plan.table.length, GPUBufferUsage.STORAGE, plan.table),
    texture.createView({ dimension: '2d-array', baseMipLevel: level - 1, mipLevelCount: 1 }),
    made[0].createView({ dimension: '2d-array' }),
    bufferOf(16 * Math.max(plan.partialTexels, 1), GPUBufferUsage.STORAGE),
  ];
  const pass = commands.beginComputePass();
  pass.setPipeline(pipeline);
  for (const [constants, groups] of plan.dispatches) {
    const entries = [bufferOf(constants.length, GPUBufferUsage.UNIFORM, constants), ...resources].map((resource, binding) => ({ binding, resource }));
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.dispatchWorkgroups(...groups);
  }
  pass.end();
  if (!texture.format.startsWith('bgra')) {
    commands.copyTextureToTexture({ texture: made[0] }, { texture, mipLevel: level }, size);
    return made;
  }
  const bytesPerRow = Math.ceil((width * texelBytes) / 256) * 256;
  const between = { ...bufferOf(bytesPerRow * height * depth, GPUBufferUsage.COPY_SRC), bytesPerRow, rowsPerImage: height };
  commands.copyTextureToBuffer({ texture: made[0] }, between, size);
  commands.copyBufferToTexture(between, { texture, mipLevel: level }, size);
  return made;
}

export async function gpuMipmaps(module, device, texture, given = {}) {
  const options = withDefaults(given, { ...MEANING, filter: undefined, edge: 'mirror' });
  numberOf("the texture's format", texture.format, Object.keys(FORMATS));
  const needed = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
  if (texture.dimension !== '2d' || (texture.usage & needed) !== needed) {
    throw new TypeError('the texture must be 2D, and have the usages TEXTURE_BINDING and COPY_DST');
  }
  const plans = Array.from({ length: texture.mipLevelCount - 1 }, (_, i) => planLevel(module, texture, i + 1, options));
  const pipelines = await Promise.all(plans.map(({ constants }) => pipelineFor(device, FORMATS[texture.format].stored, constants)));
  device.pushErrorScope('validation');
  const commands = device.createCommandEncoder();
  const spent = plans.flatMap((plan, i) => encodeLevel(device, commands, texture, i + 1, plan, pipelines[i]));
  device.queue.submit([commands.finish()]);
  spent.forEach((each) => each.destroy());
  const error = await device.popErrorScope();
  if (error) throw new Error(error.message);
}
