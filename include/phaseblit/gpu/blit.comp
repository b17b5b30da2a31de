// The ready shader that vulkan.hpp runs. Compile it with DIMENSIONS defined as 1, 2 or 3.
#version 450
#extension GL_GOOGLE_include_directive : require
#extension GL_EXT_samplerless_texture_functions : require

layout(constant_id = 0) const int shared_texels = 1000;
// The most levels that one dispatch writes: 6, or fewer if the device cannot bind so many.
layout(constant_id = 1) const int slots = 6;
// Without it, a pipeline leaves out the stages that only coverage has.
layout(constant_id = 2) const bool keeps_coverage = true;
// Its id tells the host what this was compiled from: the tens are shader_version, in
// detail/gpu/shader_version.hpp. `main` reads it, so that no optimiser drops it.
layout(constant_id = 30 + DIMENSIONS) const int no_scratch = -1;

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

layout(binding = 2) readonly buffer Table { uint words[]; };
layout(binding = 3) buffer Counters { uint counters[]; };
layout(binding = 4) coherent buffer Scratch { vec4 scratch[]; };

// Of the level that is being made. A place in scratch is negative if there is none.
int slot;
uint table_start;
int source_start;
ivec3 source_size;
int partial_start;

uint pb_table(uint index) { return words[table_start + index]; }

vec4 pb_load(ivec3 at) {
  if (source_start < 0) return texelFetch(source, PLACE(at), 0);
  return scratch[source_start + at.x + source_size.x * (at.y + source_size.y * at.z)];
}

// An array of images takes only constant indices, unless the device has a further feature.
#define STORE_IN(n) case n: imageStore(destinations[n % slots], PLACE(at), texel); break;
void pb_store(ivec3 at, vec4 texel) {
  switch (slot) { STORE_IN(0) STORE_IN(1) STORE_IN(2) STORE_IN(3) STORE_IN(4) STORE_IN(5) }
}

#define PB_SHARED_TEXELS shared_texels
#define PB_ROUNDS_INTEGERS
#define PB_PARTIAL(i) scratch[partial_start + (i)]
#define PB_COUNTER(i) counters[i]
#include "blit.glsl"
#include "coverage.glsl"

// gpu_step, in detail/gpu/schedule.hpp. The steps come before the tables, in the same buffer.
struct Step {
  PbBlit blit;
  PbCoverage coverage;
  uint table;
  int source;
  int partials;
  int kept;
};
layout(binding = 2) readonly buffer Steps { Step steps[]; };

// gpu_push, in the same file.
const uint store = 0, store_and_keep = 1, count = 2, tally = 3, choose = 4, rescale = 5;
layout(push_constant) uniform Push {
  uint stage;
  int round_number;
  uint first_step;
  int levels;
} push;

bool is_at(uint coverage_stage) { return keeps_coverage && push.stage == coverage_stage; }

void make_tile(Step step, int group) {
  ivec3 target;
  vec4 texel;
  bool has_output = pb_filter_group(step.blit, group, int(gl_WorkGroupID.z), target, texel);
  if (is_at(tally)) pb_tally(step.blit, step.coverage, push.round_number, has_output, target, texel);
  if (!has_output) return;
  if (is_at(rescale)) {
    pb_store_keeping_coverage(step.blit, step.coverage, true, target, texel);
  } else if (!is_at(tally)) {
    vec4 stored = pb_as_stored(target, pb_unweigh(texel, step.blit.flags), step.blit.flags, true);
    pb_store(target, pb_nudged(stored));
    if (push.stage == store_and_keep) texel = stored;
  }
  if (step.kept >= 0) scratch[step.kept + pb_index(target, step.blit.destination)] = texel;
}

// With one level, a workgroup makes one tile. With several, it makes every tile of one layer, so that
// a barrier is enough between a level and the next.
void main() {
  source_start = no_scratch;
  if (is_at(count)) {
    pb_count_passing(steps[0].blit, steps[0].coverage);
    return;
  }
  if (is_at(choose)) {
    pb_choose(steps[gl_WorkGroupID.y].coverage, push.round_number);
    return;
  }
  for (slot = 0; slot < push.levels; ++slot) {
    Step step = steps[push.first_step + slot];
    table_start = step.table;
    source_start = step.source;
    source_size = step.blit.source;
    partial_start = step.partials;
    int tiles = push.levels == 1 ? 1 : pb_volume(pb_tiles(step.blit)) / int(gl_NumWorkGroups.x);
    for (int tile = 0; tile < tiles; ++tile) make_tile(step, pb_own_group() * tiles + tile);
    if (push.levels != 1) {
      memoryBarrierBuffer();
      barrier();
    }
  }
}
