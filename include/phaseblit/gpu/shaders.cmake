# phaseblit_add_shaders(target) compiles blit.comp with glslang. The target can then include
# <phaseblit_shaders.hpp>, which defines phaseblit::compiled_shaders.
function(phaseblit_add_shaders target)
  find_program(PHASEBLIT_GLSLANG NAMES glslangValidator glslang HINTS $ENV{VULKAN_SDK}/bin REQUIRED)
  set(from ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  set(to ${CMAKE_CURRENT_BINARY_DIR}/${target}_shaders)
  set(header "#pragma once\n#include <phaseblit/gpu/vulkan.hpp>\nnamespace phaseblit {\n")
  file(GLOB_RECURSE sources ${from}/*.glsl)
  set(compiled)
  foreach(n 1 2 3)
    add_custom_command(
      OUTPUT ${to}/blit_${n}d.inc
      COMMAND ${PHASEBLIT_GLSLANG} --quiet -V -x -DDIMENSIONS=${n} -o ${to}/blit_${n}d.inc ${from}/blit.comp
      DEPENDS ${sources} ${from}/blit.comp
      VERBATIM)
    list(APPEND compiled ${to}/blit_${n}d.inc)
    string(APPEND header "inline constexpr std::uint32_t compiled_${n}d[] = {\n#include \"blit_${n}d.inc\"\n};\n")
  endforeach()
  add_custom_target(${target}_shaders DEPENDS ${compiled})
  add_dependencies(${target} ${target}_shaders)
  string(APPEND header "inline constexpr vulkan_shaders compiled_shaders{compiled_1d, compiled_2d, compiled_3d};\n}\n")
  file(CONFIGURE OUTPUT ${to}/phaseblit_shaders.hpp CONTENT "${header}" @ONLY)
  target_include_directories(${target} SYSTEM PRIVATE ${to})
endfunction()
