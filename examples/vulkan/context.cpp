#include "context.hpp"

#ifdef __clang_analyzer__
// The header is made while building.
namespace phaseblit {
extern const vulkan_shaders compiled_shaders;
}
#else
#include <phaseblit_shaders.hpp>
#endif

#include <algorithm>

namespace {

VKAPI_ATTR VkBool32 VKAPI_CALL keep_message(VkDebugUtilsMessageSeverityFlagBitsEXT /*severity*/,
                                            VkDebugUtilsMessageTypeFlagsEXT /*type*/,
                                            const VkDebugUtilsMessengerCallbackDataEXT* data,
                                            void* messages) {
  static_cast<std::vector<std::string>*>(messages)->emplace_back(data->pMessage);
  return VK_FALSE;
}

/// Vulkan's way of giving a list: the count first, and then the items.
template <std::semiregular Item, std::invocable<std::uint32_t*, Item*> List>
std::vector<Item> list_of(const List& list) {
  std::uint32_t count = 0;
  list(&count, nullptr);
  std::vector<Item> items(count);
  list(&count, items.data());
  return items;
}

std::vector<const char*> if_offered(const char* name,
                                    const std::vector<VkExtensionProperties>& offered) {
  const bool is_offered = std::ranges::any_of(offered, [&](const VkExtensionProperties& each) {
    return std::string_view{each.extensionName} == name;
  });
  return is_offered ? std::vector{name} : std::vector<const char*>{};
}

} // namespace

vulkan_context::vulkan_context(std::vector<std::string>* messages) {
  create_instance(messages);
  choose_device();
  VkPhysicalDeviceFeatures offered;
  vkGetPhysicalDeviceFeatures(device.physical, &offered);
  device.enabled.shaderStorageImageWriteWithoutFormat =
      offered.shaderStorageImageWriteWithoutFormat;
  device.shaders = pb::compiled_shaders;
  // A device that offers this must be made with it.
  const std::vector<const char*> extensions =
      if_offered("VK_KHR_portability_subset", list_of<VkExtensionProperties>([&](auto... out) {
                   vkEnumerateDeviceExtensionProperties(device.physical, nullptr, out...);
                 }));
  const float priority = 1;
  const VkDeviceQueueCreateInfo queue{
      VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, nullptr, 0, family_, 1, &priority};
  const VkDeviceCreateInfo info{VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                nullptr,
                                0,
                                1,
                                &queue,
                                0,
                                nullptr,
                                static_cast<std::uint32_t>(extensions.size()),
                                extensions.data(),
                                &device.enabled};
  expect(vkCreateDevice(device.physical, &info, nullptr, &device.device));
  owned_device_ = {device.device, [](VkDevice owned) { vkDestroyDevice(owned, nullptr); }};
  vkGetDeviceQueue(device.device, family_, 0, &queue_);
  const VkCommandPoolCreateInfo pool{VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, nullptr, 0,
                                     family_};
  expect(vkCreateCommandPool(device.device, &pool, nullptr, &pool_));
  owned_pool_ = {nullptr, [owner = device.device, owned = pool_](void*) {
                   vkDestroyCommandPool(owner, owned, nullptr);
                 }};
}

void vulkan_context::create_instance(std::vector<std::string>* messages) {
  const VkDebugUtilsMessengerCreateInfoEXT listener{
      VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
      nullptr,
      0,
      VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
          VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
      VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
          VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
      keep_message,
      messages};
  const VkValidationFeatureEnableEXT hazards =
      VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
  const VkValidationFeaturesEXT validation{
      VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT, nullptr, 1, &hazards, 0, nullptr};
  const char* const layer = "VK_LAYER_KHRONOS_validation";
  // A Mac's GPU is listed only for a program that asks for portable devices.
  std::vector<const char*> extensions =
      if_offered(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME,
                 list_of<VkExtensionProperties>(
                     [](auto... out) { vkEnumerateInstanceExtensionProperties(nullptr, out...); }));
  const VkInstanceCreateFlags flags =
      extensions.empty() ? 0
                         : VkInstanceCreateFlags{VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR};
  if (messages != nullptr) {
    extensions.insert(extensions.end(), {VK_EXT_DEBUG_UTILS_EXTENSION_NAME,
                                         VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME});
  }
  const VkApplicationInfo application{
      VK_STRUCTURE_TYPE_APPLICATION_INFO, nullptr, "phaseblit", 1, nullptr, 0, VK_API_VERSION_1_2};
  const std::uint32_t validates = messages != nullptr ? 1 : 0;
  const VkInstanceCreateInfo info{VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                  messages != nullptr ? &validation : nullptr,
                                  flags,
                                  &application,
                                  validates,
                                  &layer,
                                  static_cast<std::uint32_t>(extensions.size()),
                                  extensions.data()};
  VkInstance instance{};
  if (const VkResult made = vkCreateInstance(&info, nullptr, &instance); made != VK_SUCCESS) {
    throw std::runtime_error{
        made == VK_ERROR_LAYER_NOT_PRESENT
            ? "the validation layer is missing (Debian: vulkan-validationlayers)"
            : "there is no Vulkan 1.1 driver (Debian: mesa-vulkan-drivers)"};
  }
  instance_ = {instance, [](VkInstance owned) { vkDestroyInstance(owned, nullptr); }};
  if (messages != nullptr) {
    const auto create = reinterpret_cast<PFN_vkCreateDebugUtilsMessengerEXT>(
        vkGetInstanceProcAddr(instance, "vkCreateDebugUtilsMessengerEXT"));
    const auto destroy = reinterpret_cast<PFN_vkDestroyDebugUtilsMessengerEXT>(
        vkGetInstanceProcAddr(instance, "vkDestroyDebugUtilsMessengerEXT"));
    VkDebugUtilsMessengerEXT messenger{};
    expect(create(instance, &listener, nullptr, &messenger));
    messenger_ = {nullptr, [=](void*) { destroy(instance, messenger, nullptr); }};
  }
}

