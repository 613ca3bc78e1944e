C     Checks a hexahedron from Fortran 77, with no module: first alone,
C     then as a mesh with a node pushed through its far side.
      PROGRAM CHECK
      DOUBLE PRECISION X(3,8), XI(3), DETJ
      INTEGER KON(8), VERD(1), COUNTS(7), FIRST, STATUS, ANSWER
      DATA X /0,0,0, 1,0,0, 1,1,0, 0,1,0, 0,0,1, 1,0,1, 1,1,1, 0,1,1/
      DATA KON /1, 2, 3, 4, 5, 6, 7, 8/
C     Kind 12 is HEX8. Verdict 1 is valid and 3 is tangled.
      CALL ISOPAR_CHECK(12, X, 0D0, ANSWER, XI, DETJ, STATUS)
      IF (STATUS .NE. 0) STOP 1
      WRITE (*, '(A,I2,A,F6.3)') 'verdict', ANSWER, ', det J', DETJ
      X(3,7) = -0.5D0
      CALL ISOPAR_CHECK_MESH(12, 8, 3, X, 1, KON, 0D0, VERD, COUNTS,
     &                       FIRST, STATUS)
      IF (STATUS .NE. 0) STOP 1
      WRITE (*, '(I1,A,I2)') COUNTS(3), ' tangled, first bad', FIRST
      END
