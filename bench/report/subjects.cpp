#include "subjects.hpp"

#include "support/specs.hpp"

#include <algorithm>

subject subject_from(const std::string& spec, std::span<const pb::named_kernel> own) {
  const pb::filter with = filter_from(spec, own);
  const auto refuse = [&](const std::string& cause) {
    throw std::runtime_error{"--filter '" + spec + "': " + cause};
  };
  if (with.is_reduction()) {
    refuse("a minimum or maximum is not linear, so it has no frequency response");
  }
  // Every ratio that the report uses.
  for (const auto& [in, out] :
       {std::pair{1, 1}, {2, 1}, {5, 2}, {3, 1}, {4, 1}, {1, 2}, {2, 5}, {1, 3}, {1, 4}}) {
    const auto plan = pb::make_plan({{in, in}, pb::formats::rgba8_srgb},
                                    {{out, out}, pb::formats::rgba8_srgb}, with);
    if (!plan) {
      refuse(plan.message());
    }
  }
  const pb::axis_filter& profile = with.along(0);
  const bool has_sinc =
      profile.resample().traits().sinc_family ||
      (profile.reconstruct() != nullptr && profile.reconstruct()->traits().sinc_family);
  return {spec, with, with.is_radial() && has_sinc};
}

std::vector<subject> subjects_with(const std::vector<pb::named_kernel>& own,
                                   const std::vector<std::string>& more) {
  std::vector<std::string> specs{"nearest",
                                 "box",
                                 "tent",
                                 "gaussian",
                                 "b_spline",
                                 "mitchell",
                                 "catmull_rom",
                                 "lanczos",
                                 "lanczos(4)",
                                 "kaiser",
                                 "spline36",
                                 "spline64",
                                 "ringless(lanczos)",
                                 "magic_kernel_sharp",
                                 "magic_kernel_sharp_2013",
                                 "cardinal(b_spline)",
                                 "cardinal(omoms)",
                                 "cardinal(quintic_omoms)",
                                 "least_squares(tent)",
                                 "blackman_harris",
                                 "jinc_lanczos",
                                 "area",
                                 "composite(tent, tent)",
                                 "composite(tent, kaiser)",
                                 "composite(catmull_rom, mitchell)",
                                 "radial(gaussian)",
                                 "radial(robidoux)",
                                 "radial(jinc_lanczos(2))",
                                 "radial(jinc_lanczos)",
                                 "radial(jinc_lanczos(4))",
                                 "radial(sharp_jinc_lanczos)",
                                 "radial(filament_jinc_lanczos)",
                                 "radial_allowing_sinc(lanczos)"};
  for (const pb::named_kernel& each : own) {
    specs.emplace_back(each.name);
  }
  for (const std::string& spec : more) {
    if (std::ranges::count(specs, spec) == 0) {
      specs.push_back(spec);
    }
  }
  std::vector<subject> all;
  std::ranges::transform(specs, std::back_inserter(all),
                         [&](const std::string& spec) { return subject_from(spec, own); });
  return all;
}
