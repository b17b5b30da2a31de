// The blit for WebGPU. make_gpu_plan, in plan.hpp, gives its numbers.
//
// WGSL has no macros, so edit the text as you load it. Put your destination's format in place of the
// one below. For 3D textures, drop `_array` from both types, and put `at` for each `at.xy, at.z`.

// At least the plan's shared_texels.
override pb_shared_texels: u32 = 1023;
// For a specialised plan, give each of its choices.
@choices@

@group(0) @binding(0) var<uniform> pb_constants: PbBlit;
@group(0) @binding(1) var<storage, read> pb_words: array<u32>;
@group(0) @binding(2) var pb_source: texture_2d_array<f32>;
@group(0) @binding(3) var pb_destination: texture_storage_2d_array<rgba8unorm, write>;
// The plan's partial texels, or one if it has none.
@group(0) @binding(4) var<storage, read_write> pb_partials: array<vec4<f32>>;

fn pb_table(index: u32) -> u32 { return pb_words[index]; }
fn pb_load(at: vec3<i32>) -> vec4<f32> { return textureLoad(pb_source, at.xy, at.z, 0); }
fn pb_store(at: vec3<i32>, texel: vec4<f32>) { textureStore(pb_destination, at.xy, at.z, texel); }

var<workgroup> pb_texels: array<vec4<f32>, pb_shared_texels>;
var<workgroup> pb_marked: atomic<u32>;
var<private> pb_thread: u32;
var<private> pb_weights: array<i32, 24>;

fn pb_clear_marks() { atomicStore(&pb_marked, 0u); }
fn pb_mark(bits: u32) { atomicOr(&pb_marked, bits); }
fn pb_marks() -> u32 { return atomicLoad(&pb_marked); }

@compute @workgroup_size(128)
fn main(@builtin(workgroup_id) workgroup_place: vec3<u32>, @builtin(local_invocation_index) thread: u32) {
  pb_thread = thread;
  pb_blit_group(pb_constants, workgroup_place);
}

@translation@
