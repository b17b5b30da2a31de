// A whole blit in one compute dispatch. make_gpu_plan, in plan.hpp, gives its numbers.
//
// Before including it, define PB_SHARED_TEXELS, to at least the plan's shared_texels, and:
//
//   uint pb_table(uint index);            a word of the plan's table
//   vec4 pb_load(ivec3 at);               a stored texel, always inside the source; z may be a layer
//   void pb_store(ivec3 at, vec4 texel);
//
// Two more are optional:
//
//   PB_ROUNDS_INTEGERS   rounds to the plan's destination format, rather than leave that to the device
//   PB_PARTIAL(i)        element i of a buffer of vec4, for a plan that may be split
//
// Then call pb_blit from every invocation. It declares the size of the workgroup.

#include "colour.glsl"
#include "rounding.glsl"

const int pb_threads = 128;
layout(local_size_x = pb_threads) in;

// gpu_constants, in plan.hpp. Its layout is the same under std140 and std430.
struct PbBlit {
  ivec3 source;
  int flags;
  ivec3 destination;
  int last_axis;
  ivec3 tile;
  int second_buffer;
  ivec3 patch_size;
  int edges;
  ivec3 taps;
  int radial;
  ivec3 entries;
  int unused;
  vec4 border;
};

// The rest of gpu_flag. The bits from 20 on count the shares of a split footprint, less one.
const int pb_is_decoded = 64, pb_joins = 128, pb_takes_least = 1 << 18, pb_takes_greatest = 1 << 19;

shared vec4 pb_texels[PB_SHARED_TEXELS];

// Texels side by side, x first.
struct PbBox {
  ivec3 origin;
  ivec3 size;
};

int pb_volume(ivec3 size) { return size.x * size.y * size.z; }
ivec3 pb_place(int index, ivec3 size) { return ivec3(index % size.x, index / size.x % size.y, index / (size.x * size.y)); }
ivec3 pb_strides(ivec3 size) { return ivec3(1, size.x, size.x * size.y); }
int pb_index(ivec3 place, ivec3 size) { return place.x + size.x * (place.y + size.y * place.z); }

ivec3 pb_tiles(PbBlit blit) { return (blit.destination + blit.tile - 1) / blit.tile; }
int pb_shares(PbBlit blit) { return (blit.flags >> 20) + 1; }

// The sum of no texels: zero, or the infinity that a minimum or maximum passes over.
vec4 pb_empty_sum(int flags) {
  return vec4(uintBitsToFloat((flags & pb_takes_least) != 0 ? 0x7f800000u : ((flags & pb_takes_greatest) != 0 ? 0xff800000u : 0u)));
}

// A minimum or maximum passes over NaN, and over a texel of no weight.
vec4 pb_add(vec4 sum, float weight, vec4 texel, int flags) {
  if ((flags & (pb_takes_least | pb_takes_greatest)) == 0) return sum + weight * texel;
  float side = (flags & pb_takes_least) != 0 ? 1.0 : -1.0;
  return weight != 0.0 ? mix(sum, texel, lessThan(side * texel, side * sum)) : sum;
}

float pb_table_float(int index) { return uintBitsToFloat(pb_table(uint(index))); }

// An output has two words on each axis: its first source texel, and then where its weights are. For
// a radial filter, the second is instead its distance from that texel.
int pb_entry(PbBlit blit, int axis, int output_index) { return blit.entries[axis] + 2 * output_index; }
int pb_first(PbBlit blit, int axis, int output_index) { return int(pb_table(uint(pb_entry(blit, axis, output_index)))); }

// As edge_mode.
const int pb_repeat = 1, pb_mirror = 2, pb_mirror_once = 3, pb_border = 4, pb_renormalise = 5;
int pb_edge(PbBlit blit, int axis) { return blit.edges >> (4 * axis) & 15; }

// The texel that `at` stands for, or -1 for the border.
int pb_resolve(int at, int size, int edge) {
  if (at >= 0 && at < size) return at;
  int reflected = at < 0 ? -1 - at : at;
  if (edge == pb_repeat) return at < 0 ? size - 1 - reflected % size : at % size;
  if (edge == pb_mirror) return min(reflected % (2 * size), 2 * size - 1 - reflected % (2 * size));
  if (edge == pb_mirror_once) return min(reflected, size - 1);
  return edge == pb_border ? -1 : clamp(at, 0, size - 1);
}

void pb_load_patch(PbBlit blit, PbBox box) {
  for (int i = int(gl_LocalInvocationIndex); i < pb_volume(box.size); i += pb_threads) {
    ivec3 at = box.origin + pb_place(i, box.size);
    at = ivec3(pb_resolve(at.x, blit.source.x, pb_edge(blit, 0)), pb_resolve(at.y, blit.source.y, pb_edge(blit, 1)),
               pb_resolve(at.z, blit.source.z, pb_edge(blit, 2)));
    int decoding = (blit.flags & pb_is_decoded) != 0 ? 0 : blit.flags;
    vec4 texel = blit.border;
    if (all(greaterThanEqual(at, ivec3(0)))) texel = pb_decode(pb_load(at), decoding);
    pb_texels[i] = texel;
  }
}

