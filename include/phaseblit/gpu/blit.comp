// The ready shader that vulkan.hpp runs. Compile it with DIMENSIONS defined as 1, 2 or 3.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_samplerless_texture_functions : require

// gpu_variant, in detail/gpu/variant.hpp. MoltenVK before 1.3 leaves an array with its default size,
// so the first three are as large as any pipeline needs.
layout(constant_id = 0) const int shared_texels = 1023;
layout(constant_id = 1) const int slots = 6;
layout(constant_id = 2) const int tally_words = 2048;
layout(constant_id = 3) const int stage = 0;
layout(constant_id = 4) const bool reads_scratch = false;
layout(constant_id = 5) const bool carries_rounded = false;
layout(constant_id = 6) const bool reads_one_channel = false;
layout(constant_id = 7) const bool swaps_red_and_blue = false;
// Its id tells the host what this was compiled from: the tens are shader_version, in
// detail/gpu/shader_version.hpp. `main` reads it, so that no optimiser drops it.
layout(constant_id = 50 + DIMENSIONS) const int first_slot = 0;

// As gpu_stage.
const int store = 0, hold = 1, refilter = 2, count = 3, tally = 4, choose = 5, rescale = 6;

#if DIMENSIONS == 1
layout(binding = 0) uniform texture1DArray source;
layout(binding = 1) uniform writeonly image1DArray destinations[slots];
#define PLACE(at) at.xz
#elif DIMENSIONS == 2
layout(binding = 0) uniform texture2DArray source;
layout(binding = 1) uniform writeonly image2DArray destinations[slots];
#define PLACE(at) at
#else
layout(binding = 0) uniform texture3D source;
layout(binding = 1) uniform writeonly image3D destinations[slots];
#define PLACE(at) at
#endif

layout(binding = 2) readonly buffer Words { uint words[]; };
layout(binding = 2) readonly buffer Quads { uvec4 quads[]; };
layout(binding = 3) buffer Counters { uint counters[]; };
layout(binding = 4) buffer Scratch { vec4 scratch[]; };

// Of the level that is being made. Its place in scratch is negative if it is not kept.
int slot;
int table_start;
int source_start;
ivec3 source_size;
bool reads_shared = false;
int kept_start;
int partial_start;

uint pb_table(uint index) { return words[4 * table_start + index]; }
vec4 pb_load(ivec3 at);

// An array of images takes only constant indices, unless the device has a further feature.
#define STORE_IN(n) case n: imageStore(destinations[n % slots], PLACE(at), texel); break;
void pb_store(ivec3 at, vec4 texel) {
  if (swaps_red_and_blue) texel = texel.bgra;
  switch (slot) { STORE_IN(0) STORE_IN(1) STORE_IN(2) STORE_IN(3) STORE_IN(4) STORE_IN(5) }
}

#define PB_SPECIALISED
#define PB_SHARED_TEXELS shared_texels
#define PB_TABLE_QUAD(i) quads[table_start + (i)]
#define PB_PARTIAL(i) scratch[partial_start + (i)]
#define PB_COUNTER(i) counters[i]
#define PB_EMIT emit
#include "blit.glsl"
#include "coverage.glsl"

// gpu_level_facts and gpu_push, in detail/gpu/variant.hpp. The levels come before the tables, in the same buffer.
struct Level {
  PbBlit blit;
  PbCoverage coverage;
  int table;
  int kept;
  int partials;
};
const int words_in_level = 40;
layout(binding = 2) readonly buffer Levels { Level levels[]; };

layout(push_constant) uniform Push {
  PbBlit blit;
  int table;
  int source;
  int kept;
  int place;
} push;

int first_level() { return push.place & 255; }
int level_count() { return push.place >> 8 & 255; }
int round_of_search() { return push.place >> 16; }

vec4 pb_load(ivec3 at) {
  if (reads_shared) return pb_texels[source_start + at.y * source_size.x + at.x];
  if (reads_scratch) return scratch[source_start + pb_index(at, source_size)];
  vec4 texel = texelFetch(source, PLACE(at), 0);
  return reads_one_channel ? vec4(texel.r, 0, 0, 1) : texel;
}

// For coverage of a level that scratch has no room for. Each round of the search filters it, and then a last one stores it.
void take_refiltered(PbBlit blit, ivec3 target, vec4 texel) {
  PbCoverage coverage = levels[first_level()].coverage;
  if (round_of_search() > pb_fine) {
    pb_store_keeping_coverage(blit, coverage, true, target, texel);
    return;
  }
  uint histogram = pb_histogram_of(coverage, target.z);
  uint bin = pb_bin_to_tally(texel, blit.flags, round_of_search(), pb_searched_in(histogram, round_of_search()));
  if (bin != 0) atomicAdd(counters[histogram + bin], 1);
}

void store_texel(PbBlit blit, ivec3 target, vec4 texel, inout vec4 carried) {
  vec4 codes = pb_codes_of(target, pb_unweigh(texel, blit.flags), blit.flags, true);
  pb_store_codes(target, codes);
  if (carries_rounded) carried = pb_decode(pb_value_of(codes), blit.flags);
}

// Returns the texel as the next level of the same dispatch is to read it.
vec4 emit_and_carry(PbBlit blit, ivec3 target, vec4 texel) {
  vec4 carried = texel;
  if (stage == store) store_texel(blit, target, texel, carried);
  if (stage == refilter) take_refiltered(blit, target, texel);
  if (kept_start >= 0) scratch[kept_start + pb_index(target, blit.destination)] = texel;
  return carried;
}

void emit(PbBlit blit, ivec3 target, vec4 texel) { emit_and_carry(blit, target, texel); }

#include "parts/chains.glsl"
#include "parts/held_coverage.glsl"

void filter_levels(PbBlit blit, ivec3 workgroup) {
  if (pb_path == pb_halves) make_pyramid(blit, workgroup);
  if (pb_path == pb_small) make_small_levels(blit, workgroup.z);
  if (pb_path == pb_general || pb_path == pb_tiled || pb_path == pb_discs) pb_blit(blit);
}

// The host takes out each call that is alone under an `if` of constants: see detail/gpu/vulkan_dead_calls.hpp.
void main() {
  PbBlit blit = pb_as_chosen(push.blit);
  ivec3 workgroup = ivec3(gl_WorkGroupID);
  slot = first_slot;
  table_start = push.table;
  source_start = push.source;
  source_size = blit.source;
  kept_start = push.kept;
  partial_start = levels[first_level()].partials;
  if (stage == store || stage == hold || stage == refilter) filter_levels(blit, workgroup);
  if (stage == count) pb_count_passing(blit, levels[0].coverage);
  if (stage == tally) tally_held(levels[workgroup.z], workgroup.x, workgroup.y, round_of_search());
  if (stage == choose) pb_choose(levels[workgroup.y].coverage, round_of_search());
  if (stage == rescale) store_held(blit, levels[first_level()].coverage, workgroup);
}
