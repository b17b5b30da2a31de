// The way from a job's inputs to its output:
//
//   read -> convert to working -> the subcommand -> convert to stored -> write
#pragma once

#include "files/colour/conversion.hpp"
#include "files/colour/storage.hpp"
#include "files/colour/values.hpp"
#include "inputs.hpp"

class job_run;

/// What a subcommand is going to do to the pixels.
struct intent {
  /// It only moves them, so NaN can stay.
  bool is_copy = false;
  /// It leaves corners for the border to fill.
  bool has_bare_corners = false;

  /// It filters round NaN and infinity itself, and leaves them in level 0.
  bool keeps_non_finite = false;
  std::optional<float> alpha_test = {};
  /// Set if it makes other pixels from those of its inputs, as normals are made from heights.
  std::optional<description> makes = {};
  /// It stands for the values of an input whose pixels are unread.
  value_survey values = {};
  /// The format to store, unless a flag asks for one.
  std::optional<pb::format> format = {};
};

struct recipe {
  /// What every input has become.
  description working;
  storage stored;
  /// Unless it has steps, the filter writes the stored pixels itself.
  conversion to_stored;
  /// What the filter writes.
  pb::format made = {};
  std::optional<pb::value_range> clamp = {};
  /// As working pixels have it.
  pb::colour border = {};
  std::optional<float> alpha_test = {};
  metadata notes = {};
  bool is_1d = false;
  /// NaN and infinity need not be replaced in the inputs.
  bool keeps_non_finite = false;
  /// Even a lone level's file has its number.
  bool numbers_levels = false;
  /// From the filter's channels to those of `made`, which gray is spread over.
  [[nodiscard]] pb::swizzle swizzle_from(const pb::format& source) const;
  std::optional<pb::swizzle> output_swizzle = {};

  /// For the library, if the pixels are vectors.
  [[nodiscard]] pb::vector_encoding encoding() const {
    return stored.pixels.means.signs.value_or(pb::vector_encoding::automatic);
  }
};

/// Chooses how the output is stored, converts the inputs for it, and warns of what is lost.
recipe prepare(job_run& run, std::span<input> inputs, const intent& aim = {});

/// From what the filter wrote to packed pixels, for an output with a curve that the library does
/// not have.
pb::image encoded(const pb::const_image_view& light, const recipe& plan, pb::dither_mode dither);

/// `pb::convert`. Alpha that stays as it is weighs nothing, so NaN stays in its own channel.
void copy_pixels(const pb::const_image_view& source, const pb::image_view& made,
                 const pb::blit_options& options);

/// For an input that is only looked at. Its missing samples are filled in, and nothing else
/// changes.
void prepare_side_input(job_run& run, input& side);
