// Keeps alpha coverage without leaving the device. Include it after blit.glsl, with PB_COUNTER(i)
// defined as element i of a buffer of uint.
//
// Clear the counters, and then dispatch, with barriers between:
//
//   pb_count_passing           any number of workgroups
//   pb_store_keeping_coverage  not rescaling: stores the result, and makes a histogram of its alpha
//   pb_choose_threshold        one workgroup for each texture
//   pb_store_keeping_coverage  rescaling: the blit again, with alpha scaled
//
// Each layer is a texture of its own. It has one counter for its source, and pb_histogram_words for
// each result.

// gpu_coverage, in plan.hpp.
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
// After the bins comes the lowest of them that passes.
const uint pb_histogram_words = pb_bins + 1;

shared uint pb_passing;

uint pb_bin_of(float alpha) { return uint(clamp(alpha * pb_bins, 0, pb_bins - 1)); }
uint pb_histogram_of(PbCoverage coverage, int z) { return coverage.histogram + coverage.layered * uint(z) * pb_histogram_words; }

// Workgroups take the source's rows in turn, so any number will do.
void pb_count_passing(PbBlit blit, PbCoverage coverage) {
  int groups = int(gl_NumWorkGroups.x * gl_NumWorkGroups.y);
  for (int row = int(gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x); row < blit.source.y * blit.source.z; row += groups) {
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

// Of the thresholds that leave the count nearest to the source's share, the nearest to the test's own.
void pb_choose_threshold(PbCoverage coverage) {
  if (gl_LocalInvocationIndex != 0) return;
  uint histogram = pb_histogram_of(coverage, int(gl_WorkGroupID.x));
  float wanted = round(float(PB_COUNTER(coverage.count + gl_WorkGroupID.x)) * coverage.shrink);
  uint best = pb_bins;
  float least_miss = wanted;
  uint above = 0;
  for (uint bin = pb_bins - 1; bin > 0; --bin) {
    above += PB_COUNTER(histogram + bin);
    float miss = abs(float(above) - wanted);
    if (miss < least_miss || (miss == least_miss && bin >= pb_bin_of(coverage.threshold))) {
      best = bin;
      least_miss = miss;
    }
  }
  PB_COUNTER(histogram + pb_bins) = best;
}

// Storing the result cannot change which side of the test it is on.
float pb_rescaled(PbCoverage coverage, float alpha, uint lowest_bin) {
  float scale = lowest_bin == max(pb_bin_of(coverage.threshold), 1) ? 1 : coverage.threshold * pb_bins / float(lowest_bin);
  alpha = clamp(alpha, 0, 1);
  return pb_bin_of(alpha) >= lowest_bin ? clamp(alpha * scale, coverage.lowest_passing, 1) : min(alpha * scale, coverage.highest_failing);
}

// For a texel from pb_filter_tile. Call that from one place, so that a texel falls in the same bin
// both times.
void pb_store_keeping_coverage(PbBlit blit, PbCoverage coverage, bool rescales, ivec3 target, vec4 texel) {
  texel = pb_unweigh(texel, blit.flags);
  uint histogram = pb_histogram_of(coverage, target.z);
  if (rescales) {
    float alpha = pb_rescaled(coverage, texel.a, PB_COUNTER(histogram + pb_bins));
    texel = vec4(texel.rgb * ((blit.flags & pb_is_premultiplied) != 0 && texel.a > 1e-9 ? alpha / texel.a : 1), alpha);
  } else if (pb_bin_of(texel.a) != 0) {
    atomicAdd(PB_COUNTER(histogram + pb_bin_of(texel.a)), 1);
  }
  pb_store(target, pb_encode(texel, blit.flags));
}
