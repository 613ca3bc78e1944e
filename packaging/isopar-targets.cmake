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
