# make lib | mpi | demo | test | bench | check MESH=file | install | dist | bindings | clean
#
# TARGET    a Rust target to cross-build for; the libraries then go to $(BUILD)/$(TARGET)
# FEATURES  cargo features in place of the default ones, such as FEATURES=hexahedron
# CROSS     the prefix of the target's binutils, if the guess in tools/build.sh is wrong
# MPICC     the compiler of your MPI, for `make mpi` and `make install`
# PROFILE   a profile of Cargo.toml, in place of the target's usual one

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
BUILD ?= build
PREFIX ?= /usr/local
CARGO ?= cargo
PYTHON ?= python3
MPICC ?= mpicc
CFLAGS ?= -O2
WARNINGS := -Wall -Wextra -Werror -pedantic
OUT := $(BUILD)$(if $(TARGET),/$(TARGET))
ARCHIVE := $(OUT)/libisopar.a
SHARED := $(OUT)/libisopar.so

.PHONY: lib mpi demo test bench check install dist bindings clean FORCE

# Variables from the command line and the environment reach the script by themselves.
lib:
	tools/build.sh all

$(ARCHIVE): FORCE
	tools/build.sh archive

$(SHARED): FORCE
	tools/build.sh shared

# It is always made anew, since it belongs to whichever MPI compiles it.
mpi: $(ARCHIVE)
	$(MPICC) -std=c99 -fPIC $(CFLAGS) $(WARNINGS) -Iinclude -c mpi/isopar_mpi.c -o $(OUT)/isopar_mpi.o
	rm -f $(OUT)/libisopar_mpi.a
	$(AR) rcs $(OUT)/libisopar_mpi.a $(OUT)/isopar_mpi.o

demo: $(ARCHIVE)
	$(CC) -std=c99 -O2 $(WARNINGS) -Iinclude c-examples/check_mesh.c $(ARCHIVE) -o $(BUILD)/check_mesh
	$(BUILD)/check_mesh

test: lib
	$(CARGO) test --features "$(TEST_FEATURES)"
	BUILD=$(BUILD) CC=$(CC) tests/foreign/run.sh
	BUILD=$(BUILD) MPICC=$(MPICC) tests/ranks/run.sh

bench: lib
	BUILD=$(BUILD) MPICC=$(MPICC) benches/run.sh $(BENCH)

# The release that some of the benchmarks' targets are set against.
$(BUILD)/release/libisopar.so:
	mkdir -p $(@D)/source
	git archive 84db63c | tar -x -C $(@D)/source
	$(MAKE) -C $(@D)/source lib BUILD=$(abspath $(@D))

# A virtual environment with the package and its readers.
$(BUILD)/python/ready: pyproject.toml $(shell find python/isopar src -type f -name '*.[pr][ys]')
	test -x $(BUILD)/python/bin/pip || $(PYTHON) -m venv $(BUILD)/python
	$(BUILD)/python/bin/pip install --quiet '.[files]'
	touch $@

check: $(BUILD)/python/ready
	@test -n "$$MESH" || { echo 'usage: make check MESH=file [OUTPUT=file.vtu]' >&2; exit 2; }
	@$(BUILD)/python/bin/python c-examples/check_file.py --output "$${OUTPUT:-$(BUILD)/verdicts.vtu}" -- "$$MESH"

install: lib
	if [ -z "$(TARGET)" ] && echo '#include <mpi.h>' | $(MPICC) -E -x c - >/dev/null 2>&1; then $(MAKE) mpi || exit; with=mpi; fi; \
	packaging/install.sh $(OUT) "$(DESTDIR)$(PREFIX)" $(VERSION) $${with:-}

DIST := isopar-$(VERSION)-$(or $(TARGET),$(shell uname -m)-$(shell uname -s | tr A-Z a-z))
dist: lib
	rm -rf $(BUILD)/$(DIST)
	packaging/install.sh $(OUT) $(BUILD)/$(DIST) $(VERSION)
	cp -R README.md docs c-examples $(BUILD)/$(DIST)/share/doc/isopar
	tar -C $(BUILD) $$(tar --version | grep -q GNU && echo --owner=0 --group=0) -czf $(BUILD)/$(DIST).tar.gz $(DIST)

bindings:
	tools/header.sh >$(BUILD)/isopar.h
	cp $(BUILD)/isopar.h include/isopar.h
	$(PYTHON) tools/fortran_module.py include/isopar.h >include/isopar.f90
	$(PYTHON) tools/fortran_module.py --constants include/isopar.h >include/isopar.inc
	$(PYTHON) tools/python_constants.py include/isopar.h >python/isopar/_constants.py

clean:
	rm -rf $(BUILD) target
