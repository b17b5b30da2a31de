// A piece of work, and those who can do it.
#pragma once

#include "../common/noise.hpp"
#include "../common/race.hpp"

#include <cstdio>
#include <cstdlib>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

struct job {
  std::string name;
  pb::format format;
  pb::extent from;
  pb::extent to;
  /// lanczos, mitchell, catmull_rom, tent, box or nearest.
  std::string kernel = "lanczos";
  pb::edge_mode edge = pb::edge_mode::clamp;
  pb::simd_level simd = pb::simd_level::best;
  /// Whether making the plan, or the peer's equivalent, is timed too.
  bool with_planning = false;
};

/// One library, set up to do one job.
struct entrant {
  std::string name;
  std::function<void()> run;
  /// Puts the last run's result in the destination, if it is not there already.
  std::function<void()> collect = [] {};
  /// The c of the cubic that it uses in place of Catmull-Rom, if it lacks that.
  std::optional<double> other_cubic = std::nullopt;
};

/// Empty if the library cannot do the same work.
using entrant_maker = std::optional<entrant> (*)(const job&, const pb::const_image_view& source,
                                                 const pb::image_view& destination);

std::optional<entrant> enter_phaseblit(const job&, const pb::const_image_view&,
                                       const pb::image_view&);
/// Reads the source once and writes the destination once.
std::optional<entrant> enter_floor(const job&, const pb::const_image_view&, const pb::image_view&);
std::optional<entrant> enter_zimg(const job&, const pb::const_image_view&, const pb::image_view&);
std::optional<entrant> enter_swscale(const job&, const pb::const_image_view&,
                                     const pb::image_view&);
std::optional<entrant> enter_opencv(const job&, const pb::const_image_view&, const pb::image_view&);
std::optional<entrant> enter_libyuv(const job&, const pb::const_image_view&, const pb::image_view&);
std::optional<entrant> enter_stb(const job&, const pb::const_image_view&, const pb::image_view&);

/// Resizes, or turns by `degrees` unless that is 0.
std::function<void()> magick_runner(const pb::const_image_view& rgb8, pb::extent to,
                                    double degrees);

/// Cubic samples of RGBA8, one for each pixel of `destination`.
std::function<void()> opencv_remap_runner(const pb::const_image_view& source,
                                          std::span<const pb::point> at,
                                          const pb::image_view& destination);

/// Those that were found when the build was configured.
std::vector<entrant_maker> peers();
/// Null if it was not found.
entrant_maker zimg_peer();

/// The jobs that the headline figures come from.
std::vector<job> standard_jobs();

/// Median milliseconds of each maker on one job. All must be able to do it.
std::vector<double> time_job(const job& work, const std::vector<entrant_maker>& makers,
                             effort how_long = {});

inline bool is_picked(const std::string& name, const std::string& only) {
  return name.find(only) != std::string::npos;
}

/// Whether the job is linear with independent channels, which is all that the fastest peers do.
inline bool is_plain(const job& work) {
  return work.format.transfer == pb::transfer_curve::linear &&
         work.format.alpha == pb::alpha_mode::independent;
}

inline bool is_enlargement(const job& work) {
  return work.to.width >= work.from.width && work.to.height >= work.from.height;
}

inline bool is_halving(const job& work) {
  return work.from == pb::extent{2 * work.to.width, 2 * work.to.height};
}

inline bool is_cubic(const job& work) {
  return work.kernel == "mitchell" || work.kernel == "catmull_rom";
}
