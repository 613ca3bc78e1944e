# Defines isopar::isopar (the archive), isopar::shared, and isopar_FORTRAN_MODULE (a source to compile with yours).
get_filename_component(_isopar_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(isopar_FORTRAN_MODULE "${_isopar_prefix}/include/isopar.f90")

if(NOT TARGET isopar::isopar)
  include("${CMAKE_CURRENT_LIST_DIR}/isopar-targets.cmake")
  isopar_name_files("${_isopar_prefix}/lib" "${_isopar_prefix}/bin")
  if(EXISTS "${isopar_SHARED}")
    isopar_import("${_isopar_prefix}/include" TRUE)
  else()
    isopar_import("${_isopar_prefix}/include" FALSE)
  endif()
endif()
unset(_isopar_prefix)
