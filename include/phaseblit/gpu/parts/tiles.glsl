// A separable filter in two dimensions. Each invocation filters one column of the source down, into
// eight rows. Those go through shared memory, where each invocation filters a short run of outputs across.

// The rows go four at a time, since the less shared memory a workgroup has, the more of them run at once.
// The pitch is odd, so that the rows start in different banks.
const int pb_shared_rows = 4, pb_pitch = 127;

// An invocation's outputs: a run in the upper half of the tile, and one in the lower.
struct PbRuns {
  vec4 upper[pb_longest_run];
  vec4 lower[pb_longest_run];
};

// Where a workgroup's or an invocation's walk begins in the source, and its record in the table. A
// record has that place, and then the weights. If the filter defringes, one for the footprints follows it.
struct PbStart {
  int first;
  int record;
};

int pb_quads_down() { return 1 + 2 * pb_laps * pb_span_down; }
int pb_quads_across() { return 1 + pb_run * pb_span_across / 4; }
int pb_records_each() { return (pb_fixed_mending & pb_defringes) != 0 ? 2 : 1; }

// At a whole ratio there are no records. The patch's size then also gives the first tap of each axis.
PbStart pb_start_down(PbBlit blit, int tile_row) {
  if (pb_ratio != 0) return PbStart(blit.patch_size.z + pb_ratio * pb_tile_rows * tile_row, 0);
  int record = pb_table_int(pb_down_word) + tile_row * pb_records_each() * pb_quads_down();
  return PbStart(pb_table_int(4 * record), record);
}

PbStart pb_start_across(PbBlit blit, int x) {
  if (pb_ratio != 0) return PbStart(blit.patch_size.y + pb_ratio * x, 0);
  int record = pb_table_int(pb_across_word) + int(uint(x) / uint(pb_run)) * pb_records_each() * pb_quads_across();
  return PbStart(pb_table_int(4 * record), record);
}

// One invocation's part of a tile.
struct PbTile {
  // The first source texel of the whole tile, and the record of its rows.
  ivec3 top;
  int record;
  // The first output of the upper run, the column of shared memory where its walk starts, and its record.
  ivec3 target;
  PbStart across;
  bool has_column;
  bool has_runs;
};

// Every invocation must call it, since it has barriers.
PbRuns pb_filter_runs(PbBlit blit, PbTile tile, bool finds_bounds, float side) {
  int thread = int(gl_LocalInvocationIndex);
  PbWalk down = PbWalk(finds_bounds, side, tile.record + 1 + (finds_bounds ? pb_quads_down() : 0), 0, uvec4(0));
  PbWalk across = PbWalk(finds_bounds, side, tile.across.record + (finds_bounds ? pb_quads_across() : 0), 0, uvec4(0));
  vec4 column[pb_tile_rows];
  PB_UNROLL for (int row = 0; row < pb_tile_rows; ++row) column[row] = pb_empty_sum(pb_flags_of(blit, down));
  if (tile.has_column) pb_walk_down(blit, down, tile.top + ivec3(thread, 0, 0), column);
  PbRuns runs;
  PB_UNROLL for (int i = 0; i < pb_longest_run; ++i) runs.upper[i] = runs.lower[i] = vec4(0);
  for (int part = 0; part < 2; ++part) {
    if (finds_bounds || part != 0) barrier();
    PB_UNROLL for (int row = 0; row < pb_shared_rows; ++row) {
      if (tile.has_column) pb_texels[row * pb_pitch + thread] = column[row];
      column[row] = column[row + pb_shared_rows];
    }
    barrier();
    runs.upper = runs.lower;
    if (tile.has_runs) pb_walk_across(blit, across, (thread & (pb_shared_rows - 1)) * pb_pitch + tile.across.first, runs.lower);
  }
  return runs;
}

// A bit for each four of the tile's columns that lie under an output which may have a fringe. The
// translators know no atomics, so HLSL and WGSL have their own forms of these.
#ifndef PB_IS_TRANSLATED
shared uint pb_marked;
void pb_clear_marks() { pb_marked = 0u; }
void pb_mark(uint bits) { atomicOr(pb_marked, bits); }
uint pb_marks() { return pb_marked; }
#endif

// `least` is the least of `side` times each visible colour under the output.
vec4 pb_held_to(PbBlit blit, vec4 texel, vec3 least, float side) {
  vec3 bound = pb_compares_stored(blit) ? pb_decode(vec4(side * least, 1), blit.flags & ~pb_weighs).rgb : side * least;
  bool is_held = pb_may_have_fringe(texel) && least.r < pb_no_rank;
  return is_held ? vec4(side * max(side * texel.rgb / texel.a, side * bound), 1) * texel.a : texel;
}

