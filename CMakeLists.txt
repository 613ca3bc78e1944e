# For add_subdirectory and FetchContent. It defines what packaging/isopar-config.cmake does. It needs cargo and,
# but for MSVC, a POSIX shell.
cmake_minimum_required(VERSION 3.14)
project(isopar LANGUAGES NONE)

set(ISOPAR_FEATURES "" CACHE STRING "Cargo features in place of the default ones")
set(ISOPAR_TARGET "" CACHE STRING "A Rust target to cross-build for")
set(ISOPAR_CARGO_FLAGS "$ENV{CARGO_FLAGS}" CACHE STRING "More flags for cargo")
set(ISOPAR_CARGO_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
find_program(ISOPAR_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
if(NOT ISOPAR_CARGO)
  message(FATAL_ERROR "Building isopar needs cargo. Without Rust, use its tarball and find_package(isopar).")
endif()

include(packaging/isopar-targets.cmake)
if(MSVC)
  isopar_name_files("${ISOPAR_CARGO_DIR}/${ISOPAR_TARGET}/whole" "")
  file(STRINGS tools/cargo-arguments common)
  separate_arguments(common)
  separate_arguments(flags NATIVE_COMMAND "${ISOPAR_CARGO_FLAGS}")
  if(ISOPAR_TARGET)
    list(APPEND flags --target "${ISOPAR_TARGET}")
  endif()
  if(ISOPAR_FEATURES)
    list(APPEND flags --no-default-features --features "${ISOPAR_FEATURES}")
  endif()
  set(build "${ISOPAR_CARGO}" rustc --profile whole --target-dir "${ISOPAR_CARGO_DIR}" ${flags} ${common})
  add_custom_target(isopar_archive COMMAND ${build} BYPRODUCTS "${isopar_ARCHIVE}"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
  isopar_import("${CMAKE_CURRENT_SOURCE_DIR}/include" FALSE GLOBAL)
else()
  get_filename_component(out "${CMAKE_CURRENT_BINARY_DIR}/${ISOPAR_TARGET}" ABSOLUTE)
  isopar_name_files("${out}" "${out}")
  set(build "${CMAKE_COMMAND}" -E env "BUILD=${CMAKE_CURRENT_BINARY_DIR}" "CARGO=${ISOPAR_CARGO}"
      "CARGO_DIR=${ISOPAR_CARGO_DIR}" "CARGO_FLAGS=${ISOPAR_CARGO_FLAGS}" "FEATURES=${ISOPAR_FEATURES}"
      "TARGET=${ISOPAR_TARGET}" sh tools/build.sh)
  add_custom_target(isopar_archive COMMAND ${build} archive BYPRODUCTS "${isopar_ARCHIVE}"
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
  add_custom_target(isopar_shared COMMAND ${build} shared BYPRODUCTS "${isopar_SHARED}" ${isopar_IMPORT}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}" VERBATIM)
  isopar_import("${CMAKE_CURRENT_SOURCE_DIR}/include" TRUE GLOBAL)
  add_dependencies(isopar_shared isopar_archive)
  add_dependencies(isopar::shared isopar_shared)
endif()
add_dependencies(isopar::isopar isopar_archive)
set(isopar_FORTRAN_MODULE "${CMAKE_CURRENT_SOURCE_DIR}/include/isopar.f90" CACHE INTERNAL "")
set(isopar_MPI_FORTRAN_MODULE "${CMAKE_CURRENT_SOURCE_DIR}/include/isopar_mpi.f90" CACHE INTERNAL "")
isopar_offer_mpi("" "${CMAKE_CURRENT_SOURCE_DIR}/mpi")
