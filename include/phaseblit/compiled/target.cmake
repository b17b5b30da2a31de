# phaseblit::compiled builds the engine once, with the flags of the project that links it.
if(NOT TARGET phaseblit_compiled)
  add_library(phaseblit_compiled STATIC EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/engine.cpp)
  add_library(phaseblit::compiled ALIAS phaseblit_compiled)
  target_compile_definitions(phaseblit_compiled PUBLIC PHASEBLIT_SEPARATE_ENGINE)
  target_link_libraries(phaseblit_compiled PUBLIC phaseblit::phaseblit)
  set_target_properties(phaseblit_compiled PROPERTIES POSITION_INDEPENDENT_CODE ON)
endif()
