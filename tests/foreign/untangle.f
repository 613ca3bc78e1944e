C     Four quadrilaterals in two materials that meet at x = 1. The
C     middle node has slid out along that line.
      PROGRAM MEND
      IMPLICIT NONE
      INCLUDE 'isopar.inc'
      INTEGER L(32), N(4,4), G(4), F(9), V(4), C(8), S, NI(1)
      INTEGER HEARD, ORDER
      DOUBLE PRECISION R(8), X(2,9), M(2,9), NO(1), BIG(9000), T
      COMMON /EARS/ HEARD, ORDER
      EXTERNAL LISTEN
      DATA L /32*0/, R /8*0D0/, G /5,6,5,6/, F /9*ISOPAR_SLIDING/
      DATA N /1,2,5,4, 2,3,6,5, 4,5,8,7, 5,6,9,8/
      DATA X /0,0, 1,0, 2,0, 0,1, 1,2.5D0, 2,1, 0,2, 1,2, 2,2/
      L(ISOPAR_AT_DIMENSION) = 2
      L(ISOPAR_AT_NODE_COUNT) = 9
      L(ISOPAR_AT_ELEMENT_COUNT) = 4
      L(ISOPAR_AT_KIND) = ISOPAR_QUAD4
      L(ISOPAR_AT_CONNECTIVITY_LENGTH) = 16
      ORDER = 0
      CALL ISOPAR_MESH_UNTANGLE_WITH(L,R,X,NO,NO,NO,NO,NO,N,NI,NI,NO,
     &  0, F, 1, G, 0D0, 0, LISTEN, BIG, 9000, M, V, C, T, S)
      IF (S .NE. 0 .OR. C(3) .NE. 2 .OR. C(6) .NE. 0) STOP 1
      CALL ISOPAR_MESH_UNTANGLE_WITH(L,R,X,NO,NO,NO,NO,NO,N,NI,NI,NO,
     &  1, F, 1, G, 0D0, 1, LISTEN, BIG, 9000, M, V, C, T, S)
      IF (S .NE. 0 .OR. C(2) .NE. 0 .OR. HEARD .NE. 2) STOP 2
      IF (ABS(M(1,5)) .GT. 0 .OR. M(2,5) .GT. -0.5D0) STOP 3
      CALL ISOPAR_MESH_UNTANGLE_WITH(L,R,X,NO,NO,NO,NO,NO,N,NI,NI,NO,
     &  1, F, 1, G, 3D0, 1, LISTEN, BIG, 9000, M, V, C, T, S)
      IF (S .NE. 0 .OR. C(2) .NE. 2 .OR. C(8) .NE. 1) STOP 4
      ORDER = 1
      CALL ISOPAR_MESH_UNTANGLE_WITH(L,R,X,NO,NO,NO,NO,NO,N,NI,NI,NO,
     &  1, F, 1, G, 0D0, 1, LISTEN, BIG, 9000, M, V, C, T, S)
      IF (S .NE. 0 .OR. C(2) .NE. 2 .OR. C(8) .NE. 1) STOP 5
      END

      SUBROUTINE LISTEN(EVALS, BAD, HALT)
      IMPLICIT NONE
      DOUBLE PRECISION EVALS
      INTEGER BAD, HALT, HEARD, ORDER
      COMMON /EARS/ HEARD, ORDER
      IF (EVALS .LT. 0.5D0) HEARD = BAD
      HALT = ORDER
      END
