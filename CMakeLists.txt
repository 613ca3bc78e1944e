# For add_subdirectory and FetchContent. It defines isopar::isopar and isopar_FORTRAN_MODULE, and needs cargo and make.
cmake_minimum_required(VERSION 3.14)
project(isopar LANGUAGES NONE)

set(ISOPAR_FEATURES "" CACHE STRING "Cargo features in place of the default ones")
set(ISOPAR_TARGET "" CACHE STRING "A Rust target to cross-build for")
find_program(ISOPAR_MAKE NAMES gmake make)
find_program(ISOPAR_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin")
if(NOT ISOPAR_MAKE OR NOT ISOPAR_CARGO)
  message(FATAL_ERROR "Building isopar needs GNU make and cargo. Without Rust, use its tarball and find_package(isopar).")
endif()

get_filename_component(archive "${CMAKE_CURRENT_BINARY_DIR}/${ISOPAR_TARGET}/libisopar.a" ABSOLUTE)
add_custom_target(isopar_archive
  COMMAND "${ISOPAR_MAKE}" -C "${CMAKE_CURRENT_SOURCE_DIR}" "BUILD=${CMAKE_CURRENT_BINARY_DIR}" "CARGO=${ISOPAR_CARGO}"
          "FEATURES=${ISOPAR_FEATURES}" "TARGET=${ISOPAR_TARGET}" "${archive}"
  BYPRODUCTS "${archive}"
  VERBATIM)

add_library(isopar::isopar STATIC IMPORTED GLOBAL)
set_target_properties(isopar::isopar PROPERTIES
  IMPORTED_LOCATION "${archive}"
  INTERFACE_INCLUDE_DIRECTORIES "${CMAKE_CURRENT_SOURCE_DIR}/include")
add_dependencies(isopar::isopar isopar_archive)
set(isopar_FORTRAN_MODULE "${CMAKE_CURRENT_SOURCE_DIR}/include/isopar.f90" CACHE INTERNAL "")
