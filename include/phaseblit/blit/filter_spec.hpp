// Filters written as text, for command lines and settings files.
#pragma once

#include "../core/status.hpp"
#include "../detail/base/linkage.hpp"
#include "../kernel/filter.hpp"
#include "../kernel/names.hpp"

#include <span>
#include <string_view>

namespace phaseblit {

/// Where a spec went wrong.
struct spec_fault {
  /// Part of the spec. It is empty at the spec's end.
  std::string_view text;
  /// The name that was probably meant, or empty.
  std::string_view suggestion;
};

/// Reads a filter as it is written in C++, with parentheses for braces: `lanczos`, `lanczos(4)`,
/// `mitchell(b=1/3, c=0.5)`, `composite(tent, kaiser)`, `radial(scaled(jinc_lanczos, 0.9))`. Case
/// is ignored, and a hyphen stands for an underscore. A failure fills `fault`, unless that is null.
/// The spec may also name your `own` kernels, whose names must be in lower case.
PHASEBLIT_API result<filter> parse_filter(std::string_view spec, spec_fault* fault = nullptr,
                                          std::span<const named_kernel> own = {});

} // namespace phaseblit

#if PHASEBLIT_DEFINES_ENGINE
#include "../detail/pipeline/filter_spec_impl.hpp"
#endif
