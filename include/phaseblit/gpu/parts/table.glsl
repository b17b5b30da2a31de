// The plan's constants, and its table of words.

// gpu_constants, in plan_types.hpp. Its layout is the same under std140 and std430.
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
  int mending;
  vec4 border;
};

// The table's first words, as gpu_header in detail/gpu/table.hpp.
const int pb_swizzle_word = 0, pb_bits_word = 1, pb_dither_word = 2, pb_down_word = 3, pb_across_word = 4, pb_ones_word = 5;
const int pb_footprint_words = 6, pb_lobe_words = 12;

int pb_table_int(int index) { return int(pb_table(uint(index))); }
float pb_table_float(int index) { return uintBitsToFloat(pb_table(uint(index))); }

uvec4 pb_table_quad(int quad) {
#ifdef PB_TABLE_QUAD
  return PB_TABLE_QUAD(quad);
#else
  uint index = 4u * uint(quad);
  return uvec4(pb_table(index), pb_table(index + 1u), pb_table(index + 2u), pb_table(index + 3u));
#endif
}

// One of the first three words.
uint pb_setting(int word) {
#ifdef PB_SPECIALISED
  if (pb_path != pb_general) return uint(word == pb_swizzle_word ? pb_fixed_swizzle : (word == pb_bits_word ? pb_fixed_bits : pb_fixed_dither));
#endif
  return pb_table(uint(word));
}

// FXC does not take every index into a vector that is only known at run time.
int pb_along(ivec3 all, int axis) { return axis == 0 ? all.x : (axis == 1 ? all.y : all.z); }
ivec3 pb_replaced(ivec3 all, int axis, int value) { return ivec3(axis == 0 ? value : all.x, axis == 1 ? value : all.y, axis == 2 ? value : all.z); }

// An output has two words on each axis: its first source texel, and then where its weights are. For
// a radial filter, the second is instead its distance from that texel.
int pb_entry(PbBlit blit, int axis, int output_index) { return pb_along(blit.entries, axis) + 2 * output_index; }
int pb_first(PbBlit blit, int axis, int output_index) { return pb_table_int(pb_entry(blit, axis, output_index)); }
int pb_second(PbBlit blit, int axis, int output_index) { return pb_table_int(pb_entry(blit, axis, output_index) + 1); }
ivec3 pb_firsts(PbBlit blit, ivec3 target) { return ivec3(pb_first(blit, 0, target.x), pb_first(blit, 1, target.y), pb_first(blit, 2, target.z)); }
ivec3 pb_seconds(PbBlit blit, ivec3 target) { return ivec3(pb_second(blit, 0, target.x), pb_second(blit, 1, target.y), pb_second(blit, 2, target.z)); }

// The same blit by another separable filter, whose entries and taps are at `words`.
PbBlit pb_by_filter_at(PbBlit blit, int words) {
  blit.entries = ivec3(pb_table_int(words), pb_table_int(words + 1), pb_table_int(words + 2));
  blit.taps = ivec3(pb_table_int(words + 3), pb_table_int(words + 4), pb_table_int(words + 5));
  blit.radial = 0;
  return blit;
}

// `gap` is in units of the filter's reach. After its two scales, the table holds the count of its
// cells, whether they cover a plane, the weight on the rim, and the weights.
float pb_radial_weight(int table, vec2 gap) {
  int cells = pb_table_int(table + 2);
  bool planar = pb_table_int(table + 3) != 0;
  vec2 at = planar ? abs(gap) : vec2(length(gap), 0);
  if (max(at.x, at.y) > 1 - 5e-7) return max(at.x, at.y) < 1 + 5e-7 ? pb_table_float(table + 4) : 0;
  vec2 share = fract(at * cells);
  int corner = table + 5 + int(at.y * cells) * (cells + 1) + int(at.x * cells);
  float weight = mix(pb_table_float(corner), pb_table_float(corner + 1), share.x);
  corner += cells + 1;
  return planar ? mix(weight, mix(pb_table_float(corner), pb_table_float(corner + 1), share.x), share.y) : weight;
}
