# make lib | demo | test | bench | check MESH=file | install | dist | bindings | clean
#
# TARGET    a Rust target to cross-build for; the archive then goes to $(BUILD)/$(TARGET)
# FEATURES  cargo features in place of the default ones, such as FEATURES=hexahedron
# CROSS     the prefix of the target's binutils, if the guess below is wrong

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := libisopar.so.0
BUILD ?= build
PREFIX ?= /usr/local
CARGO ?= cargo
PYTHON ?= python3
WARNINGS := -Wall -Wextra -Werror -pedantic

ifdef TARGET
PROFILE ?= firmware
CROSS ?= $(if $(filter thumb%,$(TARGET)),arm-none-eabi-,$(if $(filter riscv%,$(TARGET)),riscv64-unknown-elf-,$(firstword $(subst -, ,$(TARGET)))-linux-gnu-))
LINK_FLAGS ?= $(if $(filter riscv32%,$(TARGET)),-m elf32lriscv)
endif
PROFILE ?= archive
OUT := $(BUILD)$(if $(TARGET),/$(TARGET))
CARGO_DIR ?= $(BUILD)/cargo
ARCHIVE := $(OUT)/libisopar.a
SHARED := $(OUT)/libisopar.so

.PHONY: lib demo test bench check install dist bindings clean FORCE

lib: $(ARCHIVE) $(if $(TARGET),,$(SHARED))

$(ARCHIVE): FORCE
	$(CARGO) rustc --lib --crate-type staticlib --profile $(PROFILE) --target-dir $(CARGO_DIR) $(CARGO_FLAGS) \
	    $(if $(TARGET),--target $(TARGET)) $(if $(FEATURES),--no-default-features) --features "standalone $(FEATURES)"
	@mkdir -p $(OUT)
	CROSS=$(CROSS) LINK_FLAGS="$(LINK_FLAGS)" tools/seal.sh $(CARGO_DIR)/$(TARGET)/$(PROFILE)/libisopar.a $@

$(SHARED): $(ARCHIVE)
	$(CC) -shared -s $(LDFLAGS) -Wl,-soname,$(SONAME),-z,defs -o $@.$(VERSION) -Wl,--whole-archive $< -Wl,--no-whole-archive
	ln -sf libisopar.so.$(VERSION) $(OUT)/$(SONAME)
	ln -sf $(SONAME) $@

demo: $(ARCHIVE)
	$(CC) -std=c99 -O2 $(WARNINGS) -Iinclude c-examples/check_mesh.c $(ARCHIVE) -o $(BUILD)/check_mesh
	$(BUILD)/check_mesh

test: lib
	$(CARGO) test --features "$(TEST_FEATURES)"
	BUILD=$(BUILD) CC=$(CC) tests/foreign/run.sh

bench: lib
	BUILD=$(BUILD) benches/run.sh $(BENCH)

$(BUILD)/python/ready: c-examples/requirements.txt
	$(PYTHON) -m venv $(BUILD)/python
	$(BUILD)/python/bin/pip install --quiet -r $<
	touch $@

check: $(SHARED) $(BUILD)/python/ready
	@test -n "$$MESH" || { echo 'usage: make check MESH=file [OUTPUT=file.vtu]' >&2; exit 2; }
	@$(BUILD)/python/bin/python c-examples/check_file.py --library $(SHARED) --output "$${OUTPUT:-$(BUILD)/verdicts.vtu}" -- "$$MESH"

install: lib
	packaging/install.sh $(OUT) "$(DESTDIR)$(PREFIX)" $(VERSION)

DIST := isopar-$(VERSION)-$(or $(TARGET),$(shell uname -m)-linux)
dist: lib
	rm -rf $(BUILD)/$(DIST)
	packaging/install.sh $(OUT) $(BUILD)/$(DIST) $(VERSION)
	cp -R README.md docs c-examples $(BUILD)/$(DIST)/share/doc/isopar
	tar -C $(BUILD) --owner=0 --group=0 -czf $(BUILD)/$(DIST).tar.gz $(DIST)

bindings:
	tools/header.sh >$(BUILD)/isopar.h
	cp $(BUILD)/isopar.h include/isopar.h
	$(PYTHON) tools/fortran_module.py include/isopar.h >include/isopar.f90
	$(PYTHON) tools/fortran_module.py --constants include/isopar.h >include/isopar.inc

clean:
	rm -rf $(BUILD) target
