# phaseblit::compiled builds the engine once, with the flags of the project that links it.
function(phaseblit_define_compiled)
  # A project in C alone cannot have it.
  if(TARGET phaseblit_compiled OR NOT CMAKE_CXX_COMPILER_LOADED)
    return()
  endif()
  add_library(phaseblit_compiled STATIC EXCLUDE_FROM_ALL ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/engine.cpp)
  target_compile_definitions(phaseblit_compiled PUBLIC PHASEBLIT_SEPARATE_ENGINE)
  target_link_libraries(phaseblit_compiled PUBLIC phaseblit::phaseblit)
  set_target_properties(phaseblit_compiled PROPERTIES POSITION_INDEPENDENT_CODE ON)

  # A library that links an alias could not export itself without the engine. An imported target is exported by name.
  add_library(phaseblit::compiled INTERFACE IMPORTED GLOBAL)
  set_target_properties(phaseblit::compiled PROPERTIES INTERFACE_LINK_LIBRARIES phaseblit_compiled SYSTEM OFF)
endfunction()

phaseblit_define_compiled()
if(NOT TARGET phaseblit_compiled)
  # The project may yet enable C++.
  cmake_language(DEFER CALL phaseblit_define_compiled)
endif()
