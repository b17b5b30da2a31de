# phaseblit_bake(<name> INPUTS <file or folder>... [OUT_DIR <folder>] [SUBCOMMAND <name>] [FLAGS <flag>...])
#
# Adds the target bake_<name>, which runs `phaseblit mip` on pictures, scenes and folders. Inputs are found from the
# source folder, and OUT_DIR, which is <name> by default, from the build folder. The command
# itself lists what it read and wrote, so the images of a scene are dependencies too.
cmake_policy(PUSH)
cmake_policy(VERSION 3.21)
function(phaseblit_bake target)
  cmake_parse_arguments(PARSE_ARGV 1 bake "" "OUT_DIR;SUBCOMMAND" "INPUTS;FLAGS")
  if(NOT bake_INPUTS OR bake_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "Write phaseblit_bake(${target} INPUTS <file or folder>... [OUT_DIR <folder>] [SUBCOMMAND <name>] [FLAGS <flag>...])")
  endif()
  if(NOT bake_OUT_DIR)
    set(bake_OUT_DIR ${target})
  endif()
  if(NOT bake_SUBCOMMAND)
    set(bake_SUBCOMMAND mip)
  endif()
  cmake_path(ABSOLUTE_PATH bake_OUT_DIR BASE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  set(inputs)
  foreach(input IN LISTS bake_INPUTS)
    cmake_path(ABSOLUTE_PATH input NORMALIZE)
    list(APPEND inputs "${input}")
  endforeach()
  set(rule ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.baked)
  add_custom_command(
    OUTPUT ${rule}
    COMMAND phaseblit::tool ${bake_SUBCOMMAND} ${inputs} --out-dir ${bake_OUT_DIR} --update --depfile ${rule} ${bake_FLAGS}
    DEPENDS ${inputs} phaseblit::tool
    DEPFILE ${rule}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    COMMENT "Baking ${target}"
    VERBATIM)
  add_custom_target(bake_${target} ALL DEPENDS ${rule})
endfunction()
cmake_policy(POP)
