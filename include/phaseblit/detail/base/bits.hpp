// std::bit_cast, which the library of Emscripten 3.1.6 lacks.
#pragma once

#include <type_traits>

namespace phaseblit::detail {

template <class To, class From>
requires std::is_trivially_copyable_v<To> && std::is_trivially_copyable_v<From>
constexpr To bits_as(const From& from) { return __builtin_bit_cast(To, from); }

} // namespace phaseblit::detail
