// A radial filter. The workgroup decodes its tile's source into shared memory, a band of rows at a
// time. Each invocation makes four outputs, one below another, so it reads each texel once for them all.

const int pb_disc_rows = 4, pb_most_taps_at_once = 16;

// Exact for an index below 4096, and quicker than dividing integers.
ivec2 pb_place_in_rows(int index, int width) {
  int row = int((float(index) + 0.5) / float(width));
  return ivec2(index - row * width, row);
}

// Four texels are in flight at a time. Nothing is done about edges in a band that touches none.
void pb_load_band(PbBlit blit, ivec3 corner, ivec2 size) {
  ivec2 edge = ivec2(pb_edge(blit, 0), pb_edge(blit, 1));
  bool is_inside = all(greaterThanEqual(corner.xy, ivec2(0))) && all(lessThanEqual(corner.xy + size, blit.source.xy));
  int count = size.x * size.y;
  for (int index = int(gl_LocalInvocationIndex); index < count; index += 4 * pb_threads) {
    ivec2 wanted[4];
    ivec2 places[4];
    PB_UNROLL for (int i = 0; i < 4; ++i) places[i] = wanted[i] = corner.xy + pb_place_in_rows(min(index + i * pb_threads, count - 1), size.x);
    if (!is_inside) {
      PB_UNROLL for (int i = 0; i < 4; ++i) places[i] = ivec2(pb_resolve(wanted[i].x, blit.source.x, edge.x), pb_resolve(wanted[i].y, blit.source.y, edge.y));
    }
    vec4 texels[4];
    PB_UNROLL for (int i = 0; i < 4; ++i) texels[i] = pb_fetch(blit, ivec3(places[i], corner.z));
    PB_UNROLL for (int i = 0; i < 4; ++i) {
      bool is_border = pb_is_on_border(wanted[i].x, blit.source.x, edge.x) || pb_is_on_border(wanted[i].y, blit.source.y, edge.y);
      if (index + i * pb_threads < count) pb_texels[index + i * pb_threads] = pb_or_border(blit, texels[i], is_border);
    }
  }
}

// `gap` is in units of the filter's reach. A smooth kernel is a polynomial in its square, whose
// coefficients are constants. It is zero on the rim.
float pb_disc_weight(PbBlit blit, vec2 gap) {
  if (pb_terms == 0) return pb_radial_weight(blit.radial, gap);
  float t = min((2 * gap.x * gap.x - 1) + 2 * gap.y * gap.y, 1.0), weight = intBitsToFloat(pb_weights[0]);
  PB_UNROLL for (int term = 1; term < pb_terms; ++term) weight = weight * t + intBitsToFloat(pb_weights[min(term, 23)]);
  return weight;
}

// Where the phases are few, the table has every weight, already divided by the total. The quads of
// the phases along x lie side by side, since neighbouring invocations read them.
vec4 pb_add_by_phase(vec4 sum, vec4 texels[pb_most_taps_at_once], int quad, int phases) {
  vec4 four = vec4(0);
  PB_UNROLL for (int tap = 0; tap < pb_span_across; ++tap) {
    four = tap % 4 == 0 ? uintBitsToFloat(pb_table_quad(quad + tap / 4 * phases)) : four.yzww;
    sum += four.x * texels[tap];
  }
  return sum;
}

// `first` is the place of the first texel, and `gap` is how far the output is from that.
void pb_add_by_distance(PbBlit blit, vec4 texels[pb_most_taps_at_once], ivec2 first, vec2 gap, vec2 scale, inout vec4 sum, inout float total) {
  if (pb_edge(blit, 1) == pb_renormalise && uint(first.y) >= uint(blit.source.y)) return;
  PB_UNROLL for (int tap = 0; tap < pb_span_across; ++tap) {
    bool is_lost = pb_edge(blit, 0) == pb_renormalise && uint(first.x + tap) >= uint(blit.source.x);
    float weight = is_lost ? 0.0 : pb_disc_weight(blit, (gap - vec2(tap, 0)) * scale);
    sum += weight * texels[tap];
    total += weight;
  }
}

// The patch's size is its width, all its rows, and those of one band. A row of taps is `pb_laps`
// times `pb_span_across` long.
void pb_make_discs(PbBlit blit, ivec3 workgroup) {
  pb_list_weights();
  ivec3 corner = workgroup * ivec3(pb_threads, pb_disc_rows, 1);
  int x = corner.x + int(gl_LocalInvocationIndex);
  ivec2 origin = ivec2(pb_first(blit, 0, corner.x), pb_first(blit, 1, corner.y));
  int left = pb_first(blit, 0, min(x, blit.destination.x - 1)), second_x = pb_second(blit, 0, min(x, blit.destination.x - 1));
  int phases = pb_table_int(pb_across_word), quads_each = (pb_span_across + 3) / 4 * phases;
  vec2 scale = vec2(pb_table_float(blit.radial), pb_table_float(blit.radial + 1));
  int tops[pb_disc_rows];
  int seconds[pb_disc_rows];
  vec4 sums[pb_disc_rows];
  float totals[pb_disc_rows];
  PB_UNROLL for (int i = 0; i < pb_disc_rows; ++i) {
    tops[i] = pb_first(blit, 1, min(corner.y + i, blit.destination.y - 1));
    seconds[i] = pb_second(blit, 1, min(corner.y + i, blit.destination.y - 1));
    sums[i] = vec4(0);
    totals[i] = 0;
  }
  for (int band = 0; band < blit.patch_size.y; band += blit.patch_size.z) {
    int rows = min(blit.patch_size.z, blit.patch_size.y - band);
    if (band != 0) barrier();
    pb_load_band(blit, ivec3(origin.x, origin.y + band, corner.z), ivec2(blit.patch_size.x, rows));
    barrier();
    for (int turn = 0; x < blit.destination.x && turn < rows * pb_laps; ++turn) {
      int row = int(uint(turn) / uint(pb_laps)), lap = turn - row * pb_laps;
      ivec2 first = ivec2(left + lap * pb_span_across, origin.y + band + row);
      vec4 texels[pb_most_taps_at_once];
      PB_UNROLL for (int tap = 0; tap < pb_most_taps_at_once; ++tap) {
        texels[tap] = tap < pb_span_across ? pb_texels[row * blit.patch_size.x + first.x - origin.x + tap] : vec4(0);
      }
      PB_UNROLL for (int i = 0; i < pb_disc_rows; ++i) {
        int below = first.y - tops[i];
        if (uint(below) >= uint(blit.taps.y)) continue;
        if (pb_has_phases != 0) {
          sums[i] = pb_add_by_phase(sums[i], texels, second_x + seconds[i] + (below * pb_laps + lap) * quads_each, phases);
        } else {
          pb_add_by_distance(blit, texels, first, intBitsToFloat(ivec2(second_x, seconds[i])) - vec2(first.x - left, below), scale, sums[i], totals[i]);
        }
      }
    }
  }
  // The outputs take turns at the front, so that what stores them is compiled once, and needs no index.
  for (ivec3 target = ivec3(x, corner.yz); x < blit.destination.x && target.y < min(corner.y + pb_disc_rows, blit.destination.y); ++target.y) {
    PB_EMIT(blit, target, pb_mended(blit, target, totals[0] != 0 ? sums[0] / totals[0] : sums[0]));
    PB_UNROLL for (int i = 1; i < pb_disc_rows; ++i) {
      sums[i - 1] = sums[i];
      totals[i - 1] = totals[i];
    }
  }
}
