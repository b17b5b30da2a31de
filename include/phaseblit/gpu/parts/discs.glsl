// A radial filter. The workgroup decodes its tile's source into shared memory, a band of rows at a
// time, and each invocation sums one output's disc from there.

const int pb_discs_across = 16, pb_discs_down = 8;

void pb_load_band(PbBlit blit, ivec3 corner, ivec2 size, ivec2 place) {
  for (int y = place.y; y < size.y; y += pb_discs_down) {
    for (int x = place.x; x < size.x; x += pb_discs_across) pb_texels[y * size.x + x] = pb_fetch_anywhere(blit, corner + ivec3(x, y, 0));
  }
}

// Where the phases are few, the table has every weight, already divided by the total.
vec4 pb_sum_row_by_phase(int start, int quad) {
  vec4 sum = vec4(0), four = vec4(0);
  PB_UNROLL for (int tap = 0; tap < pb_taps; ++tap) {
    four = tap % 4 == 0 ? uintBitsToFloat(pb_table_quad(quad + tap / 4)) : four.yzww;
    sum += four.x * pb_texels[start + tap];
  }
  return sum;
}

// `first` is the row's first texel, and `gap` is how far the output is from that.
void pb_sum_row_by_distance(PbBlit blit, int start, ivec2 first, vec2 gap, inout vec4 sum, inout float total) {
  if (pb_edge(blit, 1) == pb_renormalise && uint(first.y) >= uint(blit.source.y)) return;
  vec2 scale = vec2(pb_table_float(blit.radial), pb_table_float(blit.radial + 1));
  PB_UNROLL for (int tap = 0; tap < pb_taps; ++tap) {
    bool is_lost = pb_edge(blit, 0) == pb_renormalise && uint(first.x + tap) >= uint(blit.source.x);
    float weight = is_lost ? 0.0 : pb_radial_weight(blit.radial, (gap - vec2(tap, 0)) * scale);
    sum += weight * pb_texels[start + tap];
    total += weight;
  }
}

// The patch's size is its width, all its rows, and those of one band.
void pb_make_discs(PbBlit blit, ivec3 workgroup) {
  ivec2 place = ivec2(gl_LocalInvocationIndex % uint(pb_discs_across), gl_LocalInvocationIndex / uint(pb_discs_across));
  ivec2 corner = workgroup.xy * ivec2(pb_discs_across, pb_discs_down);
  ivec2 target = min(corner + place, blit.destination.xy - 1);
  ivec2 origin = ivec2(pb_first(blit, 0, corner.x), pb_first(blit, 1, corner.y));
  ivec2 first = ivec2(pb_first(blit, 0, target.x), pb_first(blit, 1, target.y));
  ivec2 second = ivec2(pb_second(blit, 0, target.x), pb_second(blit, 1, target.y));
  vec4 sum = vec4(0);
  float total = 0;
  for (int band = 0; band < blit.patch_size.y; band += blit.patch_size.z) {
    int top = origin.y + band, rows = min(blit.patch_size.z, blit.patch_size.y - band);
    if (band != 0) barrier();
    pb_load_band(blit, ivec3(origin.x, top, workgroup.z), ivec2(blit.patch_size.x, rows), place);
    barrier();
    for (int y = max(first.y, top); y < min(first.y + blit.taps.y, top + rows); ++y) {
      int start = (y - top) * blit.patch_size.x + first.x - origin.x;
      if (pb_has_phases != 0) {
        sum += pb_sum_row_by_phase(start, second.x + second.y + (y - first.y) * ((pb_taps + 3) / 4));
      } else {
        pb_sum_row_by_distance(blit, start, ivec2(first.x, y), intBitsToFloat(second) - vec2(0, y - first.y), sum, total);
      }
    }
  }
  if (total != 0) sum /= total;
  if (all(equal(target, corner + place))) PB_EMIT(blit, ivec3(target, workgroup.z), pb_mended(blit, ivec3(target, workgroup.z), sum));
}
