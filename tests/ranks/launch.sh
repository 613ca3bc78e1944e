# Sourced by what runs MPI programs. `launch RANKS PROGRAM...` stays on this machine, however few cores it has, and ends a
# program that hangs.
launch() {
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_pml=ob1 \
        OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none \
        PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe timeout 900 mpirun -n "$@"
}
