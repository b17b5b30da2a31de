#include "columns.hpp"

#include "text.hpp"

#include <algorithm>

std::string column::text(std::size_t row) const {
  return values[row] ? fixed(*values[row], decimals) : "";
}

const column& table::operator[](const std::string& key) const {
  const auto found = std::ranges::find(columns, key, &column::key);
  return found != columns.end() ? *found : throw std::logic_error{"there is no column " + key};
}

const column* table::on_pictures(const std::string& key) const {
  const auto found = std::ranges::find(columns, "pictures_" + key, &column::key);
  return found != columns.end() ? &*found : nullptr;
}

namespace {

void add_picture_means(const findings& found, table& made) {
  const auto add = [&](const std::string& name, const std::string& what,
                       const std::function<std::optional<likeness>(const trial_results&)>& result) {
    column& each =
        made.columns.emplace_back(column{"pictures_" + name + "_psnr", "pictures' " + name + " dB",
                                         "The mean PSNR of your pictures' green " + what, 1, true});
    for (const finding& filter : found.filters) {
      std::optional<double>& mean = each.values.emplace_back();
      for (const trial_results& picture : filter.on_pictures) {
        if (const std::optional<likeness> alike = result(picture)) {
          mean = mean.value_or(0) + alike->psnr / static_cast<double>(found.pictures.size());
        }
      }
    }
  };
  add("shrink", "after shrinking by 2.5, against a Kaiser filter of 16 lobes.",
      &trial_results::shrink);
  add("shown", "as a GPU shows mip levels 1 to 3.", &trial_results::shown);
  add("enlarge", "after halving by the box and doubling by the filter.", &trial_results::enlarge);
  add("rotate", "after twelve turns of 30°.", &trial_results::rotate);
}

} // namespace

table tabulate(const findings& found) {
  table made;
  std::ranges::transform(found.filters, std::back_inserter(made.filters), &finding::of);
  const auto add = [&](column heading,
                       const std::function<std::optional<double>(const finding&)>& value) {
    std::ranges::transform(found.filters, std::back_inserter(heading.values), value);
    made.columns.push_back(std::move(heading));
  };
  const auto add_percent = [&](const column& heading, double (*figure)(const filter_shape&)) {
    add(heading, [&](const finding& each) { return 100 * figure(each.shape); });
  };
  const auto add_likeness =
      [&](const std::string& key, const std::string& name, const std::string& definition,
          const std::function<std::optional<likeness>(const finding&)>& result) {
        const auto part = [&](double likeness::*figure) {
          return [&result, figure](const finding& each) {
            return result(each) ? std::optional{*result(each).*figure} : std::nullopt;
          };
        };
        add({key + "_psnr", name + " dB", definition, 1, true}, part(&likeness::psnr));
        add({key + "_ssim", name + " SSIM",
             "The structural similarity of the same two images: 1 if they are alike.", 3, true},
            part(&likeness::ssim));
      };

  add({"shrink_ms", "shrink ms",
       "The time to take sRGB RGBA8 with straight alpha from 1920×1080 to 768×432.", 2},
      &finding::shrink_ms);
  add({"enlarge_ms", "enlarge ms", "The time to take it from 768×432 to 1920×1080.", 2},
      &finding::enlarge_ms);
  add({"hdr_ms", "HDR ms", "The time to take RGB floats from 1920×1080 to 768×432.", 2},
      &finding::hdr_ms);
  add({"planning_ms", "plan ms",
       "The time to plan the first of those, which the three times leave out.", 3},
      &finding::planning_ms);
  add({"mip_ms", "mip ms", "The time to make its whole mip chain from 1024², planning included.",
       2},
      &finding::mip_ms);
  add({"rotate_ms", "rotate ms", "The time to turn it by 30° at 768×432, planning included.", 1},
      &finding::rotate_ms);
  add_percent({"passband_loss", "blur %",
               "Sharpness, as passband loss: the mean distance of the response from 1, at "
               "frequencies below Nyquist."},
              passband_loss);
  add_percent(
      {"stopband_energy", "aliasing %",
       "Stopband energy: the share of the squared response that lies past Nyquist on either axis."},
      stopband_energy);
  add({"step_overshoot", "ringing %",
       "Step overshoot: how far the image of a straight edge goes past either of its two levels. "
       "It is blank for a ringless filter, whose other figures of shape are its kernel's."},
      [](const finding& each) {
        return pb::detail::is_ringless(each.of.filter)
                   ? std::nullopt
                   : std::optional{100 * step_overshoot(each.shape)};
      });
  add({"sun_ring", "sun ring %",
       "A sun of one pixel, 300,000 times as bright as its sky, goes from 64² to 23² and to 100². "
       "This is how far the darkest output lies below the sky, as a share of the brightest."},
      [](const finding& each) { return 100 * each.sun.ring; });
  add({"sun_light", "sun light %",
       "How much of that image's light is gained or lost, once negative values are stored as "
       "black. Both are the worst over eight places of the sun."},
      [](const finding& each) { return 100 * each.sun.light_error; });
  add_percent({"anisotropy", "anisotropy %",
               "The greatest difference between the response along an axis and along a diagonal, "
               "up to twice Nyquist."},
              anisotropy);
  add({"flat_ripple", "ripple %",
       "How much the sum of the weights changes with position at unit scale, before it is "
       "normalised to 1.",
       2},
      [](const finding& each) { return 100 * each.ripple; });
  add({"peak_gain", "peak gain", "The most that any frequency is amplified.", 3},
      [](const finding& each) { return peak_gain(each.shape); });
  add({"shimmer", "shimmer",
       "Mip level 3 of the plane waves slides across a screen by fractions of a pixel, through "
       "bilinear sampling. This is the root mean square of what changes other than by moving, in "
       "8-bit steps.",
       2},
      [](const finding& each) { return 255 * each.quality.shimmer; });
  add_likeness("shrink", "shrink",
               "PSNR after shrinking by 2.5 a scene of plane waves with a photograph's spectrum; "
               "the ideal drops the waves past Nyquist.",
               [](const finding& each) { return each.quality.shrink; });
  add_likeness("mip", "mip", "PSNR of level 3 of such a scene's mip chain, against the same ideal.",
               [](const finding& each) { return each.quality.mip; });
  add_likeness("shown", "shown",
               "As a GPU shows it: the mean PSNR of levels 1 to 3 of that chain, each enlarged "
               "bilinearly, against level 0.",
               [](const finding& each) { return each.quality.shown; });
  add_likeness("enlarge", "enlarge",
               "PSNR after enlarging such a scene by 3, against the waves themselves.",
               [](const finding& each) { return each.quality.enlarge; });
  add_likeness("rotate", "rotate",
               "PSNR after twelve turns of 30°, against the scene itself; blank for filters that "
               "warp does not take.",
               [](const finding& each) { return each.quality.rotate; });
  if (!found.pictures.empty()) {
    add_picture_means(found, made);
  }
  for (std::size_t i = 0; i < found.pictures.size(); ++i) {
    add_likeness(found.pictures[i], found.pictures[i],
                 "PSNR of the picture's green after halving and doubling it. Unlike the others, it "
                 "does not punish all aliasing.",
                 [i](const finding& each) { return each.round_trips[i]; });
  }
  return made;
}
