# The imported targets of both the installed package and add_subdirectory.

# Sets isopar_ARCHIVE, isopar_SHARED and isopar_IMPORT to the files' paths on this system.
macro(isopar_name_files libraries programs)
  set(isopar_ARCHIVE "${libraries}/libisopar.a")
  set(isopar_SHARED "${libraries}/libisopar.so")
  set(isopar_IMPORT "")
  set(isopar_DROP_UNUSED "LINKER:--gc-sections")
  if(MSVC)
    set(isopar_ARCHIVE "${libraries}/isopar.lib")
    set(isopar_SHARED "")
    set(isopar_DROP_UNUSED "LINKER:/OPT:REF")
  elseif(WIN32)
    set(isopar_SHARED "${programs}/isopar.dll")
    set(isopar_IMPORT "${libraries}/libisopar.dll.a")
  elseif(APPLE)
    set(isopar_SHARED "${libraries}/libisopar.dylib")
    set(isopar_DROP_UNUSED "LINKER:-dead_strip")
  endif()
endmacro()

function(isopar_import include with_shared)
  add_library(isopar::isopar STATIC IMPORTED ${ARGN})
  set_target_properties(isopar::isopar PROPERTIES
    IMPORTED_LOCATION "${isopar_ARCHIVE}"
    INTERFACE_INCLUDE_DIRECTORIES "${include}"
    INTERFACE_LINK_OPTIONS "${isopar_DROP_UNUSED}")
  if(with_shared)
    add_library(isopar::shared SHARED IMPORTED ${ARGN})
    set_target_properties(isopar::shared PROPERTIES
      IMPORTED_LOCATION "${isopar_SHARED}"
      IMPORTED_IMPLIB "${isopar_IMPORT}"
      INTERFACE_INCLUDE_DIRECTORIES "${include}")
  endif()
endfunction()

# Defines isopar::mpi if MPI is found: from an archive if there is one, and else from the source.
function(isopar_offer_mpi archive source)
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  if(DEFINED ISOPAR_MPI AND NOT ISOPAR_MPI OR CMAKE_CROSSCOMPILING AND NOT ISOPAR_MPI)
    return()
  endif()
  foreach(language Fortran CXX C)
    if(language IN_LIST languages)
      set(chosen ${language})
    endif()
  endforeach()
  if(NOT chosen OR NOT (EXISTS "${archive}" OR chosen STREQUAL "C"))
    return()
  endif()
  if(NOT TARGET MPI::MPI_${chosen})
    find_package(MPI QUIET COMPONENTS ${chosen})
  endif()
  if(NOT TARGET MPI::MPI_${chosen})
    return()
  elseif(EXISTS "${archive}")
    add_library(isopar::mpi STATIC IMPORTED)
    set_target_properties(isopar::mpi PROPERTIES
      IMPORTED_LOCATION "${archive}"
      INTERFACE_LINK_LIBRARIES "isopar::isopar;MPI::MPI_${chosen}")
  elseif(NOT TARGET isopar_mpi)
    add_library(isopar_mpi STATIC EXCLUDE_FROM_ALL "${source}/isopar_mpi.c")
    set_target_properties(isopar_mpi PROPERTIES C_STANDARD 99 POSITION_INDEPENDENT_CODE ON)
    target_link_libraries(isopar_mpi PUBLIC isopar::isopar MPI::MPI_C)
    add_library(isopar::mpi ALIAS isopar_mpi)
  endif()
endfunction()
