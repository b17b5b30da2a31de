// Texels of the source as a filter takes them, beyond its edges too, and how they are added up.

// As edge_mode.
const int pb_repeat = 1, pb_mirror = 2, pb_mirror_once = 3, pb_border = 4, pb_renormalise = 5;
int pb_edge(PbBlit blit, int axis) { return blit.edges >> (4 * axis) & 15; }

// A cursor walks along an axis. Only starting one can need a division.
int pb_cursor_at(int at, int size, int edge) {
  if ((edge != pb_repeat && edge != pb_mirror) || uint(at) < uint(size)) return at;
  int period = edge == pb_repeat ? size : 2 * size;
  return at < 0 ? period - 1 - (-1 - at) % period : at % period;
}

int pb_cursor_after(int cursor, int size, int edge) {
  if (edge != pb_repeat && edge != pb_mirror) return cursor + 1;
  return cursor + 1 == (edge == pb_repeat ? size : 2 * size) ? 0 : cursor + 1;
}

// It is inside the source, even on a border.
int pb_texel_under(int cursor, int size, int edge) {
  if (edge == pb_repeat) return cursor;
  if (edge == pb_mirror) return min(cursor, 2 * size - 1 - cursor);
  return edge == pb_mirror_once ? min(max(cursor, -1 - cursor), size - 1) : clamp(cursor, 0, size - 1);
}

bool pb_is_on_border(int cursor, int size, int edge) { return edge == pb_border && uint(cursor) >= uint(size); }
int pb_resolve(int at, int size, int edge) { return pb_texel_under(pb_cursor_at(at, size, edge), size, edge); }

// WGSL and fast-math compilers need not keep infinities. So a minimum or a maximum compares ranks,
// which are the floats three steps nearer to zero. Infinity then has a finite rank, and one is left
// over for no texel at all, which NaN gets too.
const float pb_no_rank = 3.4028233e38;

vec4 pb_empty_sum(int flags) { return vec4((flags & pb_takes_least) != 0 ? pb_no_rank : ((flags & pb_takes_greatest) != 0 ? -pb_no_rank : 0.0)); }

// The passes that mend take minima and maxima of what is finite already.
bool pb_is_ranked(PbBlit blit) { return (blit.flags & (pb_takes_least | pb_takes_greatest)) != 0 && blit.mending == 0; }

vec4 pb_to_rank(PbBlit blit, vec4 texel) {
  if (!pb_is_ranked(blit)) return texel;
  uvec4 bits = floatBitsToUint(texel);
  vec4 rank = uintBitsToFloat(bits - min(bits & 0x7fffffffu, uvec4(3)));
  return mix(rank, pb_empty_sum(blit.flags), pb_is_nan(texel));
}

vec4 pb_from_rank(vec4 rank) {
  uvec4 bits = floatBitsToUint(rank);
  uvec4 size = bits & 0x7fffffffu;
  return uintBitsToFloat(bits - size + min(size + min(size, uvec4(3)), uvec4(0x7f800000u)));
}

// A minimum or maximum passes over a texel of no weight.
vec4 pb_add(vec4 sum, float weight, vec4 texel, int flags) {
  if ((flags & (pb_takes_least | pb_takes_greatest)) == 0) return sum + weight * texel;
  return weight == 0.0 ? sum : ((flags & pb_takes_least) != 0 ? min(sum, texel) : max(sum, texel));
}

vec4 pb_fetch(PbBlit blit, ivec3 at) {
  vec4 texel = pb_load(at);
  return pb_to_rank(blit, (blit.flags & pb_is_decoded) != 0 ? texel : pb_decode(texel, blit.flags));
}

vec4 pb_or_border(PbBlit blit, vec4 texel, bool is_border) { return is_border ? pb_to_rank(blit, blit.border) : texel; }

vec4 pb_fetch_anywhere(PbBlit blit, ivec3 at) {
  bool is_border = false;
  if (any(greaterThanEqual(uvec3(at), uvec3(blit.source)))) {
    for (int axis = 0; axis < 3; ++axis) {
      int place = pb_along(at, axis), size = pb_along(blit.source, axis), edge = pb_edge(blit, axis);
      is_border = is_border || pb_is_on_border(place, size, edge);
      at = pb_replaced(at, axis, pb_resolve(place, size, edge));
    }
  }
  return pb_or_border(blit, pb_fetch(blit, at), is_border);
}
