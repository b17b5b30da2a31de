// The words that flags take.
#pragma once

#include "settings.hpp"

#include <map>
#include <string>

template <std::regular Value>
using names = std::map<std::string, Value>;

inline const names<pb::edge_mode> edge_names{
    {"clamp", pb::edge_mode::clamp},   {"repeat", pb::edge_mode::repeat},
    {"mirror", pb::edge_mode::mirror}, {"mirror-once", pb::edge_mode::mirror_once},
    {"border", pb::edge_mode::border}, {"renormalise", pb::edge_mode::renormalise}};

inline const names<pb::dither_mode> dither_names{{"none", pb::dither_mode::none},
                                                 {"ordered", pb::dither_mode::ordered},
                                                 {"blue-noise", pb::dither_mode::blue_noise}};

inline const names<pb::mip_rounding> rounding_names{
    {"floor", pb::mip_rounding::floor},
    {"ceil", pb::mip_rounding::ceil},
    {"power-of-two", pb::mip_rounding::power_of_two}};

/// Whether corners are aligned.
inline const names<bool> alignment_names{{"edges", false}, {"corners", true}};

inline const names<rounding_way> way_names{
    {"nearest", rounding_way::nearest}, {"up", rounding_way::up}, {"down", rounding_way::down}};

inline const names<gpu_target> target_names{{"desktop", gpu_target::desktop},
                                            {"mobile", gpu_target::mobile}};

inline const names<pb::alpha_mode> alpha_names{{"straight", pb::alpha_mode::straight},
                                               {"premultiplied", pb::alpha_mode::premultiplied},
                                               {"independent", pb::alpha_mode::independent}};

inline const names<pb::y_axis> green_names{{"up", pb::y_axis::up}, {"down", pb::y_axis::down}};

inline const names<pb::channel> channel_names{
    {"r", pb::channel::r}, {"g", pb::channel::g}, {"b", pb::channel::b}, {"a", pb::channel::a}};

inline const names<pb::environment_layout> layout_names{
    {"equirectangular", pb::environment_layout::equirectangular},
    {"cube", pb::environment_layout::cube},
    {"octahedral", pb::environment_layout::octahedral}};

inline const names<pb::transfer_curve> curve_names{
    {"srgb", pb::transfer_curve::srgb},       {"linear", pb::transfer_curve::linear},
    {"gamma22", pb::transfer_curve::gamma22}, {"bt709", pb::transfer_curve::bt709},
    {"pq", pb::transfer_curve::pq},           {"hlg", pb::transfer_curve::hlg}};

inline const names<pb::vector_encoding> encoding_names{{"plain", pb::vector_encoding::plain},
                                                       {"biased", pb::vector_encoding::biased}};

inline const names<pb::compression_effort> effort_names{{"fast", pb::compression_effort::fast},
                                                        {"normal", pb::compression_effort::normal},
                                                        {"best", pb::compression_effort::best}};

inline const names<metadata_choice> metadata_names{{"none", metadata_choice::none},
                                                   {"basic", metadata_choice::basic},
                                                   {"all", metadata_choice::all}};

inline const names<flip_axes> flip_names{{"x", {.x = true}},   {"horizontal", {.x = true}},
                                         {"y", {.y = true}},   {"vertical", {.y = true}},
                                         {"xy", {true, true}}, {"both", {true, true}}};

inline const names<pb::format> format_names = [] {
  using namespace pb::formats;
  using enum pb::sample_type;
  names<pb::format> all{{"ra8", ra8},         {"ra16", ra8.with(u16)},    {"bgra8", bgra8},
                        {"rgb565", rgb565},   {"rgba4444", rgba4444},     {"rgb5a1", rgb5a1},
                        {"rgb10a2", rgb10a2}, {"r11g11b10f", r11g11b10f}, {"rgb9e5", rgb9e5}};
  for (const auto& [order, base] :
       names<pb::format>{{"r", r8}, {"rg", rg8}, {"rgb", rgb8}, {"rgba", rgba8}}) {
    for (const auto& [suffix, sample] : names<pb::sample_type>{{"8", u8},
                                                               {"16", u16},
                                                               {"16f", f16},
                                                               {"32f", f32},
                                                               {"8-snorm", snorm8},
                                                               {"16-snorm", snorm16}}) {
      all[order + suffix] = base.with(sample);
    }
  }
  all.insert({{"bc1", pb::formats::bc1},
              {"bc3", pb::formats::bc3},
              {"bc4", pb::formats::bc4},
              {"bc4-snorm", pb::formats::bc4_snorm},
              {"bc5", pb::formats::bc5},
              {"bc5-snorm", pb::formats::bc5_snorm},
              {"bc6h", pb::formats::bc6h},
              {"bc6h-signed", pb::formats::bc6h_signed},
              {"bc7", pb::formats::bc7}});
  for (auto number = static_cast<int>(astc4x4); number <= static_cast<int>(astc12x12_hdr);
       ++number) {
    const pb::format blocks = rgba8.with(static_cast<pb::sample_type>(number));
    all["astc" + size_in_words({blocks.block_side(), blocks.block_height()}) +
        (blocks.sample >= astc4x4_hdr ? "-hdr" : "")] = blocks;
  }
  return all;
}();

/// As --format names it, whatever the order of its channels.
inline std::string name_of_format(const pb::format& format) {
  for (const auto& [name, known] : format_names) {
    if (known.sample == format.sample &&
        (format.block_side() != 1 ||
         (known.channels() == format.channels() && is_gray(known) == is_gray(format) &&
          known.order != pb::channel_order::bgra))) {
      return name;
    }
  }
  return format.order == pb::channel_order::ra
             ? "ra" + name_of_format(format.with(pb::channel_order::r)).substr(1)
             : "other";
}

template <std::regular Value>
std::string name_in(const names<Value>& known, const Value& value) {
  const auto found = std::find_if(known.begin(), known.end(),
                                  [&](const auto& each) { return each.second == value; });
  return found != known.end() ? found->first : "";
}

/// "a, b, c"
template <std::regular Value>
std::string list_of(const names<Value>& known) {
  std::string list;
  for (const auto& [name, value] : known) {
    list += (list.empty() ? "" : ", ") + name;
  }
  return list;
}
