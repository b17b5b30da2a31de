// Several levels in one dispatch, for blit.comp. Each level reads the one above from shared memory.

// Two neighbouring invocations each have a column of four texels. They swap halves of those, so that
// the left has the upper square and the right has the lower.
void swap_for_squares(inout vec4 four[4]) {
  int thread = int(gl_LocalInvocationIndex);
  bool is_right = (thread & 1) != 0;
  pb_texels[thread] = is_right ? four[0] : four[2];
  pb_texels[thread + pb_threads] = is_right ? four[1] : four[3];
  barrier();
  four = vec4[4](is_right ? four[2] : four[0], is_right ? four[3] : four[1], pb_texels[thread ^ 1], pb_texels[(thread ^ 1) + pb_threads]);
}

// A workgroup's 32 by 16 halves give it a part of four more levels. Those take turns in two parts of shared memory.
void make_pyramid(PbBlit blit, ivec3 workgroup) {
  ivec3 top = pb_top_of_four(workgroup);
  vec4 four[4];
  pb_halve_four(blit, top, four);
  PB_UNROLL for (int row = 0; row < 4; ++row) {
    if (top.x < blit.destination.x && top.y + row < blit.destination.y) four[row] = emit_and_carry(blit, top + ivec3(0, row, 0), four[row]);
  }
  if (level_count() == 1) return;
  swap_for_squares(four);
  int thread = int(gl_LocalInvocationIndex);
  ivec2 size = ivec2(pb_halves_across, pb_halves_down) / 2, place = ivec2(thread / 2 % size.x, thread / pb_halves_across * 2 + thread % 2);
  for (slot = 1;; ++slot) {
    int start = (slot & 1) * 2 * pb_threads;
    blit.destination.xy /= 2;
    kept_start = levels[first_level() + slot].kept;
    ivec3 target = ivec3(workgroup.xy * size + place, workgroup.z);
    if (place.y < size.y && all(lessThan(target.xy, blit.destination.xy))) {
      vec4 texel = pb_halved(blit, pb_to_rank(blit, four[0]), pb_to_rank(blit, four[1]), pb_to_rank(blit, four[2]), pb_to_rank(blit, four[3]));
      pb_texels[start + place.y * size.x + place.x] = emit_and_carry(blit, target, texel);
    }
    if (slot + 1 == level_count()) return;
    barrier();
    size /= 2;
    place = ivec2(thread & (size.x - 1), thread >> findMSB(size.x));
    if (place.y < size.y) {
      PB_UNROLL for (int i = 0; i < 4; ++i) four[i] = pb_texels[start + 2 * ((2 * place.y + i / 2) * size.x + place.x) + i % 2];
    }
  }
}

// After the 512 sums across, shared memory has room for levels of 256 and 128 texels, which take turns.
int small_level_start(int number) { return number % 2 == 0 ? 512 : 768; }

// One layer of a small level, whole: across into shared memory, and then down. Its taps are not
// constants, so that every small level has the same pipeline.
void make_small_level(PbBlit blit, int layer) {
  ivec2 size = blit.source.xy, edge = ivec2(pb_edge(blit, 0), pb_edge(blit, 1));
  int width = blit.destination.x;
  for (int i = int(gl_LocalInvocationIndex); i < width * size.y; i += pb_threads) {
    ivec2 place = pb_place_in_rows(i, width);
    int cursor = pb_cursor_at(pb_first(blit, 0, place.x), size.x, edge.x), weights = pb_second(blit, 0, place.x);
    vec4 sum = pb_empty_sum(blit.flags);
    for (int tap = 0; tap < blit.taps.x; ++tap, cursor = pb_cursor_after(cursor, size.x, edge.x)) {
      vec4 texel = pb_fetch(blit, ivec3(pb_texel_under(cursor, size.x, edge.x), place.y, layer));
      sum = pb_add(sum, pb_table_float(weights + tap), pb_or_border(blit, texel, pb_is_on_border(cursor, size.x, edge.x)), blit.flags);
    }
    pb_texels[i] = sum;
  }
  barrier();
  for (int i = int(gl_LocalInvocationIndex); i < width * blit.destination.y; i += pb_threads) {
    ivec3 target = ivec3(pb_place_in_rows(i, width), layer);
    int cursor = pb_cursor_at(pb_first(blit, 1, target.y), size.y, edge.y), weights = pb_second(blit, 1, target.y);
    vec4 sum = pb_empty_sum(blit.flags);
    for (int tap = 0; tap < blit.taps.y; ++tap, cursor = pb_cursor_after(cursor, size.y, edge.y)) {
      vec4 texel = pb_texels[pb_texel_under(cursor, size.y, edge.y) * width + target.x];
      sum = pb_add(sum, pb_table_float(weights + tap), pb_or_border(blit, texel, pb_is_on_border(cursor, size.y, edge.y)), blit.flags);
    }
    sum = emit_and_carry(blit, target, pb_mended(blit, target, sum));
    if (slot + 1 < level_count()) pb_texels[small_level_start(slot) + i] = sum;
  }
}

// Each level waits for several reads of the tables, one after another. So the workgroup first reads
// every eighth word of them at once, to bring them into its cache. It stores what it read only so
// that the compiler keeps the reads.
void touch_tables() {
  int thread = int(gl_LocalInvocationIndex), last = words.length() - 1;
  uint touched = words[min(words_in_level * first_level() + 8 * (thread % 32), last)];
  PB_UNROLL for (int i = 0; i < 2; ++i) touched ^= words[min(4 * table_start + 8 * (thread + i * pb_threads), last)];
  pb_texels[small_level_start(1) + thread] = vec4(touched);
}

void make_small_levels(PbBlit blit, int layer) {
  touch_tables();
  make_small_level(blit, layer);
  reads_shared = true;
  for (slot = 1; slot < level_count(); ++slot) {
    Level level = levels[first_level() + slot];
    blit = pb_as_chosen(level.blit);
    blit.flags |= pb_is_decoded;
    table_start = level.table;
    kept_start = level.kept;
    source_start = small_level_start(slot - 1);
    source_size = blit.source;
    barrier();
    make_small_level(blit, layer);
  }
}
