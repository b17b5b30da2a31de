// How KTX2's supercompression is left to the caller, so that the library needs no other.
#pragma once

#include <cstddef>
#include <span>
#include <type_traits>

namespace phaseblit {

/// Numbered as in KTX2.
enum class supercompression { zstd = 2, zlib = 3 };

/// Called with the scheme, one level's stored bytes, and room of exactly its size. It returns how
/// many bytes it wrote. Any other number than that size, such as Zstandard's error codes, is a
/// failure.
template <class Function>
concept decompressor = std::is_invocable_r_v<std::size_t, Function&, supercompression,
                                             std::span<const std::byte>, std::span<std::byte>>;

/// Called with one level's bytes, and room for their Zstandard frame. It returns how many bytes it
/// wrote. 0, or more than there is room for, is a failure.
template <class Function>
concept compressor =
    std::is_invocable_r_v<std::size_t, Function&, std::span<const std::byte>, std::span<std::byte>>;

} // namespace phaseblit
