// The table of file types: how each is known, read and written, and what it can hold. Nothing else
// asks which type a file is.
#pragma once

#include "codecs/codecs.hpp"

#include <string>
#include <string_view>
#include <vector>

/// The curves that a type can state, apart from by a profile.
enum class stated_curves {
  /// Integers are sRGB, and floats are linear.
  usual,
  any,
  /// Those that a GPU decodes: sRGB in 8 bits, and otherwise none.
  of_gpus,
};

enum class stated_primaries { none, named, any };

enum class stored_alpha {
  straight,
  premultiplied,
  /// Floats that came premultiplied stay so.
  either_in_floats,
  either,
};

struct capacity {
  /// From the narrowest. A texture's are those of `accepts`.
  std::vector<pb::sample_type> samples = {pb::sample_type::u8};
  /// How many a pixel may have: gray, gray with alpha, RGB and RGBA.
  std::vector<std::size_t> channels = {1, 2, 3, 4};
  stored_alpha alpha = stored_alpha::straight;
  stated_curves curves = stated_curves::usual;
  stated_primaries primaries = stated_primaries::none;
  /// The longest that it has room for.
  std::size_t profile_bytes = 0;
  std::size_t longest_side = pb::max_extent;
  std::size_t most_pixels = SIZE_MAX;
  /// Set for a type that holds a whole texture, with its levels and slices.
  bool (*accepts)(const pb::format&) = nullptr;
  bool has_resolution = false;
  bool has_missing_mark = false;
  bool has_negative_floats = true;
  /// Few programs read them, so they are written only if asked for.
  bool avoids_halves = false;
  /// Some readers take three bytes in no other order.
  bool puts_blue_first = false;
  bool has_tiles = false;
  bool has_zstd = false;
  /// It states a texture's orientation, swizzle and curve.
  bool has_texture_notes = false;
  /// Its writer asks for rows as it goes.
  bool takes_bands = false;

  [[nodiscard]] bool is_texture() const { return accepts != nullptr; }
  [[nodiscard]] bool can_store(const pb::format& format) const;
};

struct file_type {
  struct signature {
    std::size_t at;
    std::string_view bytes;
  };
  struct functions {
    picture_reader* read = nullptr;
    /// Null if the type is only read.
    picture_writer* write = nullptr;
    /// The library that the command was built without, in which case both are null.
    const char* lacks = nullptr;
  };

  std::string name;
  /// Of outputs. The usual one comes first.
  std::vector<std::string> extensions;
  std::vector<signature> signatures;
  functions codec;
  capacity holds = {};

  /// Throws, and names the package, if the command was built without its library.
  void check_available() const;
  /// Throws if it cannot hold an image of `size`.
  void check_size(pb::extent size) const;
};

using capacity_test = std::function<bool(const capacity&)>;

/// "PNG, JPEG or TGA": of all the types that are read, or of those that are written and `passes`.
std::string names_of_types(const capacity_test& passes = nullptr);
/// "png, jpg or tga", of those that are written.
std::string extensions_of_types();

/// By an extension in any case, with or without its dot. Null unless it is one that is written.
const file_type* type_named(std::string extension);
/// Whether its extension is that of a type that is read.
bool is_named_as_picture(const std::filesystem::path& path);
/// By its first bytes. It throws for any other kind of file, and names the kind if it can.
const file_type& type_of(input_file& file);

/// With the reader for the type that the contents show. Its failures name the file.
picture read_picture(const std::filesystem::path& path, const read_options& limits = {});
