// A job whose one input is never whole in memory.
//
// How an output is stored can depend on all the input's values, which are known only at the end. So
// the job goes by a guess, and checks it then. Nearly always it was right.
#pragma once

#include "job_run.hpp"

#include <phaseblit/blit/stream.hpp>

class streamed_input {
public:
  /// `source` has unread pixels. `may_ring` tells whether the filter can leave the range of its
  /// values.
  streamed_input(job_run& run, const input& source, const intent& aim, bool may_ring);

  /// The picture as it will be read, converted to the working description.
  [[nodiscard]] const picture& working() const { return working_; }
  recipe plan;

  /// Each band is mirrored if `turn` says so. The result has `made` for its shape.
  void start(pb::row_stream stream, const pb::format& taken, const orientation& turn,
             const pb::image_shape& made);

  /// As `output_picture::rows`. When the last row is asked for, it may throw to start the job
  /// again.
  pb::const_image_view rows(std::size_t top, std::size_t count);
  /// Whether `rows` applies the last conversion of `plan`. Set it before the first row.
  bool encodes = true;

private:
  void advance();
  picture read_band();
  void keep(const pb::const_image_view& made);
  void check_guess();

  job_run* run_;
  intent aim_;
  /// As it was before the plan's conversions.
  input source_;
  picture working_;
  std::optional<band_reader> reader_;
  value_survey found_;
  float lowest_made_ = 0;

  std::optional<pb::row_stream> stream_;
  pb::format taken_;
  orientation turn_;
  pb::extent size_;
  std::size_t rows_at_once_ = 1;
  /// One is filtered while the next is decoded.
  picture band_;
  std::optional<picture> next_band_;
  std::size_t rows_pushed_ = 0;

  /// Finished rows, from `first_kept_` to `end_kept_`.
  byte_string kept_;
  pb::format kept_format_;
  std::size_t first_kept_ = 0;
  std::size_t end_kept_ = 0;
};
