# The target phaseblit_single_header writes the whole library as one file in the build folder.
set(single_header ${PROJECT_BINARY_DIR}/phaseblit_single.h)
file(GLOB_RECURSE library_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/*)
find_package(Python3 QUIET COMPONENTS Interpreter)
if(Python3_FOUND)
  add_custom_command(
    OUTPUT ${single_header}
    COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_LIST_DIR}/single_header.py ${single_header}
    DEPENDS ${CMAKE_CURRENT_LIST_DIR}/single_header.py ${PROJECT_SOURCE_DIR}/LICENSE ${library_files}
    VERBATIM)
  add_custom_target(phaseblit_single_header DEPENDS ${single_header})
else()
  add_custom_target(
    phaseblit_single_header
    COMMAND ${CMAKE_COMMAND} -E echo "The single header is written by Python 3, which was not found."
    COMMAND ${CMAKE_COMMAND} -E false
    VERBATIM)
endif()
