C     Points and fields in Fortran 77: a quadratic field and a linear
C     pressure on two tri6.
      PROGRAM FIELDS
      IMPLICIT NONE
      INCLUDE 'isopar.inc'
      INTEGER L(32), LP(32), N(6,2), NP(3,2), I(1), IDS(2), S
      INTEGER E(3), ROW(4), K(6), OK(3)
      DOUBLE PRECISION R(8), X(2,9), Z(1), TREE(1000), P(2,3), XI(2,3)
      DOUBLE PRECISION V(3), G(2,3), LOADS(3), F(4), W(6), B(2,2,2)
      REAL U(9)
      DATA L /32*0/, LP /32*0/, R /8*0D0/, F /4*0D0/, IDS /9,4/
      DATA N /1,3,9,2,6,5, 1,9,7,5,8,4/, NP /1,2,3, 1,3,4/
      DATA X /0,0, 1,0, 2,0, 0,1, 1,1, 2,1, 0,2, 1,2, 2,2/
      DATA U /0,1,4, 0,2,6, 0,3,8/, LOADS /4,8,100/
      DATA P /1.5D0,0.5D0, 0.5D0,0.5D0, 5D0,5D0/
      L(1:4) = (/ 2, 9, 2, ISOPAR_TRI6 /)
      L(ISOPAR_AT_CONNECTIVITY_LENGTH) = 12
      LP(1:4) = (/ 2, 4, 2, ISOPAR_TRI3 /)
      LP(ISOPAR_AT_CONNECTIVITY_LENGTH) = 6
      CALL ISOPAR_MESH_LOCATOR_BUILD(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z,
     &     TREE, 1000, S)
      CALL ISOPAR_MESH_LOCATE_WITH(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z,
     &     0, I, TREE, 3, P, E, XI, S)
      IF (S .NE. 0 .OR. ANY(E .NE. (/ 1, 1, 0 /))) STOP 1
      CALL ISOPAR_MESH_LOCATE_CLOSEST_WITH(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z,
     &     1, IDS, TREE, 3, P, 9D0, E, XI, V, OK, S)
      IF (S .NE. 0 .OR. E(3) .NE. 2) STOP 2
      CALL ISOPAR_MESH_LOCATE_ALL(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z,
     &     1, IDS, TREE, 3, P, 3, ROW, E, XI, S)
      IF (S .NE. 0 .OR. ANY(ROW .NE. (/ 1, 2, 4, 4 /))) STOP 3
      IF (ANY(E .NE. (/ 1, 2, 1 /))) STOP 4
      CALL ISOPAR_MESH_LOCATE_WITH(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z,
     &     1, IDS, TREE, 3, P, E, XI, S)
      IF (S .NE. 0 .OR. ANY(E .NE. (/ 1, 2, 0 /))) STOP 5
      CALL ISOPAR_MESH_LOCATE_IN_PART(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z,
     &     1, IDS, TREE, 3, P, E, XI, V, S)
      IF (S .NE. 0 .OR. ANY(E .NE. (/ 1, 2, 0 /))) STOP 15
      IF (V(1) .GE. 0 .OR. ABS(V(2)) .GT. 0 .OR. V(3) .LT. 1D9) STOP 16
      CALL ISOPAR_MESH_ELEMENT_BOXES(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z, B, S)
      IF (S .NE. 0 .OR. ANY(ABS(B(:,1,:)) .GT. 1D-7)) STOP 17
      IF (ANY(ABS(B(:,2,:) - 2) .GT. 1D-7)) STOP 18

      CALL ISOPAR_MESH_SAMPLE(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z, L,N,I,I,
     &     U, 1, ISOPAR_FLOAT32, 0, 0, 3, E, XI, V, 1, G, S)
      IF (S .NE. 0 .OR. ABS(V(1) - 3) .GT. 1D-14) STOP 6
      IF (ABS(G(1,1) - 3.5) + ABS(G(2,2) - 0.5) .GT. 1D-14) STOP 7
      IF (.NOT. ISNAN(V(3))) STOP 8
      CALL ISOPAR_MESH_DEPOSIT(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z, LP,NP,I,I,
     &     F, 1, ISOPAR_FLOAT64, 0, 0, 3, E, XI, LOADS, S)
      IF (S .NE. 0 .OR. ANY(ABS(F - (/ 7,2,3,0 /)) .GT. 1D-14)) STOP 9
      CALL ISOPAR_MESH_WEIGHTS(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z, LP,NP,I,I,
     &     3, E, XI, 6, ROW, K, W, S)
      IF (S .NE. 0 .OR. ANY(ROW .NE. (/ 1, 4, 7, 7 /))) STOP 10
      IF (ANY(K .NE. (/ 1,2,3, 1,3,4 /))) STOP 11
      IF (ANY(ABS(4 * W - (/ 1,2,1, 3,1,0 /)) .GT. 1D-14)) STOP 12

      X = 3 * X
      X(1,:) = X(1,:) - 0.25
      CALL ISOPAR_MESH_RELOCATE(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z,
     &     1, IDS, TREE, 3, P, E, XI, S)
      IF (S .NE. ISOPAR_ERROR_MOVED) STOP 13
      CALL ISOPAR_MESH_LOCATOR_REFIT(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z, TREE, S)
      CALL ISOPAR_MESH_RELOCATE(L,R,X,Z,Z,Z,Z,Z,N,I,I,Z,
     &     1, IDS, TREE, 3, P, E, XI, S)
      IF (S .NE. 0 .OR. ANY(E .NE. 1)) STOP 14
      END
