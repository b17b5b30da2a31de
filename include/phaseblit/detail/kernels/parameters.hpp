// The built-in kernels that take parameters, made from numbers at run time.
#pragma once

#include "../../kernel/names.hpp"

#include <array>
#include <cmath>
#include <optional>
#include <string_view>

namespace phaseblit::detail {

using parameter_values = std::array<std::optional<double>, 2>;

struct parameter_list {
  std::string_view kernel;
  std::array<std::string_view, 2> names;
  /// A value that is empty keeps its default.
  any_kernel (*make)(const parameter_values&);
};

template <kernel K, auto First, auto Second = First>
any_kernel with_parameters(const parameter_values& values) {
  K k;
  k.*First = values[0].value_or(k.*First);
  k.*Second = values[1].value_or(k.*Second);
  return k;
}

/// Lobes that are not a whole number become 0, which the kernel refuses.
inline any_kernel with_lobes(const parameter_values& values) {
  const double lobes = values[0].value_or(jinc_lanczos{}.lobes);
  return jinc_lanczos{
      is_within(lobes, 0, 1000) && !(lobes > std::floor(lobes)) ? static_cast<int>(lobes) : 0};
}

template <kernel Cubic>
constexpr parameter_list cubic_parameters(std::string_view name) {
  return {name, {"b", "c"}, with_parameters<Cubic, &Cubic::b, &Cubic::c>};
}

/// Null if the kernel has no parameters.
inline const parameter_list* parameters_of(std::string_view name) {
  static constexpr auto all = std::to_array<parameter_list>(
      {{"box", {"width"}, with_parameters<box, &box::width>},
       {"gaussian", {"sigma"}, with_parameters<gaussian, &gaussian::sigma>},
       cubic_parameters<b_spline>("b_spline"),
       cubic_parameters<mitchell>("mitchell"),
       cubic_parameters<catmull_rom>("catmull_rom"),
       {"lanczos", {"lobes"}, with_parameters<lanczos, &lanczos::lobes>},
       {"kaiser", {"lobes", "alpha"}, with_parameters<kaiser, &kaiser::lobes, &kaiser::alpha>},
       {"blackman_harris", {"width"}, with_parameters<blackman_harris, &blackman_harris::width>},
       {"hann", {"width"}, with_parameters<hann, &hann::width>},
       {"hamming", {"width"}, with_parameters<hamming, &hamming::width>},
       {"jinc_lanczos", {"lobes"}, with_lobes},
       {"filament_jinc_lanczos",
        {"a"},
        with_parameters<filament_jinc_lanczos, &filament_jinc_lanczos::a>},
       {"sharp_jinc_lanczos",
        {"stretch"},
        with_parameters<sharp_jinc_lanczos, &sharp_jinc_lanczos::stretch>}});
  for (const parameter_list& list : all) {
    if (is_same_name(list.kernel, name)) {
      return &list;
    }
  }
  return nullptr;
}

} // namespace phaseblit::detail
