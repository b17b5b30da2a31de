# The report's figures against known answers, and its page in a browser.
add_executable(metrics_tests metrics.cpp)
target_link_libraries(metrics_tests PRIVATE test_support bench_report)
add_test(NAME metrics COMMAND metrics_tests)
set_tests_properties(metrics PROPERTIES LABELS bench)

find_python_with(python PIL skimage.metrics)
if(ZIMG_INCLUDE_DIR AND zimg_LIBRARY)
  add_executable(zimg_frames zimg_frames.cpp)
  target_include_directories(zimg_frames SYSTEM PRIVATE ${ZIMG_INCLUDE_DIR})
  target_link_libraries(zimg_frames PRIVATE test_support bench_report ${zimg_LIBRARY})
  add_test(NAME zimg_frames COMMAND zimg_frames)
  set_tests_properties(zimg_frames PROPERTIES LABELS bench)
else()
  report_missing("zimg (libzimg-dev)")
endif()

find_program(CHROMIUM NAMES chromium chromium-browser google-chrome)
if(NOT (python AND CHROMIUM))
  report_missing("scikit-image and Chromium, so the report is not tested (python3-skimage, chromium)")
  return()
endif()
add_executable(print_likeness print_likeness.cpp)
target_link_libraries(print_likeness PRIVATE bench_report)
add_report(report_with_kernel ${CMAKE_CURRENT_SOURCE_DIR}/triangle.hpp)
add_test(NAME report COMMAND ${python} -B ${CMAKE_CURRENT_SOURCE_DIR}/report.py)
set_tests_properties(
  report PROPERTIES LABELS bench ENVIRONMENT
  "REPORT=$<TARGET_FILE:report_with_kernel>;PRINT_LIKENESS=$<TARGET_FILE:print_likeness>;CHROMIUM=${CHROMIUM}")
