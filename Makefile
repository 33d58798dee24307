# make             build/miqp, tuned for this machine, and build/miqp-check for its certificates
# make demo        generate a nonconvex problem of 80 variables, and solve it
# make test        every test, in double and in float, and the lessons. MIQP_EFFORT=1 doubles the cases.
# make examples    the lessons, in build/examples/
# make build/miqp-mpi    the command line on many machines. Needs MPI.
# make shared      build/libmiqp.so, for examples/python/
# make static      build/static/miqp: fully static, and not tied to this processor
# make install     miqp.h, both programs, and files for pkg-config and CMake, under $(DESTDIR)$(PREFIX)
# make dist        build/miqp-VERSION.tar.gz
# make papers      the papers' tables
# make bench       the comparisons with other solvers; bench-full is the long form. Needs Python.
#                  COMMERCIAL=1 adds Gurobi and CPLEX.
# make soak        a million seeded problems, half of them in float
# make fuzz        libFuzzer on each reader, the solver and the checker, FUZZ_SECONDS each. Needs clang.
#
# THREADS=0 builds without pthreads, and NATIVE= for any processor. Run `make clean` after a change.

BUILD ?= build
PREFIX ?= /usr/local
THREADS ?= 1
PYTHON ?= python3
FUZZ_CC ?= clang
FUZZ_SECONDS ?= 600

VERSION := $(shell sed -n 's/^.define MIQP_VERSION "\(.*\)"/\1/p' miqp.h)
NATIVE := $(shell $(CC) -march=native -E -x c /dev/null >/dev/null 2>&1 && echo -march=native)
CFLAGS ?= -O2 $(NATIVE)
COMPILE = $(CC) -I. -Wall -Wextra $(CPPFLAGS) $(CFLAGS)
# For programs that would take longer to optimise than to run. Your own CFLAGS hold for them too.
LIGHTLY := $(if $(filter file,$(origin CFLAGS)),-Og)
LDLIBS = -lm
DOUBLE = $(if $(filter 0,$(THREADS)),,-DMIQP_THREADS -pthread)
FLOAT = -DMIQP_FLOAT
LIBRARY = $(BUILD)/double/miqp.o

.PHONY: all demo test examples shared static install uninstall dist papers bench bench-full soak \
        fuzz clean
.DELETE_ON_ERROR:
all: $(BUILD)/miqp $(BUILD)/miqp-check

clean:
	rm -rf $(BUILD)

# The library and the command line ---------------------------------------------------------------

