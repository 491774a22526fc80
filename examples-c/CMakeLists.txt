cmake_minimum_required(VERSION 3.10)
project(pwsrx-examples C)

find_package(pwsrx 1.2 REQUIRED)

foreach(name cbm demo minimal restart)
  add_executable(${name} ${name}.c)
  target_link_libraries(${name} PRIVATE pwsrx::pwsrx)
endforeach()

foreach(name change_cell listen receive test_host)
  add_executable(${name} tutorial/${name}.c)
  target_link_libraries(${name} PRIVATE pwsrx::pwsrx)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY tutorial)
endforeach()
