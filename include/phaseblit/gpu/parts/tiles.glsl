// A separable filter in two dimensions. Each invocation walks down one column of the source, with
// eight rows of outputs in registers. The workgroup then filters those rows across, from shared memory.

// The pitch is odd, so that the eight rows start in different banks.
const int pb_tile_rows = 8, pb_pitch = 127;

// For each source row of its walk, a row of tiles has the eight weights of its outputs.
int pb_down_quad(int tile_row) { return pb_table_int(pb_down_word) + 2 * pb_walk * pb_laps * tile_row; }

// A weight of zero spreads NaN or infinity to all eight rows. This slower walk passes over those weights.
void pb_walk_again_if_spoiled(PbBlit blit, ivec3 top, int quad) {
  if ((blit.flags & pb_reads_floats) == 0 || pb_is_ranked(blit) || pb_is_wholly_finite(pb_texels[gl_LocalInvocationIndex])) return;
  for (int row = 0; row < pb_tile_rows; ++row) {
    vec4 sum = vec4(0);
    for (int i = 0; i < pb_walk * pb_laps; ++i) {
      float weight = pb_table_float(4 * quad + pb_tile_rows * i + row);
      if (weight != 0) sum += weight * pb_fetch_anywhere(blit, top + ivec3(0, i, 0));
    }
    pb_texels[row * pb_pitch + int(gl_LocalInvocationIndex)] = sum;
  }
}

// `top.x` is inside the source. A constant `touches_edge` leaves all work on edges out of one copy.
void pb_walk_down(PbBlit blit, ivec3 top, int quad, bool touches_edge) {
  int weights[24] = PB_WEIGHTS;
  int flags = blit.flags, height = blit.source.y, edge = pb_edge(blit, 1);
  int cursor = touches_edge ? pb_cursor_at(top.y, height, edge) : top.y;
  vec4 sums[pb_tile_rows];
  PB_UNROLL for (int row = 0; row < pb_tile_rows; ++row) sums[row] = pb_empty_sum(flags);
  int lap = 0;
  do {
    PB_UNROLL for (int i = 0; i < pb_walk; ++i) {
      vec4 texel = pb_fetch(blit, ivec3(top.x, touches_edge ? pb_texel_under(cursor, height, edge) : cursor, top.z));
      texel = pb_or_border(blit, texel, touches_edge && pb_is_on_border(cursor, height, edge));
      cursor = touches_edge ? pb_cursor_after(cursor, height, edge) : cursor + 1;
      if (pb_ratio != 0) {
        PB_UNROLL for (int row = 0; row < pb_tile_rows; ++row) {
          int tap = i - row * pb_ratio;
          float weight = intBitsToFloat(weights[clamp(tap, 0, 23)]);
          if (tap >= 0 && tap < pb_taps && weight != 0) sums[row] = pb_add(sums[row], weight, texel, flags);
        }
      } else {
        PB_UNROLL for (int row = 0; row < pb_tile_rows; row += 4) {
          vec4 four = uintBitsToFloat(pb_table_quad(quad + 2 * (lap * pb_walk + i) + row / 4));
          sums[row] = pb_add(sums[row], four.x, texel, flags);
          sums[row + 1] = pb_add(sums[row + 1], four.y, texel, flags);
          sums[row + 2] = pb_add(sums[row + 2], four.z, texel, flags);
          sums[row + 3] = pb_add(sums[row + 3], four.w, texel, flags);
        }
      }
    }
  } while (pb_laps != 1 && ++lap < pb_laps); // Mesa would keep a loop of one long turn.
  PB_UNROLL for (int row = 0; row < pb_tile_rows; ++row) pb_texels[row * pb_pitch + int(gl_LocalInvocationIndex)] = sums[row];
}

void pb_filter_column(PbBlit blit, ivec3 top, int tile_row) {
  int thread = int(gl_LocalInvocationIndex), edge = pb_edge(blit, 0);
  if (pb_is_on_border(top.x, blit.source.x, edge)) {
    for (int row = 0; row < pb_tile_rows; ++row) pb_texels[row * pb_pitch + thread] = pb_to_rank(blit, blit.border);
    return;
  }
  top.x = pb_resolve(top.x, blit.source.x, edge);
  int quad = pb_down_quad(tile_row);
  if (top.y >= 0 && top.y + pb_walk * pb_laps <= blit.source.y) {
    pb_walk_down(blit, top, quad, false);
  } else {
    pb_walk_down(blit, top, quad, true);
  }
  if (pb_ratio == 0) pb_walk_again_if_spoiled(blit, top, quad);
}

// Makes `pb_rows_each` outputs from `target` down, which share their weights. Their record has a
// source column, which counts from `start` in shared memory, and then those weights. At a whole
// ratio there is no record, and `start` is the first tap.
void pb_filter_across(PbBlit blit, ivec3 target, int start, int record) {
  int weights[24] = PB_WEIGHTS;
  vec4 sums[4];
  PB_UNROLL for (int row = 0; row < pb_rows_each; ++row) sums[row] = pb_empty_sum(blit.flags);
  uvec4 quad = pb_ratio != 0 ? uvec4(0) : pb_table_quad(record);
  start += int(quad.x);
  PB_UNROLL for (int tap = 0; tap < pb_taps; ++tap) {
    if (pb_ratio == 0) quad = tap % 4 == 3 ? pb_table_quad(record + tap / 4 + 1) : quad.yzww;
    float weight = pb_ratio != 0 ? intBitsToFloat(weights[min(tap, 23)]) : uintBitsToFloat(quad.x);
    if (pb_ratio == 0 || weight != 0) {
      PB_UNROLL for (int row = 0; row < pb_rows_each; ++row) sums[row] = pb_add(sums[row], weight, pb_texels[start + row * pb_pitch + tap], blit.flags);
    }
  }
  PB_UNROLL for (int row = 0; row < pb_rows_each; ++row) {
    ivec3 each = target + ivec3(0, row, 0);
    if (each.y < blit.destination.y) PB_EMIT(blit, each, pb_mended(blit, each, sums[row]));
  }
}

void pb_make_tile(PbBlit blit, ivec3 workgroup) {
  int thread = int(gl_LocalInvocationIndex);
  ivec2 corner = workgroup.xy * ivec2(blit.tile.x, pb_tile_rows);
  ivec2 first = ivec2(pb_first(blit, 0, corner.x), pb_first(blit, 1, corner.y));
  int records = pb_table_int(pb_across_word);
  if (thread < blit.patch_size.x) pb_filter_column(blit, ivec3(first.x + thread, first.y, workgroup.z), workgroup.y);
  barrier();

  // So many invocations lie one below another in each column.
  uint stacked = pb_rows_each == 1 ? 8u : 2u;
  int row = int(gl_LocalInvocationIndex % stacked) * pb_rows_each;
  int right = corner.y + row < blit.destination.y ? min(corner.x + blit.tile.x, blit.destination.x) : 0;
  for (int x = corner.x + int(gl_LocalInvocationIndex / stacked); x < right; x += pb_threads / int(stacked)) {
    int start = row * pb_pitch + (pb_ratio != 0 ? pb_ratio * (x - corner.x) : -first.x);
    pb_filter_across(blit, ivec3(x, corner.y + row, workgroup.z), start, records + x * (pb_taps / 4 + 1));
  }
}
