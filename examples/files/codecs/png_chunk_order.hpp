// PNG lets text and EXIF data follow the pixels. A picture that is read in bands needs them first.
#pragma once

#include "files/input_file.hpp"

#include <algorithm>
#include <deque>
#include <utility>

/// The bytes of a PNG file, with such chunks moved to just before the pixels.
class reordered_png {
public:
  explicit reordered_png(input_file& file) : file_(&file) {
    constexpr std::size_t signature = 8;
    constexpr std::size_t framing = 12;
    std::size_t pixels = 0;
    std::size_t unmoved = 0;
    std::deque<part> rest;
    // It stops at any damage, which libpng then finds and names.
    for (std::size_t at = signature, end = 0; at + framing <= file.size(); at = end) {
      const byte_string bytes = file.bytes_at(at, 8);
      const byte_view header{bytes};
      end = at + framing + header.number(0, 4, true);
      if (end > file.size() || header.has(4, "IEND")) {
        break;
      }
      if (pixels == 0 && header.has(4, "IDAT")) {
        parts_.push_back({0, pixels = unmoved = at});
      } else if (pixels != 0 && (header.has(4, "eXIf") || header.has(4, "tEXt") ||
                                 header.has(4, "zTXt") || header.has(4, "iTXt"))) {
        parts_.push_back({at, end});
        rest.push_back({std::exchange(unmoved, end), at});
      }
    }
    parts_.insert(parts_.end(), rest.begin(), rest.end());
    parts_.push_back({unmoved, file.size()});
  }

  /// Returns whether there were so many left.
  bool read(unsigned char* out, std::size_t count) {
    while (count != 0 && !parts_.empty()) {
      part& next = parts_.front();
      const std::size_t taken = std::min(count, next.end - next.at);
      file_->seek(next.at);
      if (file_->read_some(out, taken) != taken) {
        return false;
      }
      out += taken;
      count -= taken;
      if ((next.at += taken) == next.end) {
        parts_.pop_front();
      }
    }
    return count == 0;
  }

private:
  struct part {
    std::size_t at;
    std::size_t end;
  };

  input_file* file_;
  std::deque<part> parts_;
};
