// A whole texture, as files hold one and samplers read one.
#pragma once

#include "mipmaps.hpp"
#include "texture_metadata.hpp"

#include <array>
#include <cstddef>
#include <span>

namespace phaseblit {

/// Views of a texture's levels, largest first. It owns no pixels.
class texture_view {
public:
  /// As many as max_extent has. Whatever takes a view with more refuses it.
  static constexpr std::size_t max_levels = 27;

  /// With no levels yet.
  explicit texture_view(slice_kind slices = slice_kind::volume) : slices_(slices) {}
  /// With one level.
  explicit texture_view(const const_image_view& only, slice_kind slices = slice_kind::volume)
      : slices_(slices) {
    add(only);
  }
  texture_view(const mip_chain& chain) : slices_(chain.slices()) {
    for (std::size_t i = 0; i < chain.size(); ++i) {
      add(chain.level(i));
    }
  }
  texture_view(std::span<const const_image_view> levels, slice_kind slices = slice_kind::volume)
      : slices_(slices) {
    for (const const_image_view& each : levels) {
      add(each);
    }
  }

  /// Appends a level.
  void add(const const_image_view& next) {
    if (size_ < max_levels) {
      levels_[size_] = next;
    }
    ++size_;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  /// A level that does not exist is an empty view.
  [[nodiscard]] const_image_view level(std::size_t i) const {
    return i < max_levels ? levels_[i] : const_image_view{};
  }
  [[nodiscard]] slice_kind slices() const { return slices_; }
  [[nodiscard]] const texture_metadata& metadata() const { return metadata_; }
  [[nodiscard]] texture_metadata& metadata() { return metadata_; }

private:
  std::array<const_image_view, max_levels> levels_{};
  std::size_t size_ = 0;
  slice_kind slices_;
  texture_metadata metadata_;
};

} // namespace phaseblit
