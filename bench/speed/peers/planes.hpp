// One channel to each plane, which is how zimg and swscale are fastest.
#pragma once

#include "../job.hpp"

#include <cstring>
#include <vector>

class planes {
public:
  /// Rows start on cache lines.
  explicit planes(const pb::const_image_view& like)
      : sample_(like.format().pixel_size() / like.format().channels()) {
    for (std::size_t c = 0; c < like.format().channels(); ++c) {
      images_.push_back(expect(pb::make_image({(like.width() + 63) / 64 * 64, like.height()},
                                              pb::formats::r8.with(like.format().sample))));
    }
  }

  [[nodiscard]] std::size_t size() const { return images_.size(); }
  pb::image_view operator[](std::size_t c) { return images_[c].view(); }

  void split(const pb::const_image_view& packed) {
    for_each_sample(packed.size(), [&](std::size_t c, std::size_t x, std::size_t y) {
      std::memcpy((*this)[c].at(x, y), packed.at(x, y) + c * sample_, sample_);
    });
  }

  void join(const pb::image_view& packed) {
    for_each_sample(packed.size(), [&](std::size_t c, std::size_t x, std::size_t y) {
      std::memcpy(packed.at(x, y) + c * sample_, (*this)[c].at(x, y), sample_);
    });
  }

private:
  template <std::invocable<std::size_t, std::size_t, std::size_t> Visit>
  void for_each_sample(pb::extent area, const Visit& visit) const {
    for (std::size_t c = 0; c < size(); ++c) {
      for (std::size_t y = 0; y < area.height; ++y) {
        for (std::size_t x = 0; x < area.width; ++x) {
          visit(c, x, y);
        }
      }
    }
  }

  std::size_t sample_;
  std::vector<pb::image> images_;
};
