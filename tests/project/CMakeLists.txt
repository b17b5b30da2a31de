# Checks on the project as a whole: its layout, its docs, its package, and outside opinions.
set(here ${CMAKE_CURRENT_SOURCE_DIR})

function(add_project_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS project)
endfunction()

add_project_test(layers ${Python3_EXECUTABLE} ${here}/layers.py ${PROJECT_SOURCE_DIR}/include/phaseblit)
add_project_test(package ${Python3_EXECUTABLE} ${here}/package.py ${PROJECT_SOURCE_DIR} ${CMAKE_COMMAND} ${CMAKE_CXX_COMPILER})

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md)
add_custom_command(
  OUTPUT docs_code.cpp
  COMMAND ${Python3_EXECUTABLE} ${here}/docs_code.py docs_code.cpp ${pages}
  DEPENDS ${here}/docs_code.py ${pages} ${PROJECT_SOURCE_DIR}/examples/resize_and_mip.cpp)
add_executable(docs_code ${CMAKE_CURRENT_BINARY_DIR}/docs_code.cpp)
target_include_directories(docs_code PRIVATE .)
target_link_libraries(docs_code PRIVATE phaseblit_engine)
add_project_test(docs docs_code)

if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT CMAKE_CXX_FLAGS MATCHES sanitize)
  add_executable(limits limits.cpp)
  target_link_libraries(limits PRIVATE test_support)
  add_project_test(limits limits)
endif()

if(TARGET resize_and_mip)
  add_project_test(example resize_and_mip ${PROJECT_SOURCE_DIR}/docs/images/foliage.png)
  add_project_test(recipes texture_recipes output)
  add_project_test(antialiasing antialiasing antialiasing.png)
endif()

find_python_with(python PIL numpy)
find_library(OSMESA_LIBRARY libOSMesa.so.8)
if(python)
  add_executable(decode_blocks decode_blocks.cpp)
  target_link_libraries(decode_blocks PRIVATE phaseblit_engine)
  add_project_test(pillow_blocks ${python} ${here}/other_decoders.py $<TARGET_FILE:decode_blocks> pillow)
else()
  report_missing("Pillow (python3-pil, python3-numpy)")
endif()
if(python AND OSMESA_LIBRARY)
  add_project_test(mesa_blocks ${python} ${here}/other_decoders.py $<TARGET_FILE:decode_blocks> mesa)
else()
  report_missing("Mesa's OpenGL (libosmesa6)")
endif()

find_path(VULKAN_INCLUDE_DIR vulkan/vulkan_core.h)
find_path(DXGI_INCLUDE_DIR directx/dxgiformat.h)
if(VULKAN_INCLUDE_DIR AND DXGI_INCLUDE_DIR)
  add_executable(graphics_numbers graphics_numbers.cpp)
  target_include_directories(graphics_numbers SYSTEM PRIVATE ${VULKAN_INCLUDE_DIR} ${DXGI_INCLUDE_DIR})
  target_link_libraries(graphics_numbers PRIVATE phaseblit)
  add_project_test(graphics_numbers graphics_numbers)
else()
  report_missing("the Vulkan and DXGI headers (libvulkan-dev, directx-headers-dev)")
endif()