void vulkan_context::choose_device() {
  for (VkPhysicalDevice each : list_of<VkPhysicalDevice>(
           [&](auto... out) { vkEnumeratePhysicalDevices(instance_.get(), out...); })) {
    const auto families = list_of<VkQueueFamilyProperties>(
        [&](auto... out) { vkGetPhysicalDeviceQueueFamilyProperties(each, out...); });
    const auto first_with = [&](VkQueueFlags wanted) {
      return std::ranges::find_if(families, [&](const VkQueueFamilyProperties& f) {
        return (f.queueFlags & wanted) == wanted;
      });
    };
    const auto with_graphics = first_with(VK_QUEUE_COMPUTE_BIT | VK_QUEUE_GRAPHICS_BIT);
    const auto family =
        with_graphics != families.end() ? with_graphics : first_with(VK_QUEUE_COMPUTE_BIT);
    if (family != families.end() &&
        (device.physical == nullptr || properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU)) {
      device.physical = each;
      vkGetPhysicalDeviceProperties(each, &properties);
      family_ = static_cast<std::uint32_t>(family - families.begin());
      has_graphics = family == with_graphics;
      has_timestamps = family->timestampValidBits != 0;
    }
  }
  if (device.physical == nullptr) {
    throw std::runtime_error{
        "there is no Vulkan device (Debian has one in software: mesa-vulkan-drivers)"};
  }
}

std::shared_ptr<void> vulkan_context::allocate(const VkMemoryRequirements& wanted,
                                               VkMemoryPropertyFlags needed,
                                               VkDeviceMemory& memory) const {
  VkPhysicalDeviceMemoryProperties kinds;
  vkGetPhysicalDeviceMemoryProperties(device.physical, &kinds);
  for (std::uint32_t i = 0; i < kinds.memoryTypeCount; ++i) {
    if ((wanted.memoryTypeBits >> i & 1) != 0 &&
        (kinds.memoryTypes[i].propertyFlags & needed) == needed) {
      return create(vkAllocateMemory,
                    {VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, nullptr, wanted.size, i}, vkFreeMemory,
                    memory);
    }
  }
  throw std::runtime_error{"the device has no memory of the kind that is needed"};
}

void vulkan_context::run(const std::function<void(VkCommandBuffer)>& record) const {
  const VkCommandBufferAllocateInfo wanted{VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, nullptr,
                                           pool_, VK_COMMAND_BUFFER_LEVEL_PRIMARY, 1};
  const VkCommandBufferBeginInfo once{VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO, nullptr,
                                      VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT, nullptr};
  VkCommandBuffer commands{};
  expect(vkAllocateCommandBuffers(device.device, &wanted, &commands));
  expect(vkBeginCommandBuffer(commands, &once));
  full_barrier(commands);
  record(commands);
  full_barrier(commands);
  expect(vkEndCommandBuffer(commands));
  const VkSubmitInfo submit{
      VK_STRUCTURE_TYPE_SUBMIT_INFO, nullptr, 0, nullptr, nullptr, 1, &commands, 0, nullptr};
  expect(vkQueueSubmit(queue_, 1, &submit, VK_NULL_HANDLE));
  expect(vkQueueWaitIdle(queue_));
  vkFreeCommandBuffers(device.device, pool_, 1, &commands);
}

void full_barrier(VkCommandBuffer commands) {
  const VkMemoryBarrier all{VK_STRUCTURE_TYPE_MEMORY_BARRIER, nullptr, VK_ACCESS_MEMORY_WRITE_BIT,
                            VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
  vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                       VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &all,
                       0, nullptr, 0, nullptr);
}
