# Defines phaseblit::c, and installs it.
option(PHASEBLIT_C_SHARED "Make phaseblit::c a shared library" ${BUILD_SHARED_LIBS})
set(c_library_type STATIC)
if(PHASEBLIT_C_SHARED)
  set(c_library_type SHARED)
endif()

add_library(phaseblit_c ${c_library_type} ${PROJECT_SOURCE_DIR}/include/phaseblit/compiled/c_api.cpp)
add_library(phaseblit::c ALIAS phaseblit_c)
target_include_directories(phaseblit_c PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                              $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(phaseblit_c PRIVATE cxx_std_20)
target_link_libraries(phaseblit_c PRIVATE ${CMAKE_THREAD_LIBS_INIT})
set_target_properties(
  phaseblit_c
  PROPERTIES OUTPUT_NAME phaseblit
             EXPORT_NAME c
             VERSION ${PROJECT_VERSION}
             SOVERSION ${PROJECT_VERSION_MAJOR}
             DEFINE_SYMBOL PHASEBLIT_C_SHARED
             POSITION_INDEPENDENT_CODE ON
             CXX_VISIBILITY_PRESET hidden)

if(NOT MSVC)
  target_compile_options(phaseblit_c PRIVATE -fno-exceptions -fno-rtti)
  # Its users cannot be expected to know that it is slow unless C++ is optimised too.
  if(NOT CMAKE_CXX_FLAGS MATCHES "-O")
    target_compile_options(phaseblit_c PRIVATE $<$<CONFIG:>:-O2>)
  endif()
endif()

# The standard library's templates stay visible whatever the preset, so the linker hides them.
if(PHASEBLIT_C_SHARED AND APPLE)
  target_link_options(phaseblit_c PRIVATE "LINKER:-exported_symbol,_phaseblit_*")
elseif(PHASEBLIT_C_SHARED AND UNIX)
  file(CONFIGURE OUTPUT phaseblit.map CONTENT "{ global: phaseblit_*; local: *; };\n")
  target_link_options(phaseblit_c PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_BINARY_DIR}/phaseblit.map")
endif()

# A C compiler does not link the C++ runtime, which the static library needs.
set(cxx_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER cxx_runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
list(REMOVE_DUPLICATES cxx_runtime)
list(TRANSFORM cxx_runtime PREPEND -l)
if(NOT PHASEBLIT_C_SHARED)
  target_link_libraries(phaseblit_c INTERFACE ${cxx_runtime})
endif()

if(PHASEBLIT_INSTALL)
  install(TARGETS phaseblit_c EXPORT phaseblit-c)
  install(EXPORT phaseblit-c NAMESPACE phaseblit:: DESTINATION ${package_dir})

  # Its paths start from the file itself, so that they hold under `cmake --install --prefix`.
  file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  string(JOIN " " runtime_flags ${cxx_runtime} ${CMAKE_THREAD_LIBS_INIT})
  if(NOT PHASEBLIT_C_SHARED)
    set(libraries "-lphaseblit ${runtime_flags}")
  else()
    set(libraries "-lphaseblit\nLibs.private: ${runtime_flags}")
  endif()
  file(CONFIGURE OUTPUT phaseblit.pc @ONLY CONTENT [[
libdir=${pcfiledir}/..
includedir=${libdir}/@to_headers@

Name: phaseblit
Description: @PROJECT_DESCRIPTION@, from C
Version: @PROJECT_VERSION@
Cflags: -I${includedir}
Libs: -L${libdir} @libraries@
]])
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/phaseblit.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endif()
