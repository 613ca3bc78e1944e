// An earlier release as a peer, from the shared library that ISOPAR_RELEASE names. Without it every function is null.
#pragma once

#include "common.hpp"

#include <dlfcn.h>

inline void *released(const char *name) {
    static const char *const path = std::getenv("ISOPAR_RELEASE");
    static void *const library = path ? dlopen(path, RTLD_NOW | RTLD_LOCAL) : nullptr;
    return library ? dlsym(library, name) : nullptr;
}

#define RELEASED(name) reinterpret_cast<decltype(&name)>(released(#name))

inline double time_released_check(const isopar_mesh &mesh) { return time_check(mesh, ISOPAR_SIMD_WIDEST, nullptr, RELEASED(isopar_check_mesh)); }
