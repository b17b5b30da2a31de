// A Vulkan device under validation, and the checks that its tests share.
#pragma once

#include "support/images.hpp"
#include "vulkan/texture.hpp"

namespace formats = pb::formats;

/// Any message from validation fails the test, those about leaks at the end too.
struct silence {
  std::vector<std::string> messages;
  silence() = default;
  silence(const silence&) = delete;
  silence& operator=(const silence&) = delete;
  ~silence() { // NOLINT(bugprone-exception-escape)
    CAPTURE(messages);
    CHECK(messages.empty());
  }
};

struct trial {
  pb::image_shape from;
  pb::image_shape to;
  std::string kernel = "lanczos";
  pb::edge_modes edge = {};
  VkImageType type = VK_IMAGE_TYPE_2D;
  bool radial = false;
  std::string reconstruct = {};
};

inline constexpr pb::colour border{0.3F, 0.6F, 0.1F, 0.7F};

/// One step for 8 bits, and otherwise 1e-4 before rounding: half of what is asked of a radial blit.
inline void check_level(const pb::const_image_view& made, const pb::const_image_view& source,
                        const trial& t) {
  reference::filter plain{.resample = reference::kernel_named(t.kernel), .radial = t.radial};
  plain.reconstruct =
      t.reconstruct.empty() ? std::nullopt : std::optional{reference::kernel_named(t.reconstruct)};
  const bool is_volume = t.type == VK_IMAGE_TYPE_3D;
  for (std::size_t z = 0; z < (is_volume ? 1 : made.depth()); ++z) {
    const pb::const_image_view part = is_volume ? made : made.slice(z);
    const reference::picture exact =
        reference::resample(reference::decode(is_volume ? source : source.slice(z)), part.size(),
                            plain, {t.edge, border});
    check_contract(part, exact, 0.5, true);
  }
}

inline pb::filter filter_of(const trial& t) {
  const pb::any_kernel k = *pb::find_kernel(t.kernel);
  const pb::axis_filter profile = t.reconstruct.empty()
                                      ? pb::axis_filter{k}
                                      : pb::composite(*pb::find_kernel(t.reconstruct), k);
  return t.radial ? pb::radial(profile) : pb::filter{profile};
}

inline pb::vulkan_device with_memory(pb::vulkan_device device, std::size_t bytes) {
  device.shared_memory = bytes;
  return device;
}

inline double share_passing(const pb::const_image_view& view, double reference) {
  const std::vector<double> alphas = samples_of(view);
  double passing = 0;
  for (std::size_t i = 3; i < alphas.size(); i += 4) {
    passing += alphas[i] > reference ? 4 : 0;
  }
  return passing / static_cast<double>(alphas.size());
}

struct device : silence {
  vulkan_context context{&messages};
  pb::vulkan_blitter blitter = expect(pb::make_vulkan_blitter(context.device));

  void run(const pb::result<pb::vulkan_job>& job) const {
    require_ok(job.status());
    context.run([&](VkCommandBuffer commands) { job->record(commands); });
  }

  void check_blit(const trial& t) const {
    INFO(describe(t.from) << " to " << describe(t.to) << ' ' << t.kernel
                          << (t.radial ? " radial" : "") << " edges " << static_cast<int>(t.edge.x)
                          << static_cast<int>(t.edge.y));
    const test_image source =
        make_noise(t.from.size, t.from.format, 1,
                   t.from.size.width % 2 == 0 ? noise::uniform : noise::black_and_white);
    const device_texture from{context, t.from, {.type = t.type}};
    const device_texture to{context, t.to, {.type = t.type}};
    from.upload(source.view());
    run(blitter.plan_blit(from.image, to.image, filter_of(t), {.edge = t.edge, .border = border}));
    check_level(to.download().view(), source.view(), t);
  }
};
