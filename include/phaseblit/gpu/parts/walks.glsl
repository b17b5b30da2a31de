// The two passes of a tile. Each walks along a line of texels, and adds each texel to several outputs
// that stay in registers. An output takes only a band of the walk: see detail/gpu/band.hpp.

const int pb_tile_rows = 8, pb_longest_run = 4;

// A compiler asks for all the texels that it can at once, and their registers leave room for fewer
// workgroups. So a walk down goes in `pb_batches`, each of at most this many texels.
const int pb_largest_batch = 13;

int pb_band_start(int output_number, int eighths) { return output_number * eighths / 8; }
int pb_steps_down() { return pb_band_start(pb_tile_rows - 1, pb_step_down) + pb_span_down; }
int pb_steps_across() { return pb_band_start(pb_run - 1, pb_step_across) + pb_span_across; }

// What a walk makes. Unless it `finds_bounds`, that is the filter's sums.
struct PbWalk {
  // It takes the least of `side` times the colour of each visible texel in the footprint.
  bool finds_bounds;
  float side;
  // Where its weights start, in quads of words; the count of words that it has used; and what is left
  // of the last quad. At a whole ratio the weights are constants instead.
  int quad;
  int used;
  uvec4 four;
};

// Curves keep the order of values, so colour that is stored straight is compared without decoding it.
bool pb_compares_stored(PbBlit blit) {
  return (blit.flags & (pb_weighs | pb_is_decoded | pb_reads_floats)) == pb_weighs && pb_edge(blit, 0) != pb_border && pb_edge(blit, 1) != pb_border;
}

vec4 pb_bound_of(vec4 texel, bool is_stored, float side) {
  bool is_visible = is_stored ? texel.a > 0 : pb_is_visible(texel);
  return vec4(is_visible ? texel.rgb * (is_stored ? side : side / texel.a) : vec3(pb_no_rank), pb_no_rank);
}

vec4 pb_take(PbBlit blit, PbWalk walk, ivec3 at, bool is_border) {
  if (walk.finds_bounds && pb_compares_stored(blit)) return pb_bound_of(pb_load(at), true, walk.side);
  vec4 texel = pb_or_border(blit, pb_fetch(blit, at), is_border);
  return walk.finds_bounds ? pb_bound_of(texel, false, walk.side) : texel;
}

int pb_flags_of(PbBlit blit, PbWalk walk) { return blit.flags | (walk.finds_bounds ? pb_takes_least : 0); }

// The table has the weights in the order of their use.
float pb_next_weight(inout PbWalk walk, int tap) {
  if (pb_ratio != 0) return walk.finds_bounds ? 1.0 : intBitsToFloat(pb_weights[clamp(tap, 0, 23)]);
  walk.four = (walk.used & 3) == 0 ? pb_table_quad(walk.quad + (walk.used >> 2)) : walk.four.yzww;
  walk.used += 1;
  return uintBitsToFloat(walk.four.x);
}

// A band has weights of zero, which must not spread NaN or infinity.
vec4 pb_add_in_band(vec4 sum, float weight, vec4 texel, int flags) {
  return (pb_ratio != 0 || (flags & pb_reads_floats) != 0) && weight == 0 ? sum : pb_add(sum, weight, texel, flags);
}

// The next `count` rows of the source. Nothing is done about edges unless they touch one.
void pb_find_rows(PbBlit blit, int top, int count, out int rows[pb_largest_batch]) {
  int height = blit.source.y, edge = pb_edge(blit, 1);
  PB_UNROLL for (int i = count; i < pb_largest_batch; ++i) rows[i] = 0;
  if (top >= 0 && top + count <= height) {
    PB_UNROLL for (int i = 0; i < count; ++i) rows[i] = top + i;
  } else {
    int cursor = pb_cursor_at(top, height, edge);
    PB_UNROLL for (int i = 0; i < count; ++i) {
      rows[i] = pb_texel_under(cursor, height, edge);
      cursor = pb_cursor_after(cursor, height, edge);
    }
  }
}

void pb_walk_batch(PbBlit blit, inout PbWalk walk, ivec3 top, bool is_beside, int batch, inout vec4 sums[pb_tile_rows]) {
  int begin = batch * pb_steps_down() / pb_batches, count = (batch + 1) * pb_steps_down() / pb_batches - begin;
  int rows[pb_largest_batch];
  pb_find_rows(blit, top.y + begin, count, rows);
  PB_UNROLL for (int i = 0; i < count; ++i) {
    bool is_border = is_beside || pb_is_on_border(top.y + begin + i, blit.source.y, pb_edge(blit, 1));
    vec4 texel = pb_take(blit, walk, ivec3(top.x, rows[i], top.z), is_border);
    PB_UNROLL for (int row = 0; row < pb_tile_rows; ++row) {
      int tap = begin + i - pb_band_start(row, pb_step_down);
      if (uint(tap) < uint(pb_span_down)) sums[row] = pb_add_in_band(sums[row], pb_next_weight(walk, tap), texel, pb_flags_of(blit, walk));
    }
  }
}

// Adds the source's column that starts at `top` to the tile's eight rows. The batches are written out,
// because NVIDIA's compiler will not unroll a loop as large as they are together.
void pb_walk_down(PbBlit blit, PbWalk walk, ivec3 top, inout vec4 sums[pb_tile_rows]) {
  bool is_beside = pb_is_on_border(top.x, blit.source.x, pb_edge(blit, 0));
  top.x = pb_resolve(top.x, blit.source.x, pb_edge(blit, 0));
  int lap = 0;
  do {
    walk.used = 0;
    pb_walk_batch(blit, walk, top, is_beside, 0, sums);
    if (pb_batches > 1) pb_walk_batch(blit, walk, top, is_beside, 1, sums);
    if (pb_batches > 2) pb_walk_batch(blit, walk, top, is_beside, 2, sums);
    if (pb_batches > 3) pb_walk_batch(blit, walk, top, is_beside, 3, sums);
    if (pb_batches > 4) pb_walk_batch(blit, walk, top, is_beside, 4, sums);
    top.y += pb_steps_down();
    walk.quad += 2 * pb_span_down;
  } while (pb_laps != 1 && ++lap < pb_laps); // Mesa would keep a loop of one long turn.
}

// Makes `pb_run` neighbouring outputs from the row that is at `start` in shared memory.
void pb_walk_across(PbBlit blit, PbWalk walk, int start, out vec4 sums[pb_longest_run]) {
  int flags = pb_flags_of(blit, walk), steps = pb_steps_across();
  // The first word of the record is not a weight.
  pb_next_weight(walk, 0);
  PB_UNROLL for (int column = 0; column < pb_longest_run; ++column) sums[column] = pb_empty_sum(flags);
  PB_UNROLL for (int i = 0; i < steps; ++i) {
    vec4 texel = pb_texels[start + i];
    PB_UNROLL for (int column = 0; column < pb_run; ++column) {
      int tap = i - pb_band_start(column, pb_step_across);
      if (uint(tap) < uint(pb_span_across)) sums[column] = pb_add_in_band(sums[column], pb_next_weight(walk, tap), texel, flags);
    }
  }
}
