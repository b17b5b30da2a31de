// An image that owns its pixels.
#pragma once

#include "../core/allocator.hpp"
#include "../core/status.hpp"
#include "../detail/base/buffer.hpp"
#include "../detail/formats/validate.hpp"
#include "view.hpp"

#include <cstddef>
#include <cstring>
#include <span>

namespace phaseblit {

class image;

namespace detail {
result<image> make_uninitialised_image(const image_shape& shape, const allocator& memory);
}

/// Packed pixels. It can be moved but not copied, since a copy could fail.
class image {
public:
  [[nodiscard]] image_view view() { return {pixels_.data(), shape_.size, shape_.format}; }
  [[nodiscard]] const_image_view view() const {
    return {pixels_.data(), shape_.size, shape_.format};
  }
  [[nodiscard]] std::span<std::byte> bytes() { return {pixels_.data(), pixels_.size()}; }
  [[nodiscard]] std::span<const std::byte> bytes() const {
    return {pixels_.data(), pixels_.size()};
  }

private:
  friend result<image> detail::make_uninitialised_image(const image_shape&, const allocator&);

  image_shape shape_;
  detail::buffer<std::byte> pixels_;
};

inline result<image> detail::make_uninitialised_image(const image_shape& shape,
                                                      const allocator& memory) {
  PHASEBLIT_TRY(check_shape(shape, image_role));
  image made;
  made.shape_ = shape;
  PHASEBLIT_TRY(made.pixels_.allocate(packed_size(shape), memory));
  return made;
}

/// An image whose bytes are all zero.
inline result<image> make_image(extent size, format f, const allocator& memory = {}) {
  result<image> made = detail::make_uninitialised_image({size, f}, memory);
  if (made) {
    std::memset(made->bytes().data(), 0, made->bytes().size());
  }
  return made;
}

/// The same, for a plan's or a view's shape.
inline result<image> make_image(const image_shape& shape, const allocator& memory = {}) {
  return make_image(shape.size, shape.format, memory);
}

} // namespace phaseblit
