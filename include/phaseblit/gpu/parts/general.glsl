// The general path: any filter, footprint and count of dimensions, with every choice made at run time.
// It loads a patch of the source into shared memory, and filters it an axis at a time.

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
// The flags count them from bit 20 on, less one.
int pb_shares(PbBlit blit) { return (blit.flags >> 20) + 1; }

void pb_load_patch(PbBlit blit, PbBox box, int pass) {
  for (int i = int(gl_LocalInvocationIndex); i < pb_volume(box.size); i += pb_threads) {
    pb_texels[i] = pb_for_pass(pb_fetch_anywhere(blit, box.origin + pb_place(i, box.size)), pass);
  }
}

// Of the taps that lie in `box` along `axis`, weighs every `parts`th from number `part`. Along the
// other axes, `place` is within the box. Along this one it is the output.
vec4 pb_sum_line(PbBlit blit, int axis, PbBox box, int buffer_start, ivec3 place, int part, int parts) {
  int first = pb_first(blit, axis, pb_along(place, axis)) - pb_along(box.origin, axis);
  int weights = pb_second(blit, axis, pb_along(place, axis)) - first;
  int start = buffer_start + pb_index(pb_replaced(place, axis, 0), box.size);
  int stride = pb_along(pb_strides(box.size), axis);
  int end = min(first + pb_along(blit.taps, axis), pb_along(box.size, axis));
  vec4 sum = pb_empty_sum(blit.flags);
  for (int i = max(first, 0) + part; i < end; i += parts) {
    sum = pb_add(sum, pb_table_float(weights + i), pb_texels[start + i * stride], blit.flags);
  }
  return sum;
}