// Finds the range of visible colour under each output by filtering the tile twice more, for its least
// and for its greatest. Opaque and clear parts of it are left out.
void pb_defringe_runs(PbBlit blit, PbTile tile, inout PbRuns runs) {
  bool may_have_fringe = false;
  PB_UNROLL for (int i = 0; i < pb_run; ++i) may_have_fringe = may_have_fringe || pb_may_have_fringe(runs.upper[i]) || pb_may_have_fringe(runs.lower[i]);
  tile.has_runs = tile.has_runs && may_have_fringe;
  if (tile.has_runs) pb_mark((2u << uint((tile.across.first + pb_steps_across() - 1) / 4)) - (1u << uint(tile.across.first / 4)));
  barrier();
  uint marks = pb_marks();
  // HLSL and WGSL allow no barrier after a branch on shared memory.
#ifndef PB_IS_TRANSLATED
  if (marks == 0u) return;
#endif
  tile.has_column = tile.has_column && (marks >> (gl_LocalInvocationIndex / 4u) & 1u) != 0u;
  for (int turn = 0; turn < 2; ++turn) {
    float side = turn == 0 ? 1.0 : -1.0;
    PbRuns least = pb_filter_runs(blit, tile, true, side);
    if (tile.has_runs) {
      PB_UNROLL for (int i = 0; i < pb_run; ++i) {
        runs.upper[i] = pb_held_to(blit, runs.upper[i], least.upper[i].rgb, side);
        runs.lower[i] = pb_held_to(blit, runs.lower[i], least.lower[i].rgb, side);
      }
    }
  }
}

// The outputs take turns at the front, so that this rare work is compiled once, and needs no index.
void pb_fill_holes_in_run(PbBlit blit, ivec3 target, inout vec4 sums[pb_longest_run]) {
  bool is_finite = true;
  PB_UNROLL for (int i = 0; i < pb_run; ++i) is_finite = is_finite && pb_is_wholly_finite(sums[i]);
  for (int turn = 0; !is_finite && turn < pb_run; ++turn) {
    vec4 front = sums[0];
    ivec3 each = target + ivec3(turn, 0, 0);
    if (each.x < blit.destination.x && !pb_is_wholly_finite(front)) front = pb_filled_from(pb_by_filter_at(blit, pb_lobe_words), each, front);
    PB_UNROLL for (int i = 0; i < pb_run; ++i) sums[i] = i + 1 < pb_run ? sums[min(i + 1, pb_longest_run - 1)] : front;
  }
}

void pb_finish_run(PbBlit blit, ivec3 target, vec4 sums[pb_longest_run]) {
  if ((pb_fixed_mending & pb_fills_holes) != 0) pb_fill_holes_in_run(blit, target, sums);
  PB_UNROLL for (int i = 0; i < pb_run; ++i) {
    if (target.x + i < blit.destination.x) PB_EMIT(blit, target + ivec3(i, 0, 0), pb_is_ranked(blit) ? pb_from_rank(sums[i]) : sums[i]);
  }
}

// The patch's width is the count of columns that a tile reads.
void pb_make_tile(PbBlit blit, ivec3 workgroup) {
  pb_list_weights();
  uint thread = gl_LocalInvocationIndex;
  ivec3 corner = workgroup * ivec3(blit.tile.x, pb_tile_rows, 1);
  ivec3 target = corner + ivec3(thread / uint(pb_shared_rows) * uint(pb_run), thread % uint(pb_shared_rows), 0);
  bool has_runs = target.x < min(corner.x + blit.tile.x, blit.destination.x);
  PbStart down = pb_start_down(blit, workgroup.y), across = pb_start_across(blit, has_runs ? target.x : corner.x);
  ivec3 top = ivec3(pb_start_across(blit, corner.x).first, down.first, corner.z);
  across.first -= top.x;
  PbTile tile = PbTile(top, down.record, target, across, int(thread) < blit.patch_size.x, has_runs);
  if ((pb_fixed_mending & pb_defringes) != 0 && thread == 0u) pb_clear_marks();
  PbRuns runs = pb_filter_runs(blit, tile, false, 1.0);
  if ((pb_fixed_mending & pb_defringes) != 0) pb_defringe_runs(blit, tile, runs);
  for (; has_runs && target.y < min(corner.y + pb_tile_rows, blit.destination.y); target.y += pb_shared_rows) {
    pb_finish_run(blit, target, runs.upper);
    runs.upper = runs.lower;
  }
}
