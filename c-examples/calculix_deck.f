C     Checks a deck in CalculiX's own arrays, in one call: solids, a
C     spring, a shell, collapsed bricks and a removed element.
C     With -fdefault-integer-8, add _64 to the subroutine's name.
      PROGRAM DECK
      IMPLICIT NONE
      INTEGER NK, NE, NKON
      PARAMETER (NK = 10, NE = 6, NKON = 34)
      DOUBLE PRECISION CO(3,NK), VOLD(0:4,NK)
      INTEGER KON(NKON), IPKON(NE), KINDS(NE), VERDS(NE)
      CHARACTER*8 LAKON(NE)
      DATA CO /0,0,0, 1,0,0, 1,1,0, 0,1,0, 0,0,1, 1,0,1, 1,1,1, 0,1,1,
     &         2,0,0, 2,0,1/, VOLD /50*0D0/
      DATA KON /1,2,3,4,5,6,7,8, 2,9,3,3,6,10,7,7, 9,10, 1,5,10,9,
     &          1,2,4,5,5,5,5,5, 1,2,4,5/
      DATA IPKON /0, 8, 16, 18, 22, -1/
      DATA LAKON /'C3D8', 'C3D8R', 'ESPRNGA1', 'S4', 'C3D8', 'C3D4'/
      CALL CHECK(CO, NK, KON, NKON, IPKON, LAKON, NE, VOLD, 4, KINDS,
     &           VERDS)
      VOLD(3,10) = -2
      CALL CHECK(CO, NK, KON, NKON, IPKON, LAKON, NE, VOLD, 4, KINDS,
     &           VERDS)
      END

      SUBROUTINE CHECK(CO, NK, KON, NKON, IPKON, LAKON, NE, VOLD, M,
     &                 KINDS, VERDS)
      IMPLICIT NONE
      INCLUDE 'isopar.inc'
      INTEGER NK, NKON, NE, M, KON(*), IPKON(*), KINDS(*), VERDS(*)
      DOUBLE PRECISION CO(3,*), VOLD(0:M,*)
      CHARACTER*8 LAKON(*)
      INTEGER L(ISOPAR_LAYOUT_LENGTH), COUNTS(7), FIRST, STATUS, I
      DOUBLE PRECISION R(ISOPAR_REALS_LENGTH), NO(1)
      DATA L /ISOPAR_LAYOUT_LENGTH*0/, R /ISOPAR_REALS_LENGTH*0D0/

      DO I = 1, NE
        KINDS(I) = ISOPAR_SKIP
        IF (LAKON(I)(1:4) .EQ. 'C3D4') KINDS(I) = ISOPAR_TET4
        IF (LAKON(I)(1:4) .EQ. 'C3D6') KINDS(I) = ISOPAR_WEDGE6
        IF (LAKON(I)(1:4) .EQ. 'C3D8') KINDS(I) = ISOPAR_HEX8
        IF (LAKON(I)(1:5) .EQ. 'C3D10') KINDS(I) = ISOPAR_TET10
        IF (LAKON(I)(1:5) .EQ. 'C3D15') KINDS(I) = ISOPAR_WEDGE15
        IF (LAKON(I)(1:5) .EQ. 'C3D20') KINDS(I) = ISOPAR_HEX20
        IF (LAKON(I)(1:2) .EQ. 'S3') KINDS(I) = ISOPAR_TRI3
        IF (LAKON(I)(1:2) .EQ. 'S4') KINDS(I) = ISOPAR_QUAD4
        IF (LAKON(I)(1:2) .EQ. 'S6') KINDS(I) = ISOPAR_TRI6
        IF (LAKON(I)(1:2) .EQ. 'S8') KINDS(I) = ISOPAR_QUAD8
      END DO
      L(ISOPAR_AT_DIMENSION) = 3
      L(ISOPAR_AT_NODE_COUNT) = NK
      L(ISOPAR_AT_ELEMENT_COUNT) = NE
      L(ISOPAR_AT_CONNECTIVITY_LENGTH) = NKON
      L(ISOPAR_AT_HAS_OFFSETS) = 1
      L(ISOPAR_AT_DISPLACEMENT_STRIDE) = M + 1
      L(ISOPAR_AT_REDUCE_COLLAPSED) = 1
      L(ISOPAR_AT_CHECK_SHELLS) = 1
      R(ISOPAR_AT_DISPLACEMENT_SCALE) = 1
      CALL ISOPAR_MESH_CHECK(L, R, CO, NO, NO, VOLD(1,1), NO, NO,
     &     KON, IPKON, KINDS, NO, VERDS, COUNTS, FIRST, STATUS)
      IF (STATUS .NE. 0) STOP 1
      PRINT '(I0, A, I0, A, I0)', COUNTS(ISOPAR_VALID), ' valid, ',
     &      COUNTS(ISOPAR_SKIPPED), ' skipped, first bad ', FIRST
      END
