// Runs blit.wgsl in WebGPU, as its first lines say to.
//
//   node run_wgsl.mjs PACKAGES FOLDER
//
// Each line of FOLDER/jobs is a job in JSON. Job n reads the files n.source, n.table, n.constants and
// n.joining, and writes n.result.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { importFrom } from "./packages.mjs";

const [packages, folder] = process.argv.slice(2);
const { create, globals } = await importFrom(packages, "webgpu");
const { GPUBufferUsage, GPUTextureUsage, GPUMapMode } = globals;
const gpu = create([]);
const device = await (await gpu.requestAdapter()).requestDevice();
const shader = readFileSync(new URL("../../include/phaseblit/gpu/blit.wgsl", import.meta.url), "utf8");
const pipelines = new Map();

function pipelineFor({ to, isVolume, constants }) {
  const key = JSON.stringify([to.format, isVolume, constants]);
  if (!pipelines.has(key)) {
    let code = shader.replace("rgba8unorm", to.format);
    if (isVolume) code = code.replaceAll("2d_array", "3d").replaceAll("at.xy, at.z", "at");
    const compute = { module: device.createShaderModule({ code }), constants };
    pipelines.set(key, device.createComputePipeline({ layout: "auto", compute }));
  }
  return pipelines.get(key);
}

function bufferOf(bytes, usage) {
  const buffer = device.createBuffer({ size: bytes.length, usage: usage | GPUBufferUsage.COPY_DST });
  device.queue.writeBuffer(buffer, 0, bytes);
  return buffer;
}

async function download(texture, { size: [width, height, depth], texelBytes }) {
  const row = width * texelBytes;
  const bytesPerRow = Math.ceil(row / 256) * 256;
  const buffer = bufferOf(new Uint8Array(bytesPerRow * height * depth), GPUBufferUsage.MAP_READ);
  const commands = device.createCommandEncoder();
  commands.copyTextureToBuffer({ texture }, { buffer, bytesPerRow, rowsPerImage: height }, [width, height, depth]);
  device.queue.submit([commands.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const padded = buffer.getMappedRange();
  return Buffer.concat(Array.from({ length: height * depth }, (_, y) => new Uint8Array(padded, y * bytesPerRow, row)));
}

async function run(job, number) {
  const read = (part) => new Uint8Array(readFileSync(join(folder, `${number}.${part}`)));
  const textureOf = ({ size, format }, usage) =>
    device.createTexture({ size, format, usage, dimension: job.isVolume ? "3d" : "2d" });
  const source = textureOf(job.from, GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST);
  const destination = textureOf(job.to, GPUTextureUsage.STORAGE_BINDING | GPUTextureUsage.COPY_SRC);
  const [width, height] = job.from.size;
  const layout = { bytesPerRow: width * job.from.texelBytes, rowsPerImage: height };
  device.queue.writeTexture({ texture: source }, read("source"), layout, job.from.size);
  const resources = [
    { buffer: bufferOf(read("table"), GPUBufferUsage.STORAGE) },
    ...[source, destination].map((texture) => texture.createView({ dimension: job.isVolume ? "3d" : "2d-array" })),
    { buffer: bufferOf(new Uint8Array(16 * Math.max(job.partialTexels, 1)), GPUBufferUsage.STORAGE) },
  ];

  const pipeline = pipelineFor(job);
  const commands = device.createCommandEncoder();
  const pass = commands.beginComputePass();
  const dispatch = (constants, [x, y, z]) => {
    const all = [{ buffer: bufferOf(read(constants), GPUBufferUsage.UNIFORM) }, ...resources];
    const entries = all.map((resource, binding) => ({ binding, resource }));
    pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.dispatchWorkgroups(x, y, z);
  };
  pass.setPipeline(pipeline);
  dispatch("constants", job.groups);
  if (job.partialTexels !== 0) dispatch("joining", job.groups.with(2, 1));
  pass.end();
  device.queue.submit([commands.finish()]);
  writeFileSync(join(folder, `${number}.result`), await download(destination, job.to));
}

device.pushErrorScope("validation");
for (const [number, line] of readFileSync(join(folder, "jobs"), "utf8").trim().split("\n").entries()) {
  await run(JSON.parse(line), number);
}
const error = await device.popErrorScope();
if (error) console.error(error.message);
// Dawn keeps Node running for as long as `gpu` is alive, and fails if it is collected any sooner.
process.exit(error || !gpu ? 1 : 0);
