// The format numbers, against the APIs' own headers.
#include <phaseblit/image/graphics_formats.hpp>

#include <directx/dxgiformat.h>
#include <vulkan/vulkan_core.h>

#include <cstdio>
#include <vector>

namespace pb = phaseblit;

namespace {

struct row {
  pb::format format;
  VkFormat vulkan;
  DXGI_FORMAT dxgi = DXGI_FORMAT_UNKNOWN;
};

std::vector<row> rows() {
  using namespace pb::formats;
  using enum pb::channel_order;
#define BOTH(name) VK_FORMAT_##name, DXGI_FORMAT_##name
#define FLOAT(name) VK_FORMAT_##name##_SFLOAT, DXGI_FORMAT_##name##_FLOAT
  return {{r8, BOTH(R8_UNORM)},
          {r8_snorm, BOTH(R8_SNORM)},
          {r8_srgb, VK_FORMAT_R8_SRGB},
          {rg8, BOTH(R8G8_UNORM)},
          {rg8_snorm, BOTH(R8G8_SNORM)},
          {rg8_srgb, VK_FORMAT_R8G8_SRGB},
          {rgb8, VK_FORMAT_R8G8B8_UNORM},
          {rgb8_snorm, VK_FORMAT_R8G8B8_SNORM},
          {rgb8_srgb, VK_FORMAT_R8G8B8_SRGB},
          {bgr8, VK_FORMAT_B8G8R8_UNORM},
          {rgb8_snorm.with(bgr), VK_FORMAT_B8G8R8_SNORM},
          {bgr8_srgb, VK_FORMAT_B8G8R8_SRGB},
          {rgba8, BOTH(R8G8B8A8_UNORM)},
          {rgba8_snorm, BOTH(R8G8B8A8_SNORM)},
          {rgba8_srgb, VK_FORMAT_R8G8B8A8_SRGB, DXGI_FORMAT_R8G8B8A8_UNORM_SRGB},
          {bgra8, BOTH(B8G8R8A8_UNORM)},
          {rgba8_snorm.with(bgra), VK_FORMAT_B8G8R8A8_SNORM},
          {bgra8_srgb, VK_FORMAT_B8G8R8A8_SRGB, DXGI_FORMAT_B8G8R8A8_UNORM_SRGB},
          {r16, BOTH(R16_UNORM)},
          {r16_snorm, BOTH(R16_SNORM)},
          {r16f, FLOAT(R16)},
          {rg16, BOTH(R16G16_UNORM)},
          {rg16_snorm, BOTH(R16G16_SNORM)},
          {rg16f, FLOAT(R16G16)},
          {rgb16, VK_FORMAT_R16G16B16_UNORM},
          {rgb16_snorm, VK_FORMAT_R16G16B16_SNORM},
          {rgb16f, VK_FORMAT_R16G16B16_SFLOAT},
          {rgba16, BOTH(R16G16B16A16_UNORM)},
          {rgba16_snorm, BOTH(R16G16B16A16_SNORM)},
          {rgba16f, FLOAT(R16G16B16A16)},
          {r32f, FLOAT(R32)},
          {rg32f, FLOAT(R32G32)},
          {rgb32f, FLOAT(R32G32B32)},
          {rgba32f, FLOAT(R32G32B32A32)},
          {rgba4444, VK_FORMAT_R4G4B4A4_UNORM_PACK16},
          {rgba4444.with(argb), VK_FORMAT_B4G4R4A4_UNORM_PACK16},
          {rgba4444.with(bgra), VK_FORMAT_A4R4G4B4_UNORM_PACK16, DXGI_FORMAT_B4G4R4A4_UNORM},
          {rgba4444.with(rgba), VK_FORMAT_A4B4G4R4_UNORM_PACK16},
          {rgb565, VK_FORMAT_R5G6B5_UNORM_PACK16, DXGI_FORMAT_B5G6R5_UNORM},
          {rgb565.with(rgb), VK_FORMAT_B5G6R5_UNORM_PACK16},
          {rgb5a1, VK_FORMAT_R5G5B5A1_UNORM_PACK16},
          {rgb5a1.with(argb), VK_FORMAT_B5G5R5A1_UNORM_PACK16},
          {rgb5a1.with(bgra), VK_FORMAT_A1R5G5B5_UNORM_PACK16, DXGI_FORMAT_B5G5R5A1_UNORM},
          {rgb10a2, VK_FORMAT_A2B10G10R10_UNORM_PACK32, DXGI_FORMAT_R10G10B10A2_UNORM},
          {rgb10a2.with(bgra), VK_FORMAT_A2R10G10B10_UNORM_PACK32},
          {r11g11b10f, VK_FORMAT_B10G11R11_UFLOAT_PACK32, DXGI_FORMAT_R11G11B10_FLOAT},
          {rgb9e5, VK_FORMAT_E5B9G9R9_UFLOAT_PACK32, DXGI_FORMAT_R9G9B9E5_SHAREDEXP},
          {bc1.with(rgb).with(pb::alpha_mode::independent), VK_FORMAT_BC1_RGB_UNORM_BLOCK},
          {bc1_srgb.with(rgb).with(pb::alpha_mode::independent), VK_FORMAT_BC1_RGB_SRGB_BLOCK},
          {bc1, VK_FORMAT_BC1_RGBA_UNORM_BLOCK, DXGI_FORMAT_BC1_UNORM},
          {bc1_srgb, VK_FORMAT_BC1_RGBA_SRGB_BLOCK, DXGI_FORMAT_BC1_UNORM_SRGB},
          {bc2, VK_FORMAT_BC2_UNORM_BLOCK, DXGI_FORMAT_BC2_UNORM},
          {bc2_srgb, VK_FORMAT_BC2_SRGB_BLOCK, DXGI_FORMAT_BC2_UNORM_SRGB},
          {bc3, VK_FORMAT_BC3_UNORM_BLOCK, DXGI_FORMAT_BC3_UNORM},
          {bc3_srgb, VK_FORMAT_BC3_SRGB_BLOCK, DXGI_FORMAT_BC3_UNORM_SRGB},
          {bc4, VK_FORMAT_BC4_UNORM_BLOCK, DXGI_FORMAT_BC4_UNORM},
          {bc4_snorm, VK_FORMAT_BC4_SNORM_BLOCK, DXGI_FORMAT_BC4_SNORM},
          {bc5, VK_FORMAT_BC5_UNORM_BLOCK, DXGI_FORMAT_BC5_UNORM},
          {bc5_snorm, VK_FORMAT_BC5_SNORM_BLOCK, DXGI_FORMAT_BC5_SNORM},
          {bc6h, VK_FORMAT_BC6H_UFLOAT_BLOCK, DXGI_FORMAT_BC6H_UF16},
          {bc6h_signed, VK_FORMAT_BC6H_SFLOAT_BLOCK, DXGI_FORMAT_BC6H_SF16},
          {bc7, VK_FORMAT_BC7_UNORM_BLOCK, DXGI_FORMAT_BC7_UNORM},
          {bc7_srgb, VK_FORMAT_BC7_SRGB_BLOCK, DXGI_FORMAT_BC7_UNORM_SRGB},
          {etc2, VK_FORMAT_ETC2_R8G8B8_UNORM_BLOCK},
          {etc2_srgb, VK_FORMAT_ETC2_R8G8B8_SRGB_BLOCK},
          {etc2_a1, VK_FORMAT_ETC2_R8G8B8A1_UNORM_BLOCK},
          {etc2_a1_srgb, VK_FORMAT_ETC2_R8G8B8A1_SRGB_BLOCK},
          {etc2_a8, VK_FORMAT_ETC2_R8G8B8A8_UNORM_BLOCK},
          {etc2_a8_srgb, VK_FORMAT_ETC2_R8G8B8A8_SRGB_BLOCK},
          {eac_r11, VK_FORMAT_EAC_R11_UNORM_BLOCK},
          {eac_r11_snorm, VK_FORMAT_EAC_R11_SNORM_BLOCK},
          {eac_rg11, VK_FORMAT_EAC_R11G11_UNORM_BLOCK},
          {eac_rg11_snorm, VK_FORMAT_EAC_R11G11_SNORM_BLOCK},
          {rgba8.with(pb::sample_type::astc4x4), VK_FORMAT_ASTC_4x4_UNORM_BLOCK},
          {rgba8_srgb.with(pb::sample_type::astc10x6), VK_FORMAT_ASTC_10x6_SRGB_BLOCK},
          {rgba8.with(pb::sample_type::astc12x12_hdr), VK_FORMAT_ASTC_12x12_SFLOAT_BLOCK}};
}

static_assert(pb::from_vk_format(VK_FORMAT_A8B8G8R8_SRGB_PACK32) == pb::formats::rgba8_srgb);
static_assert(pb::from_vk_format(VK_FORMAT_D32_SFLOAT) == pb::formats::r32f &&
              pb::from_vk_format(VK_FORMAT_D16_UNORM) == pb::formats::r16);
static_assert(pb::from_dxgi_format(DXGI_FORMAT_D32_FLOAT) == pb::formats::r32f &&
              pb::from_dxgi_format(DXGI_FORMAT_D16_UNORM) == pb::formats::r16);
static_assert(!pb::from_vk_format(VK_FORMAT_UNDEFINED) && !pb::from_dxgi_format(DXGI_FORMAT_NV12) &&
              !pb::to_vk_format(pb::formats::ra8));

} // namespace

int main() {
  int wrong = 0;
  for (const auto& [format, vulkan, dxgi] : rows()) {
    const auto vulkan_number = static_cast<std::uint32_t>(vulkan);
    const auto dxgi_number = static_cast<std::uint32_t>(dxgi);
    if (pb::to_vk_format(format.with(pb::alpha_mode::premultiplied)) != vulkan_number ||
        pb::from_vk_format(vulkan_number) != format ||
        pb::to_dxgi_format(format).value_or(0) != dxgi_number ||
        (dxgi_number != 0 && pb::from_dxgi_format(dxgi_number) != format)) {
      std::printf("wrong: VkFormat %u\n", vulkan_number);
      wrong = 1;
    }
  }
  return wrong;
}
