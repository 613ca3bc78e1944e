# Defines isopar::isopar (the archive), isopar::shared, and isopar_FORTRAN_MODULE (a source to compile with yours).
get_filename_component(_isopar_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(isopar_FORTRAN_MODULE "${_isopar_prefix}/include/isopar.f90")

if(NOT TARGET isopar::isopar)
  add_library(isopar::isopar STATIC IMPORTED)
  set_target_properties(isopar::isopar PROPERTIES
    IMPORTED_LOCATION "${_isopar_prefix}/lib/libisopar.a"
    INTERFACE_INCLUDE_DIRECTORIES "${_isopar_prefix}/include")
  if(EXISTS "${_isopar_prefix}/lib/libisopar.so.@VERSION@")
    add_library(isopar::shared SHARED IMPORTED)
    set_target_properties(isopar::shared PROPERTIES
      IMPORTED_LOCATION "${_isopar_prefix}/lib/libisopar.so.@VERSION@"
      IMPORTED_SONAME libisopar.so.0
      INTERFACE_INCLUDE_DIRECTORIES "${_isopar_prefix}/include")
  endif()
endif()
unset(_isopar_prefix)
