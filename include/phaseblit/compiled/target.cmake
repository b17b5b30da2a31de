# phaseblit::compiled builds the engine once, with the flags of the project that links it.
function(phaseblit_define_compiled)
  # A project in C alone cannot have it.
  if(TARGET phaseblit_compiled OR NOT CMAKE_CXX_COMPILER_LOADED)
    return()
  endif()
  add_library(phaseblit_compiled STATIC EXCLUDE_FROM_ALL ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/engine.cpp)
  add_library(phaseblit::compiled ALIAS phaseblit_compiled)
  target_compile_definitions(phaseblit_compiled PUBLIC PHASEBLIT_SEPARATE_ENGINE)
  target_link_libraries(phaseblit_compiled PUBLIC phaseblit::phaseblit)
  set_target_properties(phaseblit_compiled PROPERTIES POSITION_INDEPENDENT_CODE ON)
endfunction()

phaseblit_define_compiled()
if(NOT TARGET phaseblit_compiled)
  # The project may yet enable C++.
  cmake_language(DEFER CALL phaseblit_define_compiled)
endif()
