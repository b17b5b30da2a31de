#include "baking.hpp"
#include "commands.hpp"
#include "inputs.hpp"
#include "support/disk.hpp"
#include "support/pixel_formats.hpp"
#include "values.hpp"

#include <algorithm>
#include <map>

namespace fs = std::filesystem;

namespace {

picture read_one(const fs::path& path, const job& work, settings asked, warnings& messages) {
  return read_inputs({{path}, work.output, work.type}, asked, messages);
}

/// Gray counts as red, green and blue.
pb::channel channel_in(const picture& image, pb::channel named) {
  const pb::format format = image.format();
  if ((named == pb::channel::a && !format.has_alpha()) ||
      (named == pb::channel::b && format.order == pb::channel_order::rg)) {
    throw std::runtime_error{named == pb::channel::a ? "it has no alpha to pack"
                                                     : "it has no blue to pack"};
  }
  return is_gray(format) && named != pb::channel::a ? pb::channel::r : named;
}

pb::sample_type deeper_of(pb::sample_type so_far, pb::sample_type sample) {
  if (so_far == pb::sample_type::f32 || is_float(sample) || is_snorm(sample)) {
    return pb::sample_type::f32;
  }
  return is_deep(sample) ? pb::sample_type::u16 : so_far;
}

void widen_by_normals(pb::mip_chain& chain, const job& work, const settings& asked,
                      warnings& messages) {
  settings for_normals = asked;
  for_normals.swizzle.reset();
  for_normals.slices.reset();
  const picture normals = read_one(*asked.normals, work, for_normals, messages);
  pb::mip_options options{.normal_map = {{encoding_of_normals(normals)}}, .threads = asked.threads};
  options.edge = asked.edge.value_or(options.edge);
  naming_file(*asked.normals, [&] {
    expect(pb::widen_roughness(chain, asked.roughness, normals.upright(),
                               asked.filter.value_or(pb::kaiser{}), options));
  });
}

pb::owned_texture chain_of_inputs(const picture& first, const job& work, const recipe& plan,
                                  const settings& asked, warnings& messages) {
  settings alone = asked;
  alone.mip.max_levels = 1;
  std::vector<pb::mip_chain> converted;
  std::vector<pb::const_image_view> levels;
  pb::mip_options options = mip_options_for(plan.format, first.slices, plan, asked);
  const auto add = [&](const picture& input, const recipe& own) {
    const pb::extent wanted = pb::mip_extent(first.upright().size(), levels.size(), options);
    if (input.upright().size() != wanted) {
      throw std::runtime_error{"it is " + size_in_words(input.upright().size()) + ", but level " +
                               std::to_string(levels.size()) + " must be " + size_in_words(wanted)};
    }
    levels.emplace_back(converted.emplace_back(mipmap(input, own, alone)).level(0));
  };
  add(first, plan);
  for_each_further_input(work, plan, asked, messages, add);
  return expect(pb::assemble_mipmaps(levels, filter_for(first, pb::kaiser{}, asked), options));
}

} // namespace

void for_each_further_input(const job& work, const recipe& plan, const settings& asked,
                            warnings& messages,
                            const std::function<void(const picture&, const recipe&)>& use) {
  for (std::size_t i = 1; i < work.inputs.size(); ++i) {
    picture input = read_one(work.inputs[i], work, asked, messages);
    naming_file(work.inputs[i], [&] { use(input, make_recipe(input, work.type, asked, &plan)); });
    add_warnings(messages, work.inputs[i], input.doubts);
  }
}

picture read_packed(const job& work, const settings& asked, warnings& messages) {
  std::map<fs::path, picture> files;
  std::array<pb::packed_channel, 4> channels;
  pb::image_shape shape{{0, 0},
                        {deeper_of(pb::sample_type::u8, asked.format.value_or(pb::format{}).sample),
                         asked.packed[3] ? pb::channel_order::rgba : pb::channel_order::rgb}};
  for (std::size_t c = 0; c < channels.size(); ++c) {
    const channel_spec spec = asked.packed[c].value_or(channel_spec{});
    channels[c].constant = spec.constant;
    if (spec.path.empty()) {
      continue;
    }
    if (!files.contains(spec.path)) {
      files[spec.path] = read_one(spec.path, work, asked, messages);
    }
    const picture& input = files[spec.path];
    naming_file(spec.path, [&] {
      channels[c] = {input.upright(), channel_in(input, spec.which)};
      if (input.pixels.depth() != 1) {
        throw std::runtime_error{"it has several slices, and only 2D images can be packed"};
      }
    });
    shape.size = {std::max(shape.size.width, input.upright().width()),
                  std::max(shape.size.height, input.upright().height())};
    shape.format.sample = deeper_of(shape.format.sample, input.format().sample);
  }
  check_pixel_limit(shape.size, asked.max_pixels, work.output.string());
  picture packed{shape.size, shape.format};
  packed.has_high_range =
      std::ranges::any_of(files, [](const auto& file) { return file.second.has_high_range; });
  const pb::blit_options options{.edge = asked.edge.value_or(pb::edge_mode::clamp),
                                 .border = asked.border,
                                 .threads = asked.threads};
  expect(asked.filter ? pb::pack_channels(channels, packed.pixels, *asked.filter, options)
                      : pb::pack_channels(channels, packed.pixels, options));
  return packed;
}

made_pixels bake_chain(const picture& first, const job& work, const recipe& plan,
                       const settings& asked, warnings& messages) {
  if (asked.has_levels) {
    return chain_of_inputs(first, work, plan, asked, messages);
  }
  pb::mip_chain chain =
      asked.atlas.empty()
          ? mipmap(first, plan, asked)
          : expect(pb::make_atlas_mipmaps(
                first.upright(), asked.atlas, filter_for(first, pb::kaiser{}, asked),
                mip_options_for(first.format(), first.slices, plan, asked)));
  if (asked.normals) {
    widen_by_normals(chain, work, asked, messages);
  }
  return chain;
}

void bleed_levels(made_pixels& made, const settings& asked, warnings& doubts) {
  std::vector<pb::image_view> levels;
  std::visit(
      [&]<class Pixels>(Pixels& pixels) {
        if constexpr (std::same_as<Pixels, pb::image>) {
          levels.push_back(pixels.view());
        } else {
          for (std::size_t i = 0; i < pb::texture_view{pixels}.size(); ++i) {
            levels.push_back(pixels.level(i));
          }
        }
      },
      made);
  const pb::format format = levels[0].format();
  if (!format.has_alpha() || format.alpha == pb::alpha_mode::premultiplied) {
    doubts.emplace_back("--bleed did nothing, since the output has no straight alpha");
    return;
  }
  for (const pb::image_view& level : levels) {
    expect(pb::bleed_colour(level, asked.edge.value_or(pb::edge_mode::clamp)));
  }
}
