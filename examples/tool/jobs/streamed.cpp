#include "streamed.hpp"

#include "support/tasks.hpp"

#include <algorithm>

namespace {

/// A band of the input, or of what it makes, has about so many bytes.
constexpr std::size_t band_bytes = std::size_t{4} << 20;

std::size_t bytes_in_row(const pb::image_shape& shape) {
  return shape.size.width * shape.format.pixel_size();
}

/// With a list of changes of its own.
input apart_from(input source) {
  source.image.unread_pixels = std::make_shared<unread_pixels>(*source.image.unread_pixels);
  return source;
}

} // namespace

streamed_input::streamed_input(job_run& run, const input& source, const intent& aim, bool may_ring)
    : run_(&run), aim_(aim), source_(apart_from(source)) {
  aim_.values = run.known.values.value_or(value_survey{});
  input converted = apart_from(source);
  plan = prepare(run, {&converted, 1}, aim_);
  working_ = converted.image;
  reader_.emplace(converted.image);
  // Output is held above the lowest input. The guess for that is 0, or else that the filter keeps
  // above it anyway.
  if (!run.known.values && !may_ring && !plan.stored.has_unsigned_floats) {
    plan.clamp.reset();
  }
}

void streamed_input::start(pb::row_stream stream, const pb::format& taken, const orientation& turn,
                           const pb::image_shape& made) {
  stream_.emplace(std::move(stream));
  taken_ = taken;
  turn_ = turn;
  size_ = made.size;
  const pb::image_shape from = working_.pixels().shape();
  const std::size_t made_by_row =
      bytes_in_row(made) * made.size.height / stream_->rows_read().count;
  rows_at_once_ = std::max<std::size_t>(band_bytes / std::max(bytes_in_row(from), made_by_row), 1);
  band_ = read_band();
}

picture streamed_input::read_band() {
  picture band = reader_->next(rows_at_once_);
  if (is_float(band.format().sample)) {
    const value_survey part = survey_values(band);
    if (part.non_finite != 0 && !plan.keeps_non_finite) {
      throw needs_whole_picture{}; // A hole is filled from its whole rim.
    }
    found_.low = std::min(found_.low, part.low);
    found_.high = std::max(found_.high, part.high);
    found_.non_finite += part.non_finite;
    found_.glows = found_.glows || part.glows;
  }
  if (band.format().has_alpha() && !plan.stored.pixels.layout.has_alpha()) {
    found_.is_see_through = found_.is_see_through || !is_opaque(band);
  }
  return band;
}

void streamed_input::keep(const pb::const_image_view& made) {
  if (!plan.clamp && is_plain_float(made.format().sample) && plan.working.means.is_colour()) {
    const pb::image_view values{const_cast<void*>(made.data()), made.size(), made.format(),
                                made.steps()};
    lowest_made_ = std::min(lowest_made_, survey_values({values, nullptr}).low);
  }
  const bool has_steps = encodes && !plan.to_stored.steps.empty();
  const pb::image codes = has_steps ? encoded(made, plan, run_->asked.output.dither) : pb::image{};
  const pb::const_image_view rows = has_steps ? codes.view() : made;
  const auto* first = static_cast<const unsigned char*>(rows.data());
  kept_.insert(kept_.end(), first, first + rows.height() * bytes_in_row(rows.shape()));
  kept_format_ = rows.format();
  end_kept_ += rows.height();
}

void streamed_input::advance() {
  const pb::const_image_view band = oriented(taken_as(band_.pixels(), taken_), turn_);
  const std::size_t left = band.height() - rows_pushed_;
  const pb::rect part{0, rows_pushed_, band.width(),
                      left < 2 * rows_at_once_ || size_.height <= stream_->rows_read().count
                          ? left
                          : rows_at_once_};
  const bool reads_ahead = !next_band_ && !reader_->is_done();
  run_tasks(run_->workers, reads_ahead ? 2 : 1, [&](std::size_t task) {
    if (task == 0) {
      expect(
          stream_->push(band.sub(part), [&](const pb::finished_rows& made) { keep(made.pixels); }));
    } else {
      next_band_ = read_band();
    }
  });
  rows_pushed_ += part.height;
  if (rows_pushed_ == band.height()) {
    band_ = std::exchange(next_band_, std::nullopt).value_or(picture{});
    rows_pushed_ = 0;
  }
}

void streamed_input::check_guess() {
  for (const std::string& doubt : reader_->finish()) {
    run_->warn(source_.path, doubt);
  }
  aim_.values = found_;
  const std::optional<pb::value_range> right = prepare(*run_, {&source_, 1}, aim_).clamp;
  const bool was_right =
      plan.clamp ? right && right->low == plan.clamp->low : !right || lowest_made_ >= right->low;
  if (!was_right && !run_->known.values) {
    throw wrong_guess{found_};
  }
}

pb::const_image_view streamed_input::rows(std::size_t top, std::size_t count) {
  const auto row_bytes = [&] { return size_.width * kept_format_.pixel_size(); };
  const bool is_last = top + count == size_.height;
  if (end_kept_ < top + count) {
    kept_.erase(kept_.begin(),
                kept_.begin() + static_cast<std::ptrdiff_t>((top - first_kept_) * row_bytes()));
    first_kept_ = top;
  }
  // Rows that are cropped away are still read, since they count in the survey and may be damaged.
  while (end_kept_ < top + count || (is_last && !band_.levels.empty())) {
    advance();
  }
  if (is_last) {
    check_guess();
  }
  return {&kept_[(top - first_kept_) * row_bytes()], {size_.width, count}, kept_format_};
}