// Of the taps that lie in `box` along `axis`, weighs every `parts`th from number `part`. Along the
// other axes, `place` is within the box. Along this one it is the output.
vec4 pb_sum_line(PbBlit blit, int axis, PbBox box, int buffer_start, ivec3 place, int part, int parts) {
  int first = pb_first(blit, axis, place[axis]) - box.origin[axis];
  int weights = int(pb_table(uint(pb_entry(blit, axis, place[axis]) + 1))) - first;
  place[axis] = 0;
  int start = buffer_start + pb_index(place, box.size);
  int stride = pb_strides(box.size)[axis];
  int end = min(first + blit.taps[axis], box.size[axis]);
  vec4 sum = pb_empty_sum(blit.flags);
  for (int i = max(first, 0) + part; i < end; i += parts) {
    sum = pb_add(sum, pb_table_float(weights + i), pb_texels[start + i * stride], blit.flags);
  }
  return sum;
}

// Filters `box` along `axis`, from one buffer of shared memory to the other.
void pb_filter_axis(PbBlit blit, int axis, PbBox tile, inout PbBox box) {
  PbBox filtered = box;
  filtered.origin[axis] = tile.origin[axis];
  filtered.size[axis] = tile.size[axis];
  int from = axis == 0 ? 0 : blit.second_buffer;
  for (int i = int(gl_LocalInvocationIndex); i < pb_volume(filtered.size); i += pb_threads) {
    ivec3 place = pb_place(i, filtered.size);
    place[axis] += tile.origin[axis];
    pb_texels[blit.second_buffer - from + i] = pb_sum_line(blit, axis, box, from, place, 0, 1);
  }
  box = filtered;
  barrier();
}

// `gap` is in units of the filter's reach. After its two scales, the table holds the count of its
// cells, whether they cover a plane, the weight on the rim, and the weights.
float pb_radial_weight(int table, vec2 gap) {
  int cells = int(pb_table(uint(table + 2)));
  bool planar = pb_table(uint(table + 3)) != 0;
  vec2 at = planar ? abs(gap) : vec2(length(gap), 0);
  if (max(at.x, at.y) > 1 - 5e-7) return max(at.x, at.y) < 1 + 5e-7 ? pb_table_float(table + 4) : 0;
  vec2 share = fract(at * cells);
  int corner = table + 5 + int(at.y * cells) * (cells + 1) + int(at.x * cells);
  float weight = mix(pb_table_float(corner), pb_table_float(corner + 1), share.x);
  corner += cells + 1;
  return planar ? mix(weight, mix(pb_table_float(corner), pb_table_float(corner + 1), share.x), share.y) : weight;
}

// Adds every `parts`th row of an output's footprint that lies in `box`.
void pb_sum_radially(PbBlit blit, PbBox box, ivec2 target, int part, int parts, inout vec4 sum, inout float total) {
  ivec2 first = ivec2(pb_first(blit, 0, target.x), pb_first(blit, 1, target.y));
  vec2 offset = vec2(pb_table_float(pb_entry(blit, 0, target.x) + 1), pb_table_float(pb_entry(blit, 1, target.y) + 1));
  vec2 scale = vec2(pb_table_float(blit.radial), pb_table_float(blit.radial + 1));
  ivec2 begin = max(first, box.origin.xy);
  ivec2 end = min(first + blit.taps.xy, box.origin.xy + box.size.xy);
  bvec2 stops = equal(ivec2(pb_edge(blit, 0), pb_edge(blit, 1)), ivec2(pb_renormalise));
  begin = mix(begin, max(begin, 0), stops);
  end = mix(end, min(end, blit.source.xy), stops);
  vec4 patch_sum = vec4(0);
  float patch_total = 0;
  for (int y = begin.y + part; y < end.y; y += parts) {
    for (int x = begin.x; x < end.x; ++x) {
      float weight = pb_radial_weight(blit.radial, (offset - vec2(ivec2(x, y) - first)) * scale);
      patch_sum += weight * pb_texels[(y - box.origin.y) * box.size.x + x - box.origin.x];
      patch_total += weight;
    }
  }
  sum += patch_sum;
  total += patch_total;
}

// One invocation's work. With fewer outputs than invocations, several take parts of each.
struct PbTask {
  ivec3 target;
  int part;
  int parts;
};

// For each invocation whose part is the first, the sum over all the parts of its output.
vec4 pb_join_parts(vec4 own, int outputs, int parts, int flags) {
  int thread = int(gl_LocalInvocationIndex);
  pb_texels[thread] = own;
  barrier();
  for (int part = 1; thread < outputs && part < parts; ++part) own = pb_add(own, 1.0, pb_texels[thread + part * outputs], flags);
  barrier();
  return own;
}