CLI := $(wildcard examples/cli/*.c)
CLI_HEADERS := $(wildcard examples/cli/*.h)
CLI_OBJECTS := $(CLI:examples/cli/%.c=$(BUILD)/cli/%.o)

$(LIBRARY): miqp.h
	@mkdir -p $(@D)
	$(COMPILE) $(DOUBLE) -fPIC -DMIQP_IMPLEMENTATION -x c -c $< -o $@

$(BUILD)/float/miqp.o: miqp.h
	@mkdir -p $(@D)
	$(COMPILE) $(FLOAT) -DMIQP_IMPLEMENTATION -x c -c $< -o $@

$(BUILD)/cli/%.o: examples/cli/%.c $(CLI_HEADERS) miqp.h
	@mkdir -p $(@D)
	$(COMPILE) $(DOUBLE) -c $< -o $@

$(BUILD)/miqp: $(CLI_OBJECTS) $(LIBRARY)
	$(COMPILE) $(DOUBLE) $(LDFLAGS) $^ $(LDLIBS) -o $@

# The checker links the readers, and not the library. Its error bounds count on each product being
# rounded by itself.
NOT_READERS = main program interrupt solve start plot report ampl director proof turn checkpoint \
              fingerprint
READERS := $(filter-out $(NOT_READERS:%=examples/cli/%.c),$(CLI))
CHECKER := $(filter-out %/main.c,$(wildcard examples/check/*.c))
CHECKER_HEADERS := $(wildcard examples/check/*.h)
CHECKER_OBJECTS := $(CHECKER:examples/%.c=$(BUILD)/%.o)

$(BUILD)/check/%.o: examples/check/%.c $(CHECKER_HEADERS) $(CLI_HEADERS) miqp.h
	@mkdir -p $(@D)
	$(COMPILE) -ffp-contract=off -c $< -o $@

$(BUILD)/miqp-check: $(BUILD)/check/main.o $(CHECKER_OBJECTS) $(READERS:examples/%.c=$(BUILD)/%.o)
	$(COMPILE) $(LDFLAGS) $^ $(LDLIBS) -o $@

$(BUILD)/libmiqp.so: $(LIBRARY)
	$(COMPILE) $(DOUBLE) $(LDFLAGS) -shared $^ $(LDLIBS) -o $@

shared: $(BUILD)/libmiqp.so

static:
	$(MAKE) BUILD=$(BUILD)/static NATIVE= LDFLAGS='$(LDFLAGS) -static' all

# Lessons ------------------------------------------------------------------------------------------

EXAMPLES := $(patsubst %.c,$(BUILD)/%,$(wildcard examples/*.c examples/from_scratch/*.c))
# Each lesson is a whole program. These skip its copy of the implementation, so that all share one.
PREBUILT = -DMIQP__IMPLEMENTED -DMIQP_DEF=extern

$(BUILD)/examples/%: examples/%.c $(wildcard examples/*.h) $(LIBRARY)
	@mkdir -p $(@D)
	$(COMPILE) $(DOUBLE) $(PREBUILT) $(LDFLAGS) $< $(LIBRARY) $(LDLIBS) -o $@

# The controller configures the header for firmware, and so needs its own.
$(BUILD)/examples/controller: examples/controller.c $(wildcard examples/*.h) miqp.h
	@mkdir -p $(@D)
	$(COMPILE) $(LIGHTLY) $(LDFLAGS) $< $(LDLIBS) -o $@

# These two solvers do without the header.
$(filter $(BUILD)/examples/from_scratch/%,$(EXAMPLES)): $(BUILD)/%: %.c examples/random.h \
                                                        $(wildcard examples/from_scratch/*.h)
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) $< $(LDLIBS) -o $@

$(BUILD)/ranks: examples/mpi/ranks.c examples/mpi/schedule.h $(LIBRARY)
	mpicc -I. -Wall -Wextra $(CPPFLAGS) $(CFLAGS) $(DOUBLE) $(PREBUILT) $< $(LIBRARY) $(LDLIBS) -o $@

MPI := $(filter-out %/ranks.c,$(wildcard examples/mpi/*.c))

$(BUILD)/miqp-mpi: $(MPI) $(wildcard examples/mpi/*.h) $(filter-out %/main.o,$(CLI_OBJECTS)) $(LIBRARY)
	mpicc -I. -Wall -Wextra $(CPPFLAGS) $(CFLAGS) $(DOUBLE) $(LDFLAGS) $(filter-out %.h,$^) $(LDLIBS) -o $@

examples: $(EXAMPLES)

demo: $(BUILD)/miqp $(BUILD)/examples/generate
	$(BUILD)/examples/generate 80 > $(BUILD)/demo.lp
	$(BUILD)/miqp $(BUILD)/demo.lp

# Tests --------------------------------------------------------------------------------------------

TEST_HEADERS := $(wildcard tests/*.h examples/*.h)
TEST_NAMES := $(basename $(notdir $(wildcard tests/test_*.c)))
# These run the command line or the lessons, or link the readers, which are built in double alone.
CLI_NAMES := $(filter test_cli% test_certificates% test_data% test_examples% test_readers%,$(TEST_NAMES))
TESTS := $(addprefix $(BUILD)/double/,$(TEST_NAMES)) \
         $(addprefix $(BUILD)/float/,$(filter-out $(CLI_NAMES),$(TEST_NAMES)))

# The README's blocks of code, by their language.
$(BUILD)/readme.c $(BUILD)/readme.lp: $(BUILD)/readme.%: README.md
	@mkdir -p $(@D)
	awk '/^```/ { inside = $$0 == "```$*"; next } inside' $< > $@

$(BUILD)/readme.certificate: examples/check/README.md
	@mkdir -p $(@D)
	awk '/^```/ { inside = $$0 == "```certificate"; next } inside' $< > $@

$(BUILD)/readme: $(BUILD)/readme.c $(LIBRARY)
	$(COMPILE) $(DOUBLE) $(PREBUILT) $(LDFLAGS) $^ $(LDLIBS) -o $@

$(BUILD)/double/test_examples: $(EXAMPLES) $(BUILD)/readme $(BUILD)/readme.lp
$(BUILD)/double/test_certificates_cli: $(EXAMPLES) $(BUILD)/readme.certificate

$(addprefix $(BUILD)/double/,$(CLI_NAMES)): $(BUILD)/double/%: tests/%.c $(TEST_HEADERS) $(BUILD)/miqp \
                                            $(BUILD)/miqp-check
	$(COMPILE) $(DOUBLE) $(LIGHTLY) $(LDFLAGS) -DBUILD='"$(BUILD)"' $< \
	    $(filter-out %/main.o,$(CLI_OBJECTS)) $(CHECKER_OBJECTS) $(LIBRARY) $(LDLIBS) -o $@

# test_input compiles every engine for itself, and solves little. The soak runs long.
TEST_LEVEL = $(if $(filter test_input,$*),-O0,$(if $(filter test_%,$*),$(LIGHTLY)))

$(BUILD)/double/%: tests/%.c $(TEST_HEADERS) $(LIBRARY)
	$(COMPILE) $(DOUBLE) $(TEST_LEVEL) $(LDFLAGS) $< $(LIBRARY) $(LDLIBS) -o $@

$(BUILD)/float/%: tests/%.c $(TEST_HEADERS) $(BUILD)/float/miqp.o
	$(COMPILE) $(FLOAT) $(TEST_LEVEL) $(LDFLAGS) $< $(@D)/miqp.o $(LDLIBS) -o $@

test: $(TESTS)
	@MIQP_EFFORT=$${MIQP_EFFORT:-0.5} tests/run $(TESTS)

soak: $(BUILD)/double/soak $(BUILD)/float/soak
	$(BUILD)/double/soak 500000
	$(BUILD)/float/soak 500000 500000

# Fuzzing: `make fuzz-lp` runs one target, and `make -j2 fuzz` two at a time ---------------------

FUZZ_FORMATS = lp mps nl qplib boxqp qubo coo matrix maxcut edges qaplib ils lattice sdpa \
               solution guess
FUZZ_OTHERS := $(filter-out readers,$(patsubst tests/fuzz_%.c,%,$(wildcard tests/fuzz_*.c)))
FUZZ_TARGETS := $(addprefix fuzz-,$(FUZZ_FORMATS) $(FUZZ_OTHERS))
FUZZ_COMPILE = $(FUZZ_CC) -I. -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
               -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
FUZZ_CORPUS = $(BUILD)/fuzz/corpus/$*
FUZZ_ARGUMENTS = $(FUZZ_CORPUS) -max_total_time=$(FUZZ_SECONDS) -timeout=20 \
                 -artifact_prefix=$(BUILD)/fuzz/$*-

$(BUILD)/fuzz/readers: tests/fuzz_readers.c $(TEST_HEADERS) $(READERS) $(CLI_HEADERS) miqp.h
	@mkdir -p $(@D)
	$(FUZZ_COMPILE) $< $(READERS) $(LDLIBS) -o $@

$(BUILD)/fuzz/%: tests/fuzz_%.c $(TEST_HEADERS) miqp.h
	@mkdir -p $(@D)
	$(FUZZ_COMPILE) -DMIQP_IMPLEMENTATION= $< $(LDLIBS) -o $@

$(BUILD)/fuzz/certificate: tests/fuzz_certificate.c $(TEST_HEADERS) $(CHECKER) $(CHECKER_HEADERS) miqp.h
	@mkdir -p $(@D)
	$(FUZZ_CC) -O1 -DMIQP_IMPLEMENTATION -x c -c miqp.h -o $@-solver.o
	$(FUZZ_COMPILE) -ffp-contract=off $< $(CHECKER) examples/cli/text.c $@-solver.o $(LDLIBS) -o $@

$(addprefix fuzz-,$(FUZZ_FORMATS)): fuzz-%: $(BUILD)/fuzz/readers
	@mkdir -p $(FUZZ_CORPUS)
	MIQP_FORMAT=$* MIQP_SEEDS=$(FUZZ_CORPUS) $< $(FUZZ_ARGUMENTS)

$(addprefix fuzz-,$(FUZZ_OTHERS)): fuzz-%: $(BUILD)/fuzz/%
	@mkdir -p $(FUZZ_CORPUS)
	MIQP_SEEDS=$(FUZZ_CORPUS) $< $(FUZZ_ARGUMENTS)

.PHONY: $(FUZZ_TARGETS)
fuzz: $(FUZZ_TARGETS)

# Benchmarks ---------------------------------------------------------------------------------------

PAPERS := $(patsubst bench/%.c,$(BUILD)/%,$(wildcard bench/papers/*.c))
VENV = $(BUILD)/venv

$(BUILD)/papers/%: bench/papers/%.c $(wildcard bench/papers/*.h) $(TEST_HEADERS) miqp.h
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) $< $(LDLIBS) -o $@

$(BUILD)/limits: bench/limits.c $(TEST_HEADERS) $(LIBRARY)
	$(COMPILE) $(DOUBLE) $(LDFLAGS) $< $(LIBRARY) $(LDLIBS) -o $@

$(BUILD)/kernels: bench/kernels.c $(TEST_HEADERS) miqp.h
	@mkdir -p $(@D)
	$(COMPILE) $(LDFLAGS) $< $(LDLIBS) -o $@

papers: $(PAPERS)
	@for paper in $(PAPERS); do $$paper || exit 1; done

$(VENV)/installed: bench/requirements.txt
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet -r $<
	@touch $@

bench bench-full: all $(VENV)/installed
	$(if $(COMMERCIAL),$(VENV)/bin/pip install --quiet gurobipy cplex)
	BUILD=$(BUILD) $(VENV)/bin/python bench/run.py $(if $(filter bench-full,$@),--full) \
	    $(if $(COMMERCIAL),--commercial)

# Installing ---------------------------------------------------------------------------------------

ROOT = $(DESTDIR)$(PREFIX)
INSTALLED = bin/miqp bin/miqp-check include/miqp.h share/pkgconfig/miqp.pc \
            share/cmake/miqp/miqpConfig.cmake share/cmake/miqp/miqpConfigVersion.cmake

define PKG_CONFIG_FILE
prefix=$(PREFIX)

Name: miqp
Description: Mixed-integer quadratic programs, convex or not, in one C header
Version: $(VERSION)
Cflags: -I"$${prefix}/include"
Libs: -lm
endef

define CMAKE_CONFIG_FILE
if(NOT TARGET miqp::miqp)
  get_filename_component(miqp_INCLUDE_DIR "$${CMAKE_CURRENT_LIST_DIR}/../../../include" ABSOLUTE)
  add_library(miqp::miqp INTERFACE IMPORTED)
  set_target_properties(miqp::miqp PROPERTIES
    INTERFACE_INCLUDE_DIRECTORIES "$${miqp_INCLUDE_DIR}" INTERFACE_LINK_LIBRARIES m)
endif()
endef

define CMAKE_VERSION_FILE
set(PACKAGE_VERSION $(VERSION))
if(PACKAGE_VERSION MATCHES "^$${PACKAGE_FIND_VERSION_MAJOR}[.]"
   AND NOT PACKAGE_FIND_VERSION VERSION_GREATER PACKAGE_VERSION)
  set(PACKAGE_VERSION_COMPATIBLE TRUE)
endif()
if(PACKAGE_FIND_VERSION VERSION_EQUAL PACKAGE_VERSION)
  set(PACKAGE_VERSION_EXACT TRUE)
endif()
endef

export PKG_CONFIG_FILE CMAKE_CONFIG_FILE CMAKE_VERSION_FILE

install: all
	install -d $(foreach folder,$(sort $(dir $(INSTALLED))),"$(ROOT)/$(folder)")
	install -m 755 $(BUILD)/miqp $(BUILD)/miqp-check "$(ROOT)/bin"
	install -m 644 miqp.h "$(ROOT)/include/miqp.h"
	echo "$$PKG_CONFIG_FILE" > "$(ROOT)/share/pkgconfig/miqp.pc"
	echo "$$CMAKE_CONFIG_FILE" > "$(ROOT)/share/cmake/miqp/miqpConfig.cmake"
	echo "$$CMAKE_VERSION_FILE" > "$(ROOT)/share/cmake/miqp/miqpConfigVersion.cmake"
	cd "$(ROOT)" && chmod 644 $(filter share/%,$(INSTALLED))

uninstall:
	rm -f $(foreach name,$(INSTALLED),"$(ROOT)/$(name)")

RELEASE = miqp-$(VERSION)
SHIPPED = $(wildcard miqp.h README.md LICENSE Makefile CMakeLists.txt pyproject.toml tests examples bench)

dist:
	rm -rf $(BUILD)/$(RELEASE)
	mkdir -p $(BUILD)/$(RELEASE)
	tar -cf - --exclude=build --exclude=__pycache__ --exclude='.*_cache' $(SHIPPED) \
	    | tar -xf - -C $(BUILD)/$(RELEASE)
	tar -czf $(BUILD)/$(RELEASE).tar.gz -C $(BUILD) $(RELEASE)
	rm -rf $(BUILD)/$(RELEASE)
