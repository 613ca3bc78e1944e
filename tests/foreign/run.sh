#!/bin/sh
# Tests of the built library from C and Fortran. Run from the top of the checkout, after `make lib`.
. tests/harness.sh
build=${BUILD:-build}
archive=$build/libisopar.a
here=tests/foreign
warnings='-Wall -Wextra -Werror -pedantic'

compile() { ${CC:-cc} -std=c99 -O1 -g $warnings -Iinclude "$@" -o "$work/program"; }
fortran() { gfortran -Wall -Wextra -Werror -fcheck=all -ffpe-trap=invalid,zero,overflow -J "$work" -Iinclude "$@" "$archive" -o "$work/program"; }
memcheck() { valgrind --quiet --error-exitcode=1 --leak-check=full "$@"; }
prints() { "$work/program" >"$work/output" && cat "$work/output" && grep -qF "$1" "$work/output"; }
exported() { readelf -W "$@" | awk '($5 == "GLOBAL" || $5 == "WEAK") && $7 != "UND" { print $8 }' | LC_ALL=C sort; }

cases() {
    compile $here/cases.c "$archive" -lm
    "$work/program" "$@"
    "$work/program" --legacy "$@"
}
listed_cases() { cases tests/cases/validity.txt tests/cases/inverse.txt; }
reference_meshes() { cases ../shared/cases/validity.txt ../shared/cases/inverse.txt ../shared/meshes/*.txt; }

c_interface() {
    for source in interface fields joins untangle widths; do
        compile $here/$source.c "$archive" -fno-strict-aliasing
        "$work/program"
    done
}

# A processor whose system has not enabled AVX, one without AVX, and one without AVX-512.
on_older_processors() {
    compile $here/cases.c "$archive" -lm
    for cpu in max,-xsave Nehalem Haswell; do
        qemu-x86_64 -cpu $cpu "$work/program" tests/cases/validity.txt tests/cases/inverse.txt
    done
}

# Each release's programs, with today's interfaces and then, where the history is at hand, with that release's own.
released_programs() {
    for folder in tests/released/*/; do
        release=$(basename "$folder")
        mkdir "$work/$release"
        git archive "$release" include | tar -x -C "$work/$release" || echo "$release is not in the history" | figures
        for include in include "$work/$release/include"; do
            [ -d "$include" ] || continue
            ${CC:-cc} -std=c99 $warnings -I"$include" "$folder/program.c" "$archive" -o "$work/program"
            "$work/program"
            gfortran -Wall -Werror -Wno-unused-parameter -J "$work" -I"$include" "$include/isopar.f90" "$folder/program.f90" "$archive" -o "$work/program"
            "$work/program"
        done
    done
}

filters_agree_with_the_search() { compile $here/filters.c "$archive" -lm && "$work/program"; }

seeded_fuzzing() { compile $here/drive.c $here/drive_seeded.c "$archive" -lm && "$work/program" 60000; }

stack_use() {
    compile $here/stack.c "$archive" -Wl,-z,now
    "$work/program" >"$work/output" || { cat "$work/output" && false; }
    paste -sd ' ' "$work/output" | figures
}

c_examples() {
    compile c-examples/check_mesh.c "$archive"
    prints 'isopar            tangled'
    compile c-examples/probe.c "$archive"
    prints 'temperature 75.0000000000'
    compile c-examples/transfer.c "$archive"
    prints ' 0 lost'
    compile c-examples/particles.c "$archive" -lm
    prints ' 0 lost'
    compile c-examples/laplace.c "$archive" -lm
    prints 'short edge'
    compile c-examples/curve_and_mend.c "$archive" -lm
    prints 'mended: 21 valid, 0 tangled'
}

# The README's calls are compiled as they stand.
readme_block() { sed -n "/^\`\`\`$1\$/,/^\`\`\`\$/{/\`\`\`/!p;}" README.md >"$work/readme.$2"; }
readme_c() { readme_block c c && compile "$work/readme.c" "$archive" && prints tangled; }
readme_fortran() { readme_block fortran f90 && fortran include/isopar.f90 "$work/readme.f90" && prints '1 valid'; }

under_valgrind() {
    for source in c-examples/check_mesh.c $here/interface.c; do
        compile $source "$archive"
        memcheck "$work/program"
    done
    compile $here/drive.c $here/drive_seeded.c "$archive" -lm
    memcheck "$work/program" 2500
}

header_in_c89() { ${CC:-cc} -std=c89 $warnings -fsyntax-only -x c include/isopar.h; }

header_in_cpp() {
    printf '#include "isopar.h"\nint main() { return *isopar_status_message(0) == 0; }\n' >"$work/user.cpp"
    c++ -std=c++98 $warnings -Iinclude "$work/user.cpp" "$archive" -o "$work/program"
    "$work/program"
}

