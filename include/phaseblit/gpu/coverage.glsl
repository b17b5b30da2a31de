// Keeps alpha coverage without leaving the device. Include it after blit.glsl, with PB_COUNTER(i)
// defined as element i of a buffer of uint.
//
// Clear the counters, and then dispatch, with barriers between:
//
//   pb_count_passing           any number of workgroups
//   pb_tally, pb_rough         the plan's workgroups: makes a histogram of the result's alpha
//   pb_choose, pb_rough        one workgroup for each texture: finds the bin that holds the threshold
//   pb_tally, pb_fine          makes a histogram of that bin
//   pb_choose, pb_fine
//   pb_store_keeping_coverage  rescaling: the blit, with alpha scaled
//
// Each layer is a texture of its own. It has one counter for its source, and pb_histogram_words for
// each result.

// gpu_coverage, in plan_types.hpp.
struct PbCoverage {
  // The least alpha of the source that passes.
  float source_threshold;
  // The least alpha that passes once it is stored, and the two stored values on either side of it.
  float threshold;
  float highest_failing;
  float lowest_passing;
  // The result's texels over the source's.
  float shrink;
  // Where the first texture's counter and histogram are.
  uint count;
  uint histogram;
  // 1 if z is a layer, and 0 if it is depth.
  uint layered;
};

const uint pb_bins = 4096;
// After the bins comes the lowest of them that passes. From bit 16 on is the place within it.
const uint pb_histogram_words = pb_bins + 1;
// The rounds of the search.
const int pb_rough = 0, pb_fine = 1;
// In the fine round, the first words are not bins. They hold the bin that is searched, or 0; how many
// of its texels should pass; and by how many the rough choice misses.
const uint pb_searched_word = 0, pb_wanted_word = 1, pb_miss_word = 2, pb_first_fine_bin = 3;

shared uint pb_passing;

// Alpha in 24 bits: its bin, and then its place within that.
uint pb_key_of(float alpha) { return min(uint(clamp(alpha, 0, 1) * (pb_bins * pb_bins)), pb_bins * pb_bins - 1); }
uint pb_bin_of(float alpha) { return pb_key_of(alpha) / pb_bins; }
uint pb_histogram_of(PbCoverage coverage, int z) { return coverage.histogram + coverage.layered * uint(z) * pb_histogram_words; }

// Workgroups take the source's rows in turn, so any number will do.
void pb_count_passing(PbBlit blit, PbCoverage coverage) {
  int groups = int(gl_NumWorkGroups.x * gl_NumWorkGroups.y);
  for (int row = pb_own_group(); row < blit.source.y * blit.source.z; row += groups) {
    if (gl_LocalInvocationIndex == 0) pb_passing = 0;
    barrier();
    uint passing = 0;
    for (int x = int(gl_LocalInvocationIndex); x < blit.source.x; x += pb_threads) {
      passing += uint(pb_load(ivec3(x, row % blit.source.y, row / blit.source.y)).a >= coverage.source_threshold);
    }
    atomicAdd(pb_passing, passing);
    barrier();
    if (gl_LocalInvocationIndex == 0) atomicAdd(PB_COUNTER(coverage.count + coverage.layered * uint(row / blit.source.y)), pb_passing);
  }
}

// The workgroup's own histogram. The first invocation that has a bin gets its count, and the others
// get 0. It borrows pb_texels, so coverage needs no more shared memory than the blit.
uint pb_count_alike(uint bin) {
  int thread = int(gl_LocalInvocationIndex);
  pb_texels[thread] = vec4(bin);
  barrier();
  int first = 4 * thread % pb_threads;
  vec4 four = vec4(pb_texels[first].x, pb_texels[first + 1].x, pb_texels[first + 2].x, pb_texels[first + 3].x);
  barrier();
  pb_texels[thread] = four;
  barrier();
  float count = 0, earlier = 0;
  for (int i = 0; i < pb_threads / 4; ++i) {
    vec4 alike = vec4(equal(pb_texels[i], vec4(bin)));
    count += dot(alike, vec4(1));
    earlier += dot(alike, vec4(lessThan(4 * i + ivec4(0, 1, 2, 3), ivec4(thread))));
  }
  barrier();
  return earlier == 0 ? uint(count) : 0;
}

// The bin that a texel counts in, or 0 for none. In the fine round, `searched` is the histogram's word of that name.
uint pb_bin_to_tally(vec4 texel, int flags, int round_number, uint searched) {
  uint key = pb_key_of(pb_unweigh(texel, flags).a);
  if (round_number == pb_rough) return key / pb_bins;
  return searched != 0 && key / pb_bins == searched && key % pb_bins >= pb_first_fine_bin ? key % pb_bins : 0;
}

uint pb_searched_in(uint histogram, int round_number) { return round_number == pb_fine ? PB_COUNTER(histogram + pb_searched_word) : 0; }

// Call it from every invocation, with all three results of pb_filter_tile. Call that from one place,
// so that a texel has the same alpha each time.
void pb_tally(PbBlit blit, PbCoverage coverage, int round_number, bool has_output, ivec3 target, vec4 texel) {
  uint histogram = pb_histogram_of(coverage, target.z);
  uint bin = has_output ? pb_bin_to_tally(texel, blit.flags, round_number, pb_searched_in(histogram, round_number)) : 0;
  uint count = pb_count_alike(bin);
  if (bin != 0 && count != 0) atomicAdd(PB_COUNTER(histogram + bin), count);
}

