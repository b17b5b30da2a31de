// Affine maps of colour. They round alike at every level, and serve the scalar level too.

/// Three vectors are whole pixels, whatever the count of channels.
inline void scale_samples(const step_job& shared_job) {
  const step_job job = shared_job;
  constexpr std::size_t period = (std::max<std::size_t>)(3 * lanes, 12);
  const auto& [factors, offsets] = job.context->affine;
  for (std::size_t y = 0; y < job.rows; ++y) {
    for (std::size_t at = 0, phase = 0; at < job.samples;
         at += lanes, phase = phase + lanes < period ? phase + lanes : 0) {
      store_floats(job.out.row(y) + 4 * at,
                   load_floats(job.in.row(y) + 4 * at) * load_floats(&factors[phase]) +
                       load_floats(&offsets[phase]));
    }
  }
}