// A footprint that shared memory cannot hold goes a patch at a time, and the shares take the patches
// in turn. The last axis is summed in registers, so nothing else lasts from one patch to the next.
void pb_sum_patches(PbBlit blit, PbBox tile, PbTask task, int share, inout vec4 sum, inout float total) {
  ivec3 last = tile.origin + tile.size - 1;
  ivec3 begin = ivec3(pb_first(blit, 0, tile.origin.x), pb_first(blit, 1, tile.origin.y), pb_first(blit, 2, tile.origin.z));
  ivec3 end = ivec3(pb_first(blit, 0, last.x), pb_first(blit, 1, last.y), pb_first(blit, 2, last.z)) + blit.taps;
  ivec3 patches = (end - begin + blit.patch_size - 1) / blit.patch_size;
  for (int i = share; i < pb_volume(patches); i += pb_shares(blit)) {
    PbBox box;
    box.origin = begin + pb_place(i, patches) * blit.patch_size;
    box.size = min(blit.patch_size, end - box.origin);
    pb_load_patch(blit, box);
    barrier();
    if (blit.radial != 0) {
      if (task.part < task.parts) pb_sum_radially(blit, box, task.target.xy, task.part, task.parts, sum, total);
    } else {
      if (blit.last_axis > 0) pb_filter_axis(blit, 0, tile, box);
      if (blit.last_axis > 1) pb_filter_axis(blit, 1, tile, box);
      ivec3 place = task.target - tile.origin;
      place[blit.last_axis] = task.target[blit.last_axis];
      int buffer_start = blit.last_axis == 1 ? blit.second_buffer : 0;
      if (task.part < task.parts) {
        sum = pb_add(sum, 1.0, pb_sum_line(blit, blit.last_axis, box, buffer_start, place, task.part, task.parts), blit.flags);
      }
    }
    barrier();
  }
}

#ifdef PB_PARTIAL
// Each share has an image of sums. Those of a radial filter are followed by their total weights.
int pb_partial_index(PbBlit blit, ivec3 target, int share) { return share * pb_volume(blit.destination) + pb_index(target, blit.destination); }

void pb_sum_shares(PbBlit blit, PbTask task, inout vec4 sum, inout float total) {
  for (int share = task.part; task.part < task.parts && share < pb_shares(blit); share += task.parts) {
    sum = pb_add(sum, 1.0, PB_PARTIAL(pb_partial_index(blit, task.target, share)), blit.flags);
    if (blit.radial != 0) total += PB_PARTIAL(pb_partial_index(blit, task.target, pb_shares(blit) + share)).x;
  }
}

void pb_keep_share(PbBlit blit, ivec3 target, int share, vec4 sum, float total) {
  PB_PARTIAL(pb_partial_index(blit, target, share)) = sum;
  if (blit.radial != 0) PB_PARTIAL(pb_partial_index(blit, target, pb_shares(blit) + share)) = vec4(total);
}
#endif

// Makes tile number `group`. The result is in linear light, weighed by alpha if that is straight. It
// returns whether this invocation has an output, which none has until a split plan is joined.
//
// The numbers are parameters because WGSL must see that all invocations reach the same barriers.
bool pb_filter_group(PbBlit blit, int group, int share, out ivec3 target, out vec4 sum) {
  target = ivec3(0);
  sum = pb_empty_sum(blit.flags);
  if (group >= pb_volume(pb_tiles(blit))) return false;

  PbBox tile;
  tile.origin = pb_place(group, pb_tiles(blit)) * blit.tile;
  tile.size = min(blit.tile, blit.destination - tile.origin);
  int outputs = pb_volume(tile.size);
  int parts = pb_threads / outputs;
  target = tile.origin + pb_place(int(gl_LocalInvocationIndex) % outputs, tile.size);
  PbTask task = PbTask(target, int(gl_LocalInvocationIndex) / outputs, parts);
  float total = 0;
  bool joins = (blit.flags & pb_joins) != 0;
  if (!joins) pb_sum_patches(blit, tile, task, share, sum, total);
#ifdef PB_PARTIAL
  if (joins) pb_sum_shares(blit, task, sum, total);
#endif
  if (parts > 1) {
    sum = pb_join_parts(sum, outputs, parts, blit.flags);
    if (blit.radial != 0) total = pb_join_parts(vec4(total), outputs, parts, 0).x;
  }
#ifdef PB_PARTIAL
  if (!joins && pb_shares(blit) > 1) {
    if (task.part == 0) pb_keep_share(blit, target, share, sum, total);
    return false;
  }
#endif
  if (blit.radial != 0 && total != 0) sum /= total;
  return task.part == 0;
}

int pb_own_group() { return int(gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x); }

bool pb_filter_tile(PbBlit blit, out ivec3 target, out vec4 sum) {
  return pb_filter_group(blit, pb_own_group(), int(gl_WorkGroupID.z), target, sum);
}

void pb_finish(PbBlit blit, ivec3 target, vec4 texel) {
  pb_round_and_store(target, pb_unweigh(texel, blit.flags), blit.flags, true);
}

void pb_blit(PbBlit blit) {
  ivec3 target;
  vec4 texel;
  if (pb_filter_tile(blit, target, texel)) pb_finish(blit, target, texel);
}