// A scan: the sum of `own` over the invocations after this one. In halves, floats hold it exactly.
uint pb_sum_of_later(uint own) {
  int thread = int(gl_LocalInvocationIndex);
  vec4 sum = vec4(own >> 16, own & 0xffff, 0, 0);
  for (int gap = 1; gap < pb_threads; gap *= 2) {
    pb_texels[thread] = sum;
    barrier();
    if (thread + gap < pb_threads) sum += pb_texels[thread + gap];
    barrier();
  }
  return (uint(sum.x) << 16) + uint(sum.y) - own;
}

// A cut is its miss in texels, its distance from the test's own bin, and the lowest bin that passes.
vec3 pb_better_cut(vec3 a, vec3 b) { return b.x < a.x || (b.x == a.x && b.y < a.y) ? b : a; }

// The first invocation gets the best of all.
vec3 pb_best_cut(vec3 own) {
  int thread = int(gl_LocalInvocationIndex);
  for (int gap = pb_threads / 2; gap > 0; gap /= 2) {
    pb_texels[thread] = vec4(own, 0);
    barrier();
    if (thread < gap) own = pb_better_cut(own, pb_texels[thread + gap].xyz);
    barrier();
  }
  return own;
}

// Of the thresholds that leave the count nearest to the source's share, the nearest to the test's own.
void pb_choose(PbCoverage coverage, int round_number) {
  const uint bins_each = pb_bins / pb_threads;
  bool is_fine = round_number == pb_fine;
  uint histogram = pb_histogram_of(coverage, int(gl_WorkGroupID.x));
  uint searched = pb_searched_in(histogram, round_number);
  uint wanted = is_fine ? PB_COUNTER(histogram + pb_wanted_word) : uint(round(float(PB_COUNTER(coverage.count + gl_WorkGroupID.x)) * coverage.shrink));
  float own_bin = is_fine ? float(pb_key_of(coverage.threshold)) - float(searched * pb_bins) : float(pb_bin_of(coverage.threshold));
  uint begin = gl_LocalInvocationIndex * bins_each, lowest = is_fine ? pb_first_fine_bin : 1;
  uint counts[bins_each];
  uint own_total = 0;
  for (uint i = 0; i < bins_each; ++i) {
    counts[i] = begin + i >= lowest ? PB_COUNTER(histogram + begin + i) : 0;
    own_total += counts[i];
  }

  uint above = pb_sum_of_later(own_total);
  vec3 best = vec3(wanted, abs(pb_bins - own_bin), pb_bins);
  uvec3 next_round = uvec3(0);
  for (int i = int(bins_each) - 1; i >= 0; --i) {
    uint bin = begin + uint(i), before = above;
    above += counts[i];
    if (bin >= lowest) best = pb_better_cut(best, vec3(max(above, wanted) - min(above, wanted), abs(bin - own_bin), bin));
    if (before < wanted && wanted < above) next_round = uvec3(bin, wanted - before, min(wanted - before, above - wanted));
    if (round_number == pb_rough && bin >= pb_first_fine_bin) PB_COUNTER(histogram + bin) = 0;
  }
  best = pb_best_cut(best);

  if (round_number == pb_rough && next_round.x != 0) {
    PB_COUNTER(histogram + pb_searched_word) = next_round.x;
    PB_COUNTER(histogram + pb_wanted_word) = next_round.y;
    PB_COUNTER(histogram + pb_miss_word) = next_round.z;
  }
  if (gl_LocalInvocationIndex != 0) return;
  if (!is_fine) {
    PB_COUNTER(histogram + pb_bins) = uint(best.z);
  } else if (searched != 0 && best.x < float(PB_COUNTER(histogram + pb_miss_word))) {
    PB_COUNTER(histogram + pb_bins) = searched | uint(best.z) << 16;
  }
}

// Storing the result cannot change which side of the test it is on. `cut` is a histogram's last word.
float pb_rescaled(PbCoverage coverage, float alpha, uint cut) {
  uint lowest_bin = cut & 0xffff;
  uint lowest_key = lowest_bin * pb_bins + (cut >> 16);
  float scale = lowest_bin == max(pb_bin_of(coverage.threshold), 1) ? 1 : coverage.threshold * (pb_bins * pb_bins) / float(lowest_key);
  alpha = clamp(alpha, 0, 1);
  return pb_key_of(alpha) >= lowest_key ? clamp(alpha * scale, coverage.lowest_passing, 1) : min(alpha * scale, coverage.highest_failing);
}

// For an output of pb_filter_tile. Unless it `rescales`, alpha is stored as it was filtered.
void pb_store_keeping_coverage(PbBlit blit, PbCoverage coverage, bool rescales, ivec3 target, vec4 texel) {
  texel = pb_unweigh(texel, blit.flags);
  if (rescales) {
    float alpha = pb_rescaled(coverage, texel.a, PB_COUNTER(pb_histogram_of(coverage, target.z) + pb_bins));
    texel = vec4(texel.rgb * ((blit.flags & pb_is_premultiplied) != 0 && texel.a > 1e-9 ? alpha / texel.a : 1), alpha);
  }
  pb_round_and_store(target, texel, blit.flags, false);
}
