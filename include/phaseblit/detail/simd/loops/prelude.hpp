// All that the loops include. A vector layer takes it in before switching instruction set, so that
// none of it is compiled for a processor that the program may not have.
#pragma once

#include "../../../image/format_fields.hpp"
#include "../../../image/half.hpp"
#include "../../base/bits.hpp"
#include "../../formats/dither_pattern.hpp"
#include "../../formats/short_light.hpp"
#include "../../formats/srgb.hpp"
#include "../alpha_table.hpp"
#include "../box_table.hpp"
#include "../flow_table.hpp"
#include "../footprint_table.hpp"
#include "../lobe_table.hpp"
#include "../loop_table.hpp"
#include "../normal_table.hpp"
#include "../recursive_table.hpp"
#include "../row_table.hpp"
#include "../sample_table.hpp"
#include "../target.hpp"
#include "../term_table.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#if PHASEBLIT_HAS_SSE4 || PHASEBLIT_HAS_AVX2 || PHASEBLIT_HAS_AVX512
#include <immintrin.h>
#elif PHASEBLIT_HAS_NEON
#include <arm_neon.h>
#elif PHASEBLIT_HAS_SIMD128
#include <wasm_simd128.h>
#endif

namespace phaseblit::detail {

/// A plain array: every use of std::array is two more functions to inline, in thousands of places.
template <class Value, std::size_t Count>
using registers = Value[Count]; // NOLINT(modernize-avoid-c-arrays)

} // namespace phaseblit::detail
