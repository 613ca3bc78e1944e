#!/bin/sh
# Tests of the companion for MPI. Run from the top of the checkout, after `make lib`.
. tests/harness.sh
. tests/ranks/launch.sh
build=${BUILD:-build}
here=tests/ranks
mpicc=${MPICC:-mpicc}
archives="$build/libisopar_mpi.a $build/libisopar.a"

compile() { $mpicc -std=c99 -O1 -g -Wall -Wextra -Werror -pedantic -Iinclude "$@" -lm -o "$work/program"; }
fortran() {
    mpifort -Wall -Wextra -Werror -Wno-unused-parameter -fcheck=all -ffpe-trap=invalid,zero,overflow -J "$work" -Iinclude \
        "$@" $archives -o "$work/program"
}
on() { for ranks in "$@"; do launch "$ranks" "$work/program"; done; }

builds_and_exports_only_its_own_names() {
    make mpi
    if nm -g --defined-only "$build/libisopar_mpi.a" | grep ' [A-Z] ' | grep -v ' isopar_mpi_'; then false; fi
    mpicxx -std=c++11 -Wall -Werror -Iinclude -fsyntax-only -x c++ include/isopar_mpi.h
}

answers_are_those_of_one_process() { compile $here/answers.c $archives && on 1 2 5; }

errors_come_back_on_all_ranks() { compile -fsanitize=undefined -fno-sanitize-recover $here/faults.c "$build/libisopar.a" && on 1 3; }

memory_and_messages() { compile $here/counts.c "$build/libisopar.a" && on 64; }

fortran_module() { fortran -std=f2018 include/isopar.f90 include/isopar_mpi.f90 $here/module.f90 && on 1 3; }

fortran_77() {
    mpifort -Wall -Werror -c $here/world.f90 -o "$work/world.o"
    sed -E 's/(CALL ISOPAR_[A-Z_]+)\(/\1_64(/' $here/subroutines.f >"$work/wide.f"
    for form in $here/subroutines.f "-fdefault-integer-8 -ffixed-line-length-80 $work/wide.f"; do
        fortran $form "$work/world.o"
        on 1 3
    done
}

# With nine ranks, one has no element.
nek5000_example() {
    fortran -fdefault-real-8 c-examples/nek5000.f
    printf 'u = %s\n' '-1.4000  0.3000  0.0000, p =  1.0250' '-0.9000 -1.2000  0.0000, p =  1.1250' \
        '-2.0000  0.0000  0.0000, p =  2.0000' >"$work/expected"
    for count in 1 3 9; do
        on $count >"$work/output"
        grep '^u' "$work/output" | sed 's/-0.0000/ 0.0000/g' | diff - "$work/expected"
        [ "$(awk '/ valid$/ { sum += $3 } END { print sum }' "$work/output")" = 8 ]
    done
}

with_mpich() {
    mpicc=mpicc.mpich compile -O2 mpi/isopar_mpi.c $here/answers.c "$build/libisopar.a"
    UCX_TLS=self,sm timeout 300 mpiexec.mpich -iface lo -n 2 "$work/program"
}

run builds_and_exports_only_its_own_names "$mpicc" mpicxx
run answers_are_those_of_one_process "$mpicc" mpirun
run errors_come_back_on_all_ranks "$mpicc" mpirun
run memory_and_messages "$mpicc" ompi_info
run fortran_module mpifort mpirun
run fortran_77 mpifort mpirun
run nek5000_example mpifort mpirun
run with_mpich mpicc.mpich mpiexec.mpich
finish
