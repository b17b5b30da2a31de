// Resampling an image that is never whole in memory.
#pragma once

#include "../core/status.hpp"
#include "../detail/base/failures.hpp"
#include "../detail/base/linkage.hpp"
#include "../detail/base/shared.hpp"
#include "../detail/pipeline/default_filters.hpp"
#include "../image/view.hpp"
#include "../kernel/filter.hpp"
#include "options.hpp"

#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

namespace phaseblit {

/// Whole rows of a result. The pixels last only until the function that is given them returns.
struct finished_rows {
  /// Of a chain. It is 0 for a blit.
  std::size_t level = 0;
  /// The number of the first row.
  std::size_t first = 0;
  const_image_view pixels;
};

namespace detail {

struct row_sink {
  void (*function)(void* own, const finished_rows& rows);
  void* own;

  void operator()(const finished_rows& rows) const { function(own, rows); }
};

class row_consumer {
public:
  virtual status push(const const_image_view& rows, const row_sink& sink) = 0;
  [[nodiscard]] virtual row_range rows_read() const = 0;
  virtual status skip(std::size_t count) = 0;

protected:
  row_consumer() = default;
  row_consumer(const row_consumer&) = default;
  row_consumer& operator=(const row_consumer&) = default;
  ~row_consumer() = default;
};

} // namespace detail

/// Takes the rows of a source in order, and hands out those of the result as they are finished.
/// They have the same bytes as the whole-image call gives. It takes all its memory when it is made.
/// It can be moved but not copied, and only one thread may use it at a time.
class row_stream {
public:
  row_stream(detail::shared owner, detail::row_consumer& state)
      : owner_(std::move(owner)), state_(&state) {}
  row_stream(row_stream&& other) noexcept
      : owner_(std::move(other.owner_)), state_(std::exchange(other.state_, nullptr)) {}
  row_stream& operator=(row_stream&& other) noexcept {
    std::swap(owner_, other.owner_);
    std::swap(state_, other.state_);
    return *this;
  }
  ~row_stream() = default;

  /// `rows` is any number of the source's next rows. It calls `take` on this thread, with each
  /// level's rows in order. Once the last row has been pushed, all have been handed out.
  template <std::invocable<const finished_rows&> Take>
  status push(const const_image_view& rows, Take take) {
    PHASEBLIT_REQUIRE(state_ != nullptr, moved_from);
    return state_->push(
        rows,
        {[](void* own, const finished_rows& made) { (*static_cast<Take*>(own))(made); }, &take});
  }

  /// The source rows that the result is made from. A source window may need only a few.
  [[nodiscard]] row_range rows_read() const {
    return state_ != nullptr ? state_->rows_read() : row_range{};
  }

  /// Passes over rows that come before `rows_read()`, so that they need not be decoded.
  status skip(std::size_t count) { return state_ != nullptr ? state_->skip(count) : moved_from; }

private:
  static constexpr status moved_from{status_code::null_data, "the stream has been moved from"};

  detail::shared owner_;
  detail::row_consumer* state_;
};

/// As `make_plan`, for one slice that is not compressed. It refuses an edge that repeats along y,
/// which needs the last rows first, and `progress`, since the caller sets the pace.
PHASEBLIT_API result<row_stream> make_blit_stream(const image_shape& source,
                                                  const image_shape& destination,
                                                  const filter& with,
                                                  const blit_options& options = {});

/// With the filter that `make_plan` chooses.
inline result<row_stream> make_blit_stream(const image_shape& source,
                                           const image_shape& destination,
                                           const blit_options& options = {}) {
  return make_blit_stream(source, destination,
                          detail::default_blit_filter(source.format, options.align_corners),
                          options);
}

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/pipeline/stream_impl.hpp"
#endif
