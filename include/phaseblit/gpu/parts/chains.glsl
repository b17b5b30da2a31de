// Several levels in one dispatch, for blit.comp. Each level reads the one above from shared memory.

// Has `emit` leave the outputs from `corner` on in shared memory, if another level follows.
void carry_to(int start, ivec2 corner, int width) {
  carry_start = slot + 1 < level_count() ? start - corner.y * width - corner.x : no_carry;
  carry_width = width;
}

// A workgroup's 32 by 16 halves give it a part of four more levels.
void make_pyramid(PbBlit blit, ivec3 workgroup) {
  ivec2 size = ivec2(pb_halves_across, pb_halves_down);
  int start = 0;
  carry_to(start, workgroup.xy * size, size.x);
  pb_make_halves(blit, workgroup);
  int thread = int(gl_LocalInvocationIndex);
  for (slot = 1; slot < level_count(); ++slot) {
    barrier();
    ivec2 place = ivec2(thread & (size.x / 2 - 1), thread >> (findMSB(size.x) - 1));
    int above = start + 2 * (place.y * size.x + place.x), below = above + size.x;
    start += size.x * size.y;
    size /= 2;
    blit.destination.xy /= 2;
    kept_start = levels[first_level() + slot].kept;
    carry_to(start, workgroup.xy * size, size.x);
    ivec3 target = ivec3(workgroup.xy * size + place, workgroup.z);
    if (place.y < size.y && all(lessThan(target.xy, blit.destination.xy))) {
      emit(blit, target, pb_halved(blit, pb_to_rank(blit, pb_texels[above]), pb_to_rank(blit, pb_texels[above + 1]),
                                   pb_to_rank(blit, pb_texels[below]), pb_to_rank(blit, pb_texels[below + 1])));
    }
  }
}

// Exact for an index below 1024, and quicker than dividing integers.
ivec2 place_in_rows(int index, int width) {
  int row = int((float(index) + 0.5) / float(width));
  return ivec2(index - row * width, row);
}

// One layer of a small level, whole: across into shared memory, and then down. Its taps are not
// constants, so that every small level has the same pipeline.
void make_small_level(PbBlit blit, int layer) {
  ivec2 size = blit.source.xy, edge = ivec2(pb_edge(blit, 0), pb_edge(blit, 1));
  int width = blit.destination.x;
  for (int i = int(gl_LocalInvocationIndex); i < width * size.y; i += pb_threads) {
    ivec2 place = place_in_rows(i, width);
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
    ivec3 target = ivec3(place_in_rows(i, width), layer);
    int cursor = pb_cursor_at(pb_first(blit, 1, target.y), size.y, edge.y), weights = pb_second(blit, 1, target.y);
    vec4 sum = pb_empty_sum(blit.flags);
    for (int tap = 0; tap < blit.taps.y; ++tap, cursor = pb_cursor_after(cursor, size.y, edge.y)) {
      vec4 texel = pb_texels[pb_texel_under(cursor, size.y, edge.y) * width + target.x];
      sum = pb_add(sum, pb_table_float(weights + tap), pb_or_border(blit, texel, pb_is_on_border(cursor, size.y, edge.y)), blit.flags);
    }
    emit(blit, target, pb_mended(blit, target, sum));
  }
}

// After the 512 sums across, shared memory has room for levels of 256 and 128 texels, which take turns.
int small_level_start(int number) { return number % 2 == 0 ? 512 : 768; }

void make_small_levels(PbBlit blit, int layer) {
  carry_to(small_level_start(0), ivec2(0), blit.destination.x);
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
    carry_to(small_level_start(slot), ivec2(0), blit.destination.x);
    barrier();
    make_small_level(blit, layer);
  }
}