// Filters `box` along `axis`, from one buffer of shared memory to the other.
void pb_filter_axis(PbBlit blit, int axis, PbBox tile, inout PbBox box) {
  PbBox filtered = PbBox(pb_replaced(box.origin, axis, pb_along(tile.origin, axis)), pb_replaced(box.size, axis, pb_along(tile.size, axis)));
  int from = axis == 0 ? 0 : blit.second_buffer;
  for (int i = int(gl_LocalInvocationIndex); i < pb_volume(filtered.size); i += pb_threads) {
    ivec3 place = pb_place(i, filtered.size) + pb_replaced(ivec3(0), axis, pb_along(tile.origin, axis));
    pb_texels[blit.second_buffer - from + i] = pb_sum_line(blit, axis, box, from, place, 0, 1);
  }
  box = filtered;
  barrier();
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
void pb_sum_patches(PbBlit blit, PbBox tile, PbTask task, int share, int pass, inout vec4 sum, inout float total) {
  ivec3 begin = pb_firsts(blit, tile.origin);
  ivec3 end = pb_firsts(blit, tile.origin + tile.size - 1) + blit.taps;
  ivec3 patches = (end - begin + blit.patch_size - 1) / blit.patch_size;
  for (int i = share; i < pb_volume(patches); i += pb_shares(blit)) {
    PbBox box;
    box.origin = begin + pb_place(i, patches) * blit.patch_size;
    box.size = min(blit.patch_size, end - box.origin);
    pb_load_patch(blit, box, pass);
    barrier();
    if (blit.radial != 0) {
      if (task.part < task.parts) pb_sum_radially(blit, box, task.target.xy, task.part, task.parts, sum, total);
    } else {
      if (blit.last_axis > 0) pb_filter_axis(blit, 0, tile, box);
      if (blit.last_axis > 1) pb_filter_axis(blit, 1, tile, box);
      ivec3 place = task.target - pb_replaced(tile.origin, blit.last_axis, 0);
      int buffer_start = blit.last_axis == 1 ? blit.second_buffer : 0;
      if (task.part < task.parts) {
        sum = pb_add(sum, 1.0, pb_sum_line(blit, blit.last_axis, box, buffer_start, place, task.part, task.parts), blit.flags);
      }
    }
    barrier();
  }
}

#ifdef PB_PARTIAL
// Each share of each sum is an image. A radial filter's total weights are sum number 1.
int pb_partial_index(PbBlit blit, ivec3 target, int number, int share) {
  return (number * pb_shares(blit) + share) * pb_volume(blit.destination) + pb_index(target, blit.destination);
}

void pb_sum_shares(PbBlit blit, PbTask task, int number, inout vec4 sum, inout float total) {
  for (int share = task.part; task.part < task.parts && share < pb_shares(blit); share += task.parts) {
    sum = pb_add(sum, 1.0, PB_PARTIAL(pb_partial_index(blit, task.target, number, share)), blit.flags);
    if (blit.radial != 0) total += PB_PARTIAL(pb_partial_index(blit, task.target, 1, share)).x;
  }
}

void pb_keep_share(PbBlit blit, ivec3 target, int number, int share, vec4 sum, float total) {
  PB_PARTIAL(pb_partial_index(blit, target, number, share)) = sum;
  if (blit.radial != 0) PB_PARTIAL(pb_partial_index(blit, target, 1, share)) = vec4(total);
}
#endif

// One pass over a tile, whose partial sums have this `number`. Only the first part of each output gets its result.
vec4 pb_sum_tile(PbBlit blit, PbBox tile, PbTask task, int share, int pass, int number) {
  vec4 sum = pb_empty_sum(blit.flags);
  float total = 0;
  bool joins = (blit.flags & pb_joins) != 0;
  if (!joins) pb_sum_patches(blit, tile, task, share, pass, sum, total);
#ifdef PB_PARTIAL
  if (joins) pb_sum_shares(blit, task, number, sum, total);
#endif
  int outputs = pb_volume(tile.size);
  int parts = pb_threads / outputs;
  if (parts > 1) {
    sum = pb_join_parts(sum, outputs, parts, blit.flags);
    if (blit.radial != 0) total = pb_join_parts(vec4(total), outputs, parts, 0).x;
  }
#ifdef PB_PARTIAL
  if (!joins && pb_shares(blit) > 1 && task.part == 0) pb_keep_share(blit, task.target, number, share, sum, total);
#endif
  return blit.radial != 0 && total != 0 ? sum / total : sum;
}

// Makes tile number `group`. The result is in linear light, weighed by alpha if that is straight. It
// returns whether this invocation has an output, which none has until a split plan is joined.
//
// The numbers are parameters because WGSL must see that all invocations reach the same barriers.
bool pb_filter_group(PbBlit blit, int group, int share, out ivec3 target, out vec4 sum) {
  target = ivec3(0);
  sum = vec4(0);
  if (group >= pb_volume(pb_tiles(blit))) return false;

  PbBox tile;
  tile.origin = pb_place(group, pb_tiles(blit)) * blit.tile;
  tile.size = min(blit.tile, blit.destination - tile.origin);
  int outputs = pb_volume(tile.size);
  target = tile.origin + pb_place(int(gl_LocalInvocationIndex) % outputs, tile.size);
  PbTask task = PbTask(target, int(gl_LocalInvocationIndex) / outputs, pb_threads / outputs);
  bool has_passes = (blit.mending & pb_mends_in_passes) != 0;
  int number = 0;
  vec4 earlier = vec4(0);
  for (int pass = 0; pass <= (has_passes ? pb_presence_pass : 0); ++pass) {
    if (!pb_has_pass(blit, pass)) continue;
    vec4 made = pb_sum_tile(pb_blit_of_pass(blit, pass), tile, task, share, pass, number);
    number += pass == 0 && blit.radial != 0 ? 2 : 1;
    if (pass == 0) sum = made;
    if (pass == pb_greatest_pass && pb_may_have_fringe(sum)) sum = pb_held_within(sum, earlier.rgb, made.rgb);
    if (pass == pb_presence_pass && !pb_is_wholly_finite(sum)) sum = pb_filled(sum, earlier, made.x);
    earlier = made;
  }
  if (task.part != 0 || (pb_shares(blit) > 1 && (blit.flags & pb_joins) == 0)) return false;
  if (!has_passes) sum = pb_mended(blit, target, sum);
  return true;
}
