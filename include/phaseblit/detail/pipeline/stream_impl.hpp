// The entry point of stream.hpp.
#pragma once

#include "../../blit/stream.hpp"
#include "blit_impl.hpp"
#include "stream_parts.hpp"

#include <array>
#include <cstddef>

namespace phaseblit {
namespace detail {

class blit_stream final : public stream_intake {
public:
  status build(const image_shape& source, const image_shape& destination, const filter& with,
               const blit_options& options) {
    PHASEBLIT_TRY(check_request(source, destination, options));
    PHASEBLIT_TRY(check_streamable(source, options));
    PHASEBLIT_TRY(check_streamable(destination, options));
    blit_.source = source;
    blit_.destination = destination;
    PHASEBLIT_TRY(blit_.build(with, options));
    PHASEBLIT_TRY(bands_.build(
        destination.size, source, [&](const rect& band) { return blit_.source_rows(band); },
        options.memory));
    PHASEBLIT_TRY(made_.allocate(destination, bands_.band_rows(), options.memory));
    PHASEBLIT_TRY(scratch_.allocate(blit_.steps.scratch_size(), options.memory));
    return open(source, bands_.most_held(), blit_.steps.how());
  }

  [[nodiscard]] row_range rows_read() const override {
    return {to_size(bands_.all_read().first), bands_.all_read().size()};
  }

private:
  [[nodiscard]] std::array<std::size_t, 2> needed() const override {
    return {bands_.needed_from(), bands_.needed_until()};
  }

  status make_what_is_ready(const row_sink& sink) override {
    while (bands_.needed_until() <= source_.end()) {
      const rect band = bands_.take_band();
      const image_view rows = made_.add(band.height, band.y);
      PHASEBLIT_TRY(blit_.steps.run(*crew_, source_.held(), made_.held(),
                                    {band, {scratch_.data(), scratch_.size()}}));
      sink({0, band.y, rows});
    }
    return {};
  }

  blit_state blit_{{}, {}};
  band_schedule bands_;
  row_window made_;
  buffer<std::byte> scratch_;
};

} // namespace detail

PHASEBLIT_API result<row_stream> make_blit_stream(const image_shape& source,
                                                  const image_shape& destination,
                                                  const filter& with, const blit_options& options) {
  return detail::make_stream<detail::blit_stream>(options, source, destination, with);
}

} // namespace phaseblit
