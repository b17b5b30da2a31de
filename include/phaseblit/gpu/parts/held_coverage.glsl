// Keeps the coverage of levels whose working texels are held in scratch, for blit.comp. They are not filtered again.

const int texels_per_tally = 16384;

// Two bins to a word, which is enough for a workgroup's texels.
shared uint tallies[tally_words];

void add_to_tally(uint bin, uint count) {
  if (bin != 0) atomicAdd(tallies[bin / 2], count << (16 * (bin % 2)));
}

// A workgroup counts a stretch of one texture's level.
void tally_held(Level level, int stretch, int texture_number, int round_number) {
  int texels = pb_volume(level.blit.destination) / (level.coverage.layered != 0 ? level.blit.destination.z : 1);
  if (level.kept < 0 || stretch * texels_per_tally >= texels) return;
  uint thread = gl_LocalInvocationIndex, histogram = pb_histogram_of(level.coverage, texture_number);
  uint searched = pb_searched_in(histogram, round_number);
  for (uint word = thread; word < pb_bins / 2; word += pb_threads) tallies[word] = 0;
  barrier();
  // Most of a cut-out is in one bin, so runs are counted first. Four loads are in flight at a time.
  int start = level.kept + texture_number * texels, end = min(texels, (stretch + 1) * texels_per_tally);
  uint bin = 0, run = 0;
  for (int at = stretch * texels_per_tally + int(thread); at < end; at += 4 * pb_threads) {
    vec4 four[4];
    PB_UNROLL for (int i = 0; i < 4; ++i) four[i] = scratch[start + min(at + i * pb_threads, end - 1)];
    PB_UNROLL for (int i = 0; i < 4; ++i) {
      uint next = at + i * pb_threads < end ? pb_bin_to_tally(four[i], pb_as_chosen(level.blit).flags, round_number, searched) : 0;
      if (next != bin) add_to_tally(bin, run);
      run = next != bin ? 1 : run + 1;
      bin = next;
    }
  }
  add_to_tally(bin, run);
  barrier();
  for (uint each = thread; each < pb_bins; each += pb_threads) {
    uint count = tallies[each / 2] >> (16 * (each % 2)) & 0xffff;
    if (count != 0) atomicAdd(counters[histogram + each], count);
  }
}

// A workgroup stores 32 by 16 texels.
void store_held(PbBlit blit, PbCoverage coverage, ivec3 workgroup) {
  ivec3 top = workgroup * ivec3(32, 16, 1) + ivec3(gl_LocalInvocationIndex % 32, gl_LocalInvocationIndex / 32 * 4, 0);
  vec4 four[4];
  PB_UNROLL for (int i = 0; i < 4; ++i) four[i] = scratch[kept_start + pb_index(min(top + ivec3(0, i, 0), blit.destination - 1), blit.destination)];
  PB_UNROLL for (int i = 0; i < 4; ++i) {
    ivec3 target = top + ivec3(0, i, 0);
    if (all(lessThan(target, blit.destination))) pb_store_keeping_coverage(blit, coverage, true, target, four[i]);
  }
}
