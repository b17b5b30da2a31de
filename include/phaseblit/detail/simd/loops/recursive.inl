// A recursive filter, forward and back. It serves the scalar level too, and rounds alike at all.

using pole_sums = registers<floats, recursive_job::parts>;

PHASEBLIT_INLINE void take_line(pole_sums& sums, floats ratio, const std::byte* line,
                                std::size_t part_step) {
  PHASEBLIT_UNROLL
  for (std::size_t p = 0; p < recursive_job::parts; ++p) {
    sums[p] = sums[p] * ratio + load_floats(line + p * part_step);
  }
}

/// Each line takes in itself and those before it.
PHASEBLIT_INLINE void run_forward(const recursive_job& job, std::size_t at) {
  const floats ratio = splat(job.ratio);
  pole_sums sums{splat(0), splat(0), splat(0), splat(0)};
  for (std::size_t group = 0; group < job.lead; ++group) {
    for (std::size_t i = 0; i < band_rows; ++i) {
      take_line(sums, ratio, job.groups[group].row(i) + at, job.part_step);
    }
  }
  for (std::size_t i = 0; i < band_rows; ++i) {
    take_line(sums, ratio, job.groups[job.lead].row(i) + at, job.part_step);
    PHASEBLIT_UNROLL
    for (std::size_t p = 0; p < recursive_job::parts; ++p) {
      std::byte* out = job.out.row(i) + at + p * job.part_step;
      const floats made = sums[p] * splat(job.weight);
      store_floats(out, job.adds ? load_floats(out) + made : made);
    }
  }
}

/// Each line takes in those after it.
PHASEBLIT_INLINE void run_back(const recursive_job& job, std::size_t at) {
  const floats ratio = splat(job.ratio);
  const floats weight = splat(job.weight * job.ratio);
  pole_sums sums{splat(0), splat(0), splat(0), splat(0)};
  for (std::size_t group = 2 * job.lead; group > job.lead; --group) {
    for (std::size_t i = band_rows; i-- > 0;) {
      take_line(sums, ratio, job.groups[group].row(i) + at, job.part_step);
    }
  }
  for (std::size_t i = band_rows; i-- > 0;) {
    PHASEBLIT_UNROLL
    for (std::size_t p = 0; p < recursive_job::parts; ++p) {
      std::byte* out = job.out.row(i) + at + p * job.part_step;
      store_floats(out, (load_floats(out) + sums[p] * weight) *
                            splat(job.scales[p * job.scale_step + i]));
    }
    take_line(sums, ratio, job.groups[job.lead].row(i) + at, job.part_step);
  }
}

inline void run_pole(const recursive_job& shared_job) {
  const recursive_job job = shared_job;
  for (std::size_t at = 0; at < job.bytes; at += vector_bytes) {
    run_forward(job, at);
    run_back(job, at);
  }
}

inline constexpr recursive_loops recursive_table{run_pole};
