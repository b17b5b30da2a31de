// The built-in kernels by name.
#pragma once

#include "../core/status.hpp"
#include "../detail/kernels/same_name.hpp"
#include "any_kernel.hpp"
#include "blackman_harris.hpp"
#include "box.hpp"
#include "cubic.hpp"
#include "dirac.hpp"
#include "gaussian.hpp"
#include "jinc_lanczos.hpp"
#include "kaiser.hpp"
#include "lanczos.hpp"
#include "magic_kernel.hpp"
#include "natural_splines.hpp"
#include "nearest.hpp"
#include "raised_cosines.hpp"
#include "robidoux.hpp"
#include "splines.hpp"
#include "tent.hpp"

#include <array>
#include <span>
#include <string_view>

namespace phaseblit {

struct named_kernel {
  /// The name of its type.
  std::string_view name;
  /// With default parameters.
  any_kernel kernel;
};

/// Every built-in kernel that has a finite radius.
inline std::span<const named_kernel> named_kernels() {
  static const std::array<named_kernel, 24> all{
      {{"nearest", nearest{}},
       {"box", box{}},
       {"tent", tent{}},
       {"gaussian", gaussian{}},
       {"b_spline", b_spline{}},
       {"mitchell", mitchell{}},
       {"catmull_rom", catmull_rom{}},
       {"lanczos", lanczos{}},
       {"kaiser", kaiser{}},
       {"blackman_harris", blackman_harris{}},
       {"jinc_lanczos", jinc_lanczos{}},
       {"filament_jinc_lanczos", filament_jinc_lanczos{}},
       {"sharp_jinc_lanczos", sharp_jinc_lanczos{}},
       {"robidoux", robidoux{}},
       {"dirac", dirac{}},
       {"omoms", omoms{}},
       {"quintic_b_spline", quintic_b_spline{}},
       {"quintic_omoms", quintic_omoms{}},
       {"magic_kernel_sharp", magic_kernel_sharp{}},
       {"magic_kernel_sharp_2013", magic_kernel_sharp_2013{}},
       {"hann", hann{}},
       {"hamming", hamming{}},
       {"spline36", spline36{}},
       {"spline64", spline64{}}}};
  return all;
}

/// Looks `name` up in `named_kernels`. Case is ignored, and a hyphen stands for an underscore.
/// "bilinear" is the tent, and "bicubic" is Catmull-Rom.
inline result<any_kernel> find_kernel(std::string_view name) {
  for (const named_kernel& entry : named_kernels()) {
    if (detail::is_same_name(entry.name, detail::own_name_for(name))) {
      return entry.kernel;
    }
  }
  return status{status_code::invalid_kernel, "no kernel has that name: see named_kernels()"};
}

} // namespace phaseblit
