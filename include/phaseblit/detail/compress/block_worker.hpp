// One thread's share of compressing: it cuts pixels into blocks, and hands them to an encoder.
#pragma once

#include "../../image/formats.hpp"
#include "../../image/view.hpp"
#include "../formats/block_compression.hpp"
#include "../formats/fields.hpp"
#include "bc1_encoder.hpp"
#include "bc4_encoder.hpp"
#include "bc6h_encoder.hpp"
#include "bc7_encoder.hpp"
#include "kept_light.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>
#include <utility>

namespace phaseblit::detail {

/// The pixels that blocks of format `to` are made from. They have its curve and its alpha.
constexpr format staged_format(const format& to) {
  if (facts_of(to.sample).is_float) {
    return to.with(sample_type::f16);
  }
  return to.channels() <= 2 ? to.with(sample_type::f32) : to.with(sample_type::u8);
}

struct block_request {
  format to;
  std::size_t effort;
  /// The lowest byte of alpha that passes the alpha test, if there is one.
  std::optional<int> least_passing;
  const line_loops* loops;
};

class block_worker {
public:
  /// Encodes `count` blocks of `staged`, from number `first` on, into the same places of `blocks`.
  void run(const block_request& request, const const_image_view& staged, const image_view& blocks,
           std::size_t first, std::size_t count) {
    request_ = request;
    fitter_.use(*request.loops);
    const std::size_t across = blocks.shape().stored_size().width;
    job_list all;
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t x = (first + i) % across;
      const std::size_t y = (first + i) / across;
      jobs_[i].out = blocks.at(x, y);
      load_block(staged, 4 * x, 4 * y, jobs_[i].pixels);
      all.add(&jobs_[i]);
    }
    encode(all.all());
    if (request.least_passing && request.to.sample != sample_type::bc1) {
      keep_alpha_test(all);
    } else if (request.to.sample == sample_type::bc6h) {
      keep_light(all.all());
    }
  }

private:
  /// Of a code of the formats that are staged as bytes.
  [[nodiscard]] float unit() const {
    return request_.to.sample == sample_type::bc7 ? 1 : units_per_code;
  }

  /// A block that reaches past the image repeats the pixels that it has.
  void load_block(const const_image_view& staged, std::size_t left, std::size_t top,
                  block_colours& pixels) const {
    const std::size_t columns = (std::min)(staged.width() - left, std::size_t{4});
    const std::size_t rows = (std::min)(staged.height() - top, std::size_t{4});
    const sample_type sample = staged.format().sample;
    const std::size_t channels = staged.format().channels();
    const bool is_signed = facts_of(request_.to.sample).is_signed;
    const float scale = unit();
    for (std::size_t i = 0; i < 16; ++i) {
      const std::byte* from = staged.at(left + (columns == 4 ? i % 4 : i % 4 % columns),
                                        top + (rows == 4 ? i / 4 : i / 4 % rows));
      std::array<float, 4>& pixel = pixels[i];
      pixel = {0, 0, 0, 255 * scale};
      for (std::size_t c = 0; c < channels; ++c) {
        if (sample == sample_type::u8) {
          pixel[c] = std::to_integer<std::uint8_t>(from[c]) * scale;
        } else if (sample == sample_type::f16) {
          std::uint16_t half = 0;
          std::memcpy(&half, from + 2 * c, 2);
          pixel[c] = bc6h_value(half, is_signed);
        } else {
          float value = 0;
          std::memcpy(&value, from + 4 * c, 4);
          const float code = is_signed ? 127 * saturate(value + 1, 2) : 255 * saturate(value, 1);
          pixel[c] = std::floor(code * units_per_code + 0.5F);
        }
      }
    }
    if (sample == sample_type::f16) {
      raise_invisible_channels(pixels, is_signed);
    }
  }

  void encode(block_jobs jobs) {
    const std::size_t effort = request_.effort;
    const bool is_signed = facts_of(request_.to.sample).is_signed;
    switch (request_.to.sample) {
    case sample_type::bc1:
      return encode_bc1(jobs, fitter_, effort,
                        static_cast<float>(request_.least_passing.value_or(128)) * unit());
    case sample_type::bc3:
      encode_bc1(jobs, fitter_, effort, std::nullopt);
      return bc4_encoder{3, false}.encode(jobs, fitter_, effort, 0);
    case sample_type::bc6h:
    case sample_type::bc6h_signed: return bc6h_.encode(jobs, fitter_, effort, is_signed);
    case sample_type::bc7: return bc7_.encode(jobs, fitter_, effort);
    default:
      for (std::size_t c = 0; c < request_.to.channels(); ++c) {
        bc4_encoder{static_cast<std::uint8_t>(c), is_signed}.encode(jobs, fitter_, effort, 8 * c);
      }
    }
  }

  /// Where compression takes a texel across the alpha test, the block is encoded again, with that
  /// texel's alpha pushed further to its own side each time.
  void keep_alpha_test(job_list doubtful) {
    const auto least = static_cast<float>(*request_.least_passing);
    for (int push = 2; push <= 512 && !doubtful.all().empty(); push *= 2) {
      job_list wrong;
      for (block_job* job : doubtful.all()) {
        block_colours decoded;
        decode_blocks({job->out, {4, 4}, request_.to}, 0, {0, 1, 4}, {0, 1, 4},
                      {reinterpret_cast<std::byte*>(decoded.data()), 4 * sizeof decoded[0]});
        bool is_wrong = false;
        for (std::size_t i = 0; i < 16; ++i) {
          float& alpha = job->pixels[i][3];
          const bool passes = alpha >= least * unit();
          // BC3's alpha lies between bytes, and a decoder may round it either way.
          if (passes ? 255 * decoded[i][3] < least - 0.01F : 255 * decoded[i][3] > least - 0.99F) {
            alpha += static_cast<float>(passes ? push : -push) * unit();
            is_wrong = true;
          }
        }
        if (is_wrong) {
          wrong.add(job);
        }
      }
      doubtful = wrong;
      encode(doubtful.all());
    }
  }

  void keep_light(block_jobs jobs) {
    constexpr int most_rounds = 5;
    std::size_t count = 0;
    for (block_job* job : jobs) {
      keepers_[count] = light_keeper{*job};
      count += keepers_[count].has_wide_range() ? 1U : 0U;
    }
    for (int round = 0; count != 0; ++round) {
      job_list wrong;
      for (std::size_t i = 0, checked = std::exchange(count, 0); i < checked; ++i) {
        if (keepers_[i].correct() && round < most_rounds) {
          wrong.add(keepers_[i].job());
          keepers_[count++] = keepers_[i];
        }
      }
      encode(wrong.all());
    }
  }

  line_fitter fitter_;
  block_request request_{};
  std::array<block_job, most_blocks> jobs_{};
  bc6h_encoder bc6h_;
  bc7_encoder bc7_;
  std::array<light_keeper, most_blocks> keepers_{};
};

} // namespace phaseblit::detail
