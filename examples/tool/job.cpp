// One job, from its input files to its output files.
#include "commands.hpp"
#include "jobs.hpp"

#include <algorithm>

namespace fs = std::filesystem;

namespace {

std::string size_of(const pb::const_image_view& view) {
  return std::to_string(view.width()) + "x" + std::to_string(view.height());
}

/// The same bytes, read as data if that was asked for.
pb::const_image_view as_asked(const pb::const_image_view& view, const settings& asked) {
  const pb::format data =
      view.format().with(pb::transfer_curve::linear).with(pb::alpha_mode::independent);
  return {view.data(), view.size(), asked.is_data ? data : view.format(), view.steps()};
}

/// A row or a column of six squares, as six slices.
pb::const_image_view as_faces(const pb::const_image_view& view) {
  const bool is_row = view.width() == 6 * view.height();
  if (view.depth() != 1 || (!is_row && view.height() != 6 * view.width())) {
    return view;
  }
  const std::size_t side = std::min(view.width(), view.height());
  pb::strides steps = view.steps();
  steps.slice = static_cast<std::ptrdiff_t>(side) * (is_row ? steps.pixel : steps.row);
  return {view.data(), {side, side, 6}, view.format(), steps};
}

/// Holds both. Image files differ in their channels more by accident than by design.
pb::format common_format(const pb::format& a, const pb::format& b) {
  const pb::format deeper = a.pixel_size() / a.channels() >= b.pixel_size() / b.channels() ? a : b;
  const bool has_alpha = a.has_alpha() || b.has_alpha();
  const pb::format wider =
      deeper.with(has_alpha ? pb::channel_order::rgba : pb::channel_order::rgb);
  return a.order == b.order ? deeper : wider.with(a.has_alpha() ? a.alpha : b.alpha);
}

/// All the inputs, as the slices of one picture.
picture read_inputs(const job& work, const settings& asked, warnings& messages) {
  std::vector<picture> parts;
  std::vector<pb::const_image_view> views;
  pb::image_shape all;
  for (const fs::path& input : work.inputs) {
    const picture& part = parts.emplace_back(read_picture(input, asked.max_pixels));
    const pb::const_image_view whole = as_asked(part.pixels.view(), asked);
    const pb::const_image_view view =
        views.emplace_back(asked.slices == pb::slice_kind::cube ? as_faces(whole) : whole);
    if (view.width() != views[0].width() || view.height() != views[0].height()) {
      throw std::runtime_error{input.string() + ": it is " + size_of(view) + ", but " +
                               work.inputs[0].string() + " is " + size_of(views[0])};
    }
    all = views.size() == 1
              ? view.shape()
              : pb::image_shape{{view.width(), view.height(), all.size.depth + view.depth()},
                                common_format(all.format, view.format())};
    check_pixel_limit(all.size, asked.max_pixels, work.output.string());
    warnings doubts = part.doubts;
    if (part.tags.profile != parts[0].tags.profile || (parts.size() > 1 && part.tags.is_unusual)) {
      doubts.emplace_back(
          "its colour profile or gamma was not carried over: the first input's stands for all");
    }
    for (const std::string& doubt : doubts) {
      messages.push_back(input.string() + ": warning: " + doubt);
    }
  }
  if (!asked.slices) {
    return std::move(parts[0]);
  }
  picture stack{expect(pb::make_image(all.size, all.format)), *asked.slices, parts[0].tags};
  std::size_t z = 0;
  for (const pb::const_image_view& view : views) {
    const pb::image_view slices{stack.pixels.view().at(0, 0, z), view.size(), all.format};
    expect(pb::convert(view, slices, {.swizzle = swizzle_between(view.format(), all.format)}));
    z += view.depth();
  }
  return stack;
}

/// name_LEVEL_SLICE.ext, with as many of the numbers as it needs.
fs::path numbered(const fs::path& output, std::optional<std::size_t> level,
                  std::optional<std::size_t> slice) {
  fs::path path = output.parent_path() / output.stem();
  for (const std::optional<std::size_t> number : {level, slice}) {
    path += number ? "_" + std::to_string(*number) : "";
  }
  return path += output.extension();
}

class output_files {
public:
  output_files(const job& work, const settings& asked, const std::set<fs::path>& keep)
      : work_(&work), asked_(&asked), keep_(&keep) {}

  void make(const picture& input) {
    const pb::const_image_view source = as_asked(input.pixels.view(), *asked_);
    const pb::format to = output_format(source.format(), input.tags, work_->type, *asked_);
    const colour_tags tags = asked_->task == command::normal ? colour_tags{} : input.tags;
    if (source.format().has_alpha() && !to.has_alpha() && !asked_->format &&
        asked_->task != command::normal) {
      lost.emplace_back("its alpha was dropped, since the output's type cannot hold it");
    }
    if (asked_->task == command::mip) {
      add(mipmap(source, input.slices, to, *asked_), tags);
    } else if (asked_->task == command::normal && holds_textures(work_->type)) {
      const pb::image normals = make_normals(source, pb::formats::rgb32f, *asked_);
      add(mipmap_normals(normals.view(), input.slices, to, *asked_), tags);
    } else {
      const pb::image made =
          (asked_->task == command::normal ? make_normals : resize)(source, to, *asked_);
      add(pb::texture_view{made.view(), input.slices}, tags);
    }
    batch_.commit();
  }

  warnings lost;

private:
  void add(const pb::texture_view& texture, const colour_tags& tags) {
    if (holds_textures(work_->type)) {
      batch_.add(work_->output, encode_texture(texture, work_->type, tags, lost));
      return;
    }
    for (std::size_t i = 0; i < texture.size(); ++i) {
      for (std::size_t z = 0; z < texture.level(i).depth(); ++z) {
        const fs::path path =
            numbered(work_->output, asked_->task == command::mip ? std::optional{i} : std::nullopt,
                     texture.level(0).depth() > 1 ? std::optional{z} : std::nullopt);
        if (path != work_->output && keep_->contains(identity_of(path))) {
          throw std::runtime_error{path.string() + " is an input, and would be replaced"};
        }
        batch_.add(path, encode_picture(texture.level(i).slice(z), work_->type, tags,
                                        asked_->quality, lost));
      }
    }
  }

  const job* work_;
  const settings* asked_;
  const std::set<fs::path>* keep_;
  file_batch batch_;
};

} // namespace

warnings run_job(const job& work, const settings& asked, const std::set<fs::path>& keep) {
  warnings messages;
  const picture input = read_inputs(work, asked, messages);
  const std::string name = work.inputs[0].string();
  output_files files{work, asked, keep};
  try {
    files.make(input);
  } catch (const std::bad_alloc&) {
    throw std::runtime_error{name + ": there is not enough memory"};
  } catch (const std::exception& error) {
    throw std::runtime_error{name + ": " + error.what()};
  }
  for (const std::string& loss : std::set(files.lost.begin(), files.lost.end())) {
    messages.emplace_back(name).append(": warning: ").append(loss);
  }
  return messages;
}
