// What writing a texture file gives.
#pragma once

#include "../detail/base/buffer.hpp"
#include "../texture/texture_view.hpp"

#include <concepts>
#include <cstddef>
#include <span>
#include <utility>

namespace phaseblit {

/// Is called with each piece of a file in turn. A piece lasts only for its call.
template <class Sink>
concept byte_sink = std::invocable<Sink&, std::span<const std::byte>>;

/// The contents of a file, for the caller to write out. It can be moved but not copied.
class file_bytes {
public:
  file_bytes(detail::buffer<std::byte> bytes, std::size_t size)
      : bytes_(std::move(bytes)), size_(size) {}
  [[nodiscard]] std::span<const std::byte> bytes() const {
    return {bytes_.data(), bytes_.empty() ? 0 : size_};
  }

private:
  detail::buffer<std::byte> bytes_;
  std::size_t size_;
};

} // namespace phaseblit
