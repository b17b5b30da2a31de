function(add_c_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES LABELS c)
endfunction()

add_executable(c_options options.cpp entry_points.cpp)
target_link_libraries(c_options PRIVATE test_support)
if(NOT MSVC)
  target_compile_options(c_options PRIVATE -O0)
endif()
add_c_test(c_options c_options)

if(NOT TARGET phaseblit_c)
  return()
endif()

add_executable(c_program ../compatibility/c_program.c)
target_link_libraries(c_program PRIVATE phaseblit::c)
add_c_test(c_program c_program)
if(TARGET c_thumbnail)
  add_c_test(c_example c_thumbnail ${PROJECT_SOURCE_DIR}/docs/images/foliage.png thumbnail.png)
endif()

if(NOT PHASEBLIT_C_SHARED)
  return()
endif()

if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_c_test(c_exports ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/exports.py ${CMAKE_NM} $<TARGET_FILE:phaseblit_c>
             ${PROJECT_SOURCE_DIR}/include/phaseblit/phaseblit.h)
endif()
find_python_with(python PIL numpy)
if(python)
  add_c_test(numpy_arrays ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/numpy_arrays.py $<TARGET_FILE:phaseblit_c>)
  add_c_test(python_example ${python} ${PROJECT_SOURCE_DIR}/examples/python/phaseblit.py $<TARGET_FILE:phaseblit_c>
             ${PROJECT_SOURCE_DIR}/docs/images/foliage.png half.png)
else()
  report_missing("NumPy (python3-numpy, python3-pil)")
endif()
