# make check    builds for a Cortex-M4F, runs under QEMU, and compares with the host's answers
# make table    flash, RAM, stack and instructions, as Markdown

OUT ?= ../../build/firmware
CROSS ?= arm-none-eabi-
QEMU ?= qemu-system-arm

# Without -fno-math-errno, a square root calls libm, which links errno.
ARM = $(CROSS)gcc -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 -Os \
      -fno-math-errno -ffunction-sections -fdata-sections -Wall -Wextra -Wdouble-promotion -I../.. \
      -DMIQP_FLOAT -DMIQP_NO_MALLOC -DMIQP_NO_STDIO -DMIQP_SMALL
LINK = $(ARM) -nostartfiles --specs=nano.specs -Wl,--gc-sections -flto-partition=one
SOURCES = main.c board.h ../controller.h ../../miqp.h

# Each part is linked by itself, with all that it needs of libc, libm and libgcc.
PARTS = closest_vector ambiguities lattice ellipsoid activeset branchcut lowrank solve everything
ALONE = $(PARTS:%=$(OUT)/%.alone)
OBJECT_CALLS = miqp_solver_solve miqp_solver_update
closest_vector_CALLS = miqp_closest_vector
lattice_CALLS = miqp_lattice_init $(OBJECT_CALLS)
ambiguities_CALLS = miqp_ambiguities
ellipsoid_CALLS = miqp_ellipsoid_init $(OBJECT_CALLS)
activeset_CALLS = miqp_activeset_init $(OBJECT_CALLS)
branchcut_CALLS = miqp_branchcut_init $(OBJECT_CALLS)
lowrank_CALLS = miqp_lowrank_init $(OBJECT_CALLS)
solve_CALLS = miqp_solve
everything_CALLS = $(shell $(CROSS)gcc-nm -g --defined-only -j $(OUT)/miqp.o)
BANNED = alloc|_sbrk|_free_r|printf|puts|_write|_impure|errno|^_*clock|^_*time|__aeabi_c?d|__aeabi_.*2d

.PHONY: check table links small
.DELETE_ON_ERROR:

check: links small $(OUT)/host.txt $(OUT)/board.txt
	@awk -f compare.awk $(OUT)/host.txt $(OUT)/board.txt

table: $(ALONE) $(OUT)/activeset_only.o $(OUT)/board.txt
	@$(CROSS)size $(filter-out %.txt,$^) | awk -f table.awk - $(OUT)/board.txt

links: $(OUT)/everything.alone
	@$(CROSS)nm -j $< > $(OUT)/symbols.txt
	@! grep -v '^miqp_' $(OUT)/symbols.txt | grep -E '$(BANNED)'
	@$(CROSS)size $< | awk 'NR == 2 { is_clean = $$2 + $$3 == 0 } END { exit !is_clean }'
	@echo "the library links no heap, stdio, clock, writable data or double arithmetic"

small: $(OUT)/activeset_only.o
	@$(CROSS)size $< | awk 'NR == 2 { bytes = $$1 } END { print "the object with the active-set" \
	    " engine alone has " bytes " bytes"; exit !(bytes > 0 && bytes < 64 * 1024) }'

# The whole object, before a linker drops anything.
$(OUT)/activeset_only.o: ../../miqp.h
	@mkdir -p $(@D)
	@$(ARM) $(addprefix -DMIQP_NO_,LOWRANK LATTICE ELLIPSOID SDP BRANCHCUT PAPER_BOUNDS) \
	    -DMIQP_IMPLEMENTATION -x c -c $< -o $@

# The library alone is optimised at link time, so that main.c's meters still see whole calls.
$(OUT)/miqp.o: ../../miqp.h
	@mkdir -p $(@D)
	@$(ARM) -flto -DMIQP_IMPLEMENTATION -x c -c $< -o $@

$(OUT)/%.alone: $(OUT)/miqp.o
	@$(LINK) -Wl,--entry=$(firstword $($*_CALLS)) $(addprefix -u ,$($*_CALLS)) $< -lm -o $@

$(OUT)/firmware.elf: $(SOURCES) cortex_m4.c cortex_m4.ld $(OUT)/miqp.o
	@$(LINK) -T cortex_m4.ld main.c cortex_m4.c $(OUT)/miqp.o -lm -o $@

$(OUT)/board.txt: $(OUT)/firmware.elf
	@timeout 120 $(QEMU) -M mps2-an386 -icount shift=0 -display none -serial none -monitor none \
	    -chardev file,id=text,path=$@ -semihosting-config enable=on,chardev=text -kernel $< \
	    || { grep -v '^answer' $@; exit 1; }

$(OUT)/host.txt: $(SOURCES) host.c
	@mkdir -p $(@D)
	@$(CC) -I../.. -Wall -Wextra main.c host.c -lm -o $(OUT)/host
	@$(OUT)/host > $@
