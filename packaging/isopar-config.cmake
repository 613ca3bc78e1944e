# Defines isopar::isopar (the archive), isopar::shared, and isopar_FORTRAN_MODULE (a source to compile with yours).
# Where MPI is found it also defines isopar::mpi, which has isopar_MPI_FORTRAN_MODULE.
get_filename_component(_isopar_prefix "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(isopar_FORTRAN_MODULE "${_isopar_prefix}/include/isopar.f90")
set(isopar_MPI_FORTRAN_MODULE "${_isopar_prefix}/include/isopar_mpi.f90")

if(NOT TARGET isopar::isopar)
  include("${CMAKE_CURRENT_LIST_DIR}/isopar-targets.cmake")
  isopar_name_files("${_isopar_prefix}/lib" "${_isopar_prefix}/bin")
  if(EXISTS "${isopar_SHARED}")
    isopar_import("${_isopar_prefix}/include" TRUE)
  else()
    isopar_import("${_isopar_prefix}/include" FALSE)
  endif()
  isopar_offer_mpi("${_isopar_prefix}/lib/libisopar_mpi.a" "${_isopar_prefix}/share/isopar/mpi")
endif()
unset(_isopar_prefix)
