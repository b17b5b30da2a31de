// Corrects the few outputs that need it by reading their source again, as the CPU does: the fringes
// of a cut-out, and the holes that NaN and infinity leave.

// As gpu_mending, in detail/gpu/flags.hpp.
const int pb_defringes = 1, pb_fills_holes = 2, pb_mends_in_passes = 4;

bool pb_may_have_fringe(vec4 texel) {
  return abs(texel.a - 1) >= 1.0 / 4096 && abs(texel.a) >= pb_least_alpha && pb_is_wholly_finite(texel);
}

bool pb_is_visible(vec4 texel) { return texel.a >= pb_least_alpha && pb_is_wholly_finite(texel); }

// `low` is above `high` if no texel was visible.
vec4 pb_held_within(vec4 texel, vec3 low, vec3 high) {
  return low.r <= high.r ? vec4(clamp(texel.rgb / texel.a, low, high), 1) * texel.a : texel;
}

// With nothing present, it is NaN.
vec4 pb_filled(vec4 hole, vec4 sum, float presence) {
  return presence > 0 ? sum / presence : uintBitsToFloat(floatBitsToUint(hole) | 0x7fffffffu);
}

// In a box of `size`, x first. After the last place, z is past the box.
ivec3 pb_next_place(ivec3 place, ivec3 size) {
  if (place.x + 1 < size.x) return place + ivec3(1, 0, 0);
  return place.y + 1 < size.y ? ivec3(0, place.y + 1, place.z) : ivec3(0, 0, place.z + 1);
}

// Each of 0 to count - 1, from the middle outwards.
int pb_outwards(int turn, int count) { return count / 2 + ((turn & 1) != 0 ? -1 - turn / 2 : turn / 2); }

// The nearest texels usually show that the colour is in range, and then it looks no further.
vec4 pb_defringed(PbBlit footprint, ivec3 target, vec4 texel) {
  ivec3 first = pb_firsts(footprint, target);
  ivec3 count = pb_table_int(pb_ones_word) - pb_seconds(footprint, target);
  vec3 colour = texel.rgb / texel.a;
  vec3 slack = 4e-6 * abs(colour) + 1e-9;
  vec3 low = vec3(pb_no_rank), high = vec3(-pb_no_rank);
  for (ivec3 turn = ivec3(0); turn.z < count.z; turn = pb_next_place(turn, count)) {
    vec4 each = pb_fetch_anywhere(footprint, first + ivec3(pb_outwards(turn.x, count.x), pb_outwards(turn.y, count.y), pb_outwards(turn.z, count.z)));
    if (pb_is_visible(each)) {
      low = min(low, each.rgb / each.a);
      high = max(high, each.rgb / each.a);
    }
    if (all(lessThanEqual(low, colour + slack)) && all(greaterThanEqual(high, colour - slack))) break;
  }
  return pb_held_within(texel, low, high);
}

vec4 pb_filled_from(PbBlit lobe, ivec3 target, vec4 hole) {
  ivec3 first = pb_firsts(lobe, target), weights = pb_seconds(lobe, target);
  vec4 sum = vec4(0);
  float presence = 0;
  for (ivec3 tap = ivec3(0); tap.z < lobe.taps.z; tap = pb_next_place(tap, lobe.taps)) {
    float weight = pb_table_float(weights.x + tap.x) * pb_table_float(weights.y + tap.y) * pb_table_float(weights.z + tap.z);
    vec4 each = pb_fetch_anywhere(lobe, first + tap);
    if (pb_is_wholly_finite(each)) {
      sum += weight * each;
      presence += weight;
    }
  }
  return pb_filled(hole, sum, presence);
}

void pb_mend(PbBlit blit, ivec3 target, inout vec4 sum) {
  if ((blit.mending & pb_defringes) != 0 && pb_may_have_fringe(sum)) sum = pb_defringed(pb_by_filter_at(blit, pb_footprint_words), target, sum);
  if ((blit.mending & pb_fills_holes) != 0 && !pb_is_wholly_finite(sum)) sum = pb_filled_from(pb_by_filter_at(blit, pb_lobe_words), target, sum);
}

// From a filter's sum to a working texel.
vec4 pb_mended(PbBlit blit, ivec3 target, vec4 sum) {
#ifdef PB_SPECIALISED
  if (pb_path == pb_general || pb_fixed_mending != 0) pb_mend(blit, target, sum);
#else
  pb_mend(blit, target, sum);
#endif
  return pb_is_ranked(blit) ? pb_from_rank(sum) : sum;
}

// One invocation would take too long over a huge footprint. The general path then finds the same
// things for every output, by filtering again. Pass 0 is the filter itself.
const int pb_least_pass = 1, pb_greatest_pass = 2, pb_lobe_pass = 3, pb_presence_pass = 4;

bool pb_has_pass(PbBlit blit, int pass) { return pass == 0 || (blit.mending & (pass < pb_lobe_pass ? pb_defringes : pb_fills_holes)) != 0; }

PbBlit pb_blit_of_pass(PbBlit blit, int pass) {
  if (pass == 0) return blit;
  blit.flags |= pass == pb_least_pass ? pb_takes_least : (pass == pb_greatest_pass ? pb_takes_greatest : 0);
  return pb_by_filter_at(blit, pass < pb_lobe_pass ? pb_footprint_words : pb_lobe_words);
}

vec4 pb_for_pass(vec4 texel, int pass) {
  if (pass == 0) return texel;
  if (pass < pb_lobe_pass) return pb_is_visible(texel) ? texel / texel.a : vec4(pass == pb_least_pass ? pb_no_rank : -pb_no_rank);
  return pb_is_wholly_finite(texel) ? (pass == pb_lobe_pass ? texel : vec4(1)) : vec4(0);
}
