// The box, the minimum and the maximum at exactly two to one. No two outputs share a texel, so it
// needs no table, no edges and no shared memory.

const int pb_halves_across = 32, pb_halves_down = 16;

// The texels are as pb_fetch gives them.
vec4 pb_halved(PbBlit blit, vec4 a, vec4 b, vec4 c, vec4 d) {
  int flags = blit.flags;
  if (pb_is_ranked(blit)) return pb_from_rank(pb_add(pb_add(a, 1.0, b, flags), 1.0, pb_add(c, 1.0, d, flags), flags));
  vec4 mean = 0.25 * a + 0.25 * b + 0.25 * c + 0.25 * d;
  if ((blit.mending & pb_fills_holes) == 0 || pb_is_wholly_finite(mean)) return mean;
  int lobe = pb_lobe_pass, presence = pb_presence_pass;
  return pb_filled(mean, 0.25 * pb_for_pass(a, lobe) + 0.25 * pb_for_pass(b, lobe) + 0.25 * pb_for_pass(c, lobe) + 0.25 * pb_for_pass(d, lobe),
                   0.25 * (pb_for_pass(a, presence) + pb_for_pass(b, presence) + pb_for_pass(c, presence) + pb_for_pass(d, presence)).x);
}

// An invocation makes four outputs, one below another. This is the first.
ivec3 pb_top_of_four(ivec3 workgroup) {
  uint thread = gl_LocalInvocationIndex;
  return workgroup * ivec3(pb_halves_across, pb_halves_down, 1) + ivec3(thread % uint(pb_halves_across), thread / uint(pb_halves_across) * 4u, 0);
}

// None is stored until all their texels have been asked for.
void pb_halve_four(PbBlit blit, ivec3 top, out vec4 made[4]) {
  PB_UNROLL for (int row = 0; row < 4; ++row) {
    ivec3 at = ivec3(2 * min(top.xy + ivec2(0, row), blit.destination.xy - 1), top.z);
    made[row] = pb_halved(blit, pb_fetch(blit, at), pb_fetch(blit, at + ivec3(1, 0, 0)), pb_fetch(blit, at + ivec3(0, 1, 0)),
                          pb_fetch(blit, at + ivec3(1, 1, 0)));
  }
}

void pb_make_halves(PbBlit blit, ivec3 workgroup) {
  ivec3 top = pb_top_of_four(workgroup);
  vec4 made[4];
  pb_halve_four(blit, top, made);
  PB_UNROLL for (int row = 0; row < 4; ++row) {
    if (top.x < blit.destination.x && top.y + row < blit.destination.y) PB_EMIT(blit, top + ivec3(0, row, 0), made[row]);
  }
}
