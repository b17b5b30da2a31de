// A texture that owns its levels.
#pragma once

#include "../detail/base/buffer.hpp"
#include "../detail/formats/validate.hpp"
#include "texture_view.hpp"

#include <cstddef>

namespace phaseblit {

class owned_texture;

/// Packed levels with the sizes, slices and metadata of `like`, whose pixels are not read. Their
/// own bytes are left for the caller to write.
inline result<owned_texture> make_texture(const texture_view& like, const format& f,
                                          const allocator& memory = {});

/// It can be moved but not copied, and converts to a texture_view.
class owned_texture {
public:
  [[nodiscard]] const texture_view& view() const { return view_; }
  operator const texture_view&() const { return view_; }

  /// A level that does not exist is an empty view.
  [[nodiscard]] const_image_view level(std::size_t i) const { return view_.level(i); }
  [[nodiscard]] image_view level(std::size_t i) {
    const const_image_view found = view_.level(i);
    return {const_cast<void*>(found.data()), found.size(), found.format()};
  }
  [[nodiscard]] const texture_metadata& metadata() const { return view_.metadata(); }
  [[nodiscard]] texture_metadata& metadata() { return view_.metadata(); }

private:
  friend result<owned_texture> make_texture(const texture_view&, const format&, const allocator&);

  texture_view view_;
  detail::buffer<std::byte> bytes_;
};

inline result<owned_texture> make_texture(const texture_view& like, const format& f,
                                          const allocator& memory) {
  std::size_t size = 0;
  for (std::size_t i = 0; i < like.size(); ++i) {
    PHASEBLIT_TRY(detail::check_shape({like.level(i).size(), f}, detail::image_role));
    size = detail::saturating_sum(size, detail::packed_size({like.level(i).size(), f}));
  }
  owned_texture made;
  PHASEBLIT_TRY(made.bytes_.allocate(size, memory));
  made.view_ = texture_view{like.slices()};
  made.metadata() = like.metadata();
  for (std::size_t i = 0, at = 0; i < like.size(); ++i) {
    made.view_.add({made.bytes_.data() + at, like.level(i).size(), f});
    at += detail::packed_size(made.view_.level(i).shape());
  }
  return made;
}

} // namespace phaseblit