archive_is_sealed() {
    exported -s "$archive" | diff - tests/abi/symbols.txt
    exported --dyn-syms "$build/libisopar.so" | diff - tests/abi/symbols.txt
    needed=$(readelf -sW "$archive" | awk '$7 == "UND" && $8 != "" && $8 !~ /^(mem(cpy|move|set|cmp)|bcmp|abort|_GLOBAL_OFFSET_TABLE_)$/')
    echo "$needed"
    [ -z "$needed" ]
}

# Every line on record must still hold. New lines are added to the record with the items that bring them.
binary_interface_is_kept() {
    python3 $here/layouts.py c "$work" | LC_ALL=C sort | diff - tests/abi/layouts.txt
    ${CC:-cc} -E -P include/isopar.h | tr -s ' \n' ' ' | tr ';' '\n' | grep 'isopar_[a-z0-9_]*(' | sed 's/^ //; s/( /(/' | LC_ALL=C sort | diff - tests/abi/prototypes.txt
}

fortran_module() {
    python3 tools/fortran_module.py include/isopar.h | diff - include/isopar.f90
    python3 tools/fortran_module.py --constants include/isopar.h | diff - include/isopar.inc
    python3 tools/python_constants.py include/isopar.h | diff - python/isopar/_constants.py
    for source in module calls fields joins specfem untangle; do
        fortran -std=f2018 include/isopar.f90 $here/$source.f90
        "$work/program"
    done
    python3 $here/layouts.py fortran "$work" | LC_ALL=C sort | diff - tests/abi/layouts.txt
}

fortran_examples() {
    fortran include/isopar.f90 c-examples/check_mesh.f90
    prints 'really a wedge'
    fortran include/isopar.f90 c-examples/probe.f90
    prints 'temperature 121.0000000000'
    fortran include/isopar.f90 c-examples/load_steps.f90
    prints 'step 4: 2 valid, 1 tangled, 2 skipped'
    fortran c-examples/check_mesh77.f
    prints '1 tangled, first bad 1'
    fortran include/isopar.f90 c-examples/other_solvers.f90
    for line in 'CalculiX: 1 valid' 'LS-DYNA: 6 valid' 'Code_Aster: 2 valid, 1 skipped'; do prints "$line"; done
    fortran include/isopar.f90 c-examples/spectral.f90
    prints '4 valid; in element 2, t = 2.050000'
}

# Each program runs with 4-byte integers, and with 8-byte ones under the names of the twins.
fortran_77() {
    for source in $here/flat.f $here/meshes.f $here/fields.f $here/joins.f $here/untangle.f c-examples/calculix_deck.f; do
        sed -E 's/(CALL ISOPAR_[A-Z_]+)\(/\1_64(/' $source >"$work/wide.f"
        for form in "$source" "-fdefault-integer-8 -ffixed-line-length-80 $work/wide.f"; do
            fortran -Wno-unused-parameter $form
            "$work/program" >"$work/output"
            [ $source != c-examples/calculix_deck.f ] || paste -s "$work/output" | grep '^4 valid, 2 skipped, first bad 0.*first bad 2'
        done
    done
    printf "include 'isopar.inc'\nprint *, ISOPAR_SKIP\nend\n" >"$work/free.f90"
    gfortran -Iinclude "$work/free.f90" -o "$work/program"
    prints 127
}

a_view_of_a_temporary_does_not_compile() {
    for arguments in 'x, c' 'x + x, c' 'x, c(:, [1, 1])'; do
        printf 'use isopar\nreal(8), target :: x(3, 4)\ninteger, target :: c(4, 1)\ntype(isopar_mesh) :: mesh\nmesh = isopar_mesh_view(%s, 10)\nend\n' "$arguments" >"$work/view.f90"
        if gfortran -fsyntax-only -J "$work" include/isopar.f90 "$work/view.f90"; then [ "$arguments" = 'x, c' ]; else [ "$arguments" != 'x, c' ]; fi
    done
}

two_ranks_give_the_serial_result() {
    CC=mpicc.mpich compile -fopenmp c-examples/parallel.c "$archive"
    OMP_NUM_THREADS=2 UCX_TLS=self,sm timeout 120 mpiexec.mpich -iface lo -n 2 "$work/program" >"$work/output"
    grep '2 ranks of 2 threads: .* equal to the serial result' "$work/output"
}

run listed_cases
[ ! -d ../shared/meshes ] || run reference_meshes
run c_interface
[ "$(uname -m)" != x86_64 ] || run on_older_processors qemu-x86_64
run filters_agree_with_the_search
run seeded_fuzzing
run stack_use
run c_examples
run readme_c
run header_in_c89
run header_in_cpp c++
run archive_is_sealed readelf
run binary_interface_is_kept python3
run under_valgrind valgrind
run fortran_module gfortran python3
run fortran_examples gfortran
run fortran_77 gfortran
run a_view_of_a_temporary_does_not_compile gfortran
run released_programs gfortran
run readme_fortran gfortran
run two_ranks_give_the_serial_result mpicc.mpich mpiexec.mpich
finish
