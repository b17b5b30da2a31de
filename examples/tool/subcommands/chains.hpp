// What the subcommands that make mip chains share.
#pragma once

#include "tool/jobs/job_run.hpp"

/// The filter that was asked for. Or else `sharp`, defringed, unless it would leave black rings in
/// HDR.
pb::filter filter_for(const job_run& run, const recipe& plan, const pb::filter& sharp);

/// `options`, with what the shared flags and `plan` say of a chain that is made from `source`.
pb::mip_options chain_options(const job_run& run, const recipe& plan, const pb::format& source,
                              pb::mip_options options = {});

/// It keeps the coverage, if `plan` has an alpha test.
void blit_for(const recipe& plan, const pb::const_image_view& source, const pb::image_view& made,
              const pb::filter& with, const pb::blit_options& options);

/// Gives a normal map of two channels its third, which a blit would not infer.
void infer_z(picture& normals);

/// Level 0 of a chain. If its size changes it becomes floats, so nothing is rounded twice.
picture at_asked_size(const job_run& run, const recipe& plan, picture source);

/// It does nothing unless a normal map was given.
void widen_by_normals(job_run& run, pb::mip_chain& chain, const roughness_settings& asked);

/// Each of the `parts` of an atlas, which are of the first level, takes only its own colours.
void bleed(job_run& run, std::span<const pb::image_view> levels,
           std::span<const pb::rect> parts = {});

template <std::convertible_to<pb::texture_view> Texture>
std::vector<pb::image_view> levels_of(Texture& texture) {
  std::vector<pb::image_view> levels(pb::texture_view{texture}.size());
  for (std::size_t i = 0; i < levels.size(); ++i) {
    levels[i] = texture.level(i);
  }
  return levels;
}
