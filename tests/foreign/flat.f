C     The Fortran 77 entry points that the example does not call.
      PROGRAM FLAT
      DOUBLE PRECISION X(3,4), M(3,4), XI(3), P(3), B(4), V(4), G(3,4)
      DOUBLE PRECISION C(3,4,8), T
      INTEGER S, PLACE, MAJOR, MINOR, PATCH
      INCLUDE 'isopar.inc'
      DATA X /0,0,0, 2,0,0, 0,2,0, 0,0,2/, M /3*0, -8, 8*0/
      DATA P /0.5D0, 0.25D0, 1D0/
      CALL ISOPAR_DET_BOUNDS(10, X, 0D0, B, XI, S)
      IF (S .NE. 0 .OR. ABS(B(1) - 8) + ABS(B(4) - 8) .GT. 1D-9) STOP 1
      CALL ISOPAR_SAFE_STEP(10, X, M, T, S)
      IF (S .NE. 0 .OR. ABS(T - 0.248D0) .GT. 2D-3) STOP 2
      CALL ISOPAR_INVERT(10, X, P, PLACE, XI, S)
      IF (S .NE. 0 .OR. PLACE .NE. 8) STOP 3
      CALL ISOPAR_SHAPE_FUNCTIONS(10, XI, V, G, S)
      IF (S .NE. 0 .OR. ABS(V(4) - 0.5D0) .GT. 1D-15) STOP 4
      CALL ISOPAR_MAP(10, X, XI, P, S)
      IF (S .NE. 0 .OR. ABS(P(2) - 0.25D0) .GT. 1D-15) STOP 5
      CALL ISOPAR_TET_REFINE(X, 1, C, S)
      IF (S .NE. 0) STOP 6
      CALL ISOPAR_MEASURE(10, C(1,1,8), 1, T, S)
      IF (S .NE. 0 .OR. ABS(6 * T - 1) .GT. 1D-14) STOP 7
      CALL ISOPAR_MEASURE(11, X, 1, T, S)
      IF (S .NE. -2) STOP 8
      CALL ISOPAR_VERSION(MAJOR, MINOR, PATCH, S)
      IF (S .NE. 0 .OR. MAJOR .NE. ISOPAR_VERSION_MAJOR) STOP 9
      IF (MINOR .NE. ISOPAR_VERSION_MINOR) STOP 10
      IF (PATCH .NE. ISOPAR_VERSION_PATCH) STOP 11
      END
