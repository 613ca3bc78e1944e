C     Two small squares hang on the right side of a large one.
      PROGRAM HANGS
      IMPLICIT NONE
      INCLUDE 'isopar.inc'
      INTEGER L(32), N(4,3), J(9,2), C(7), A(6,3), B(6,3), K(4,6)
      INTEGER S, NI(1), LEN
      DOUBLE PRECISION R(8), X(2,8), P(3,2), NO(1), BIG(4000)
      DATA L /32*0/, R /8*0D0/, N /1,2,3,4, 2,5,6,8, 8,6,7,3/
      DATA X /0,0, 2,0, 2,2, 0,2, 3,0, 3,1, 3,2, 2,1/
      L(ISOPAR_AT_DIMENSION) = 2
      L(ISOPAR_AT_NODE_COUNT) = 8
      L(ISOPAR_AT_ELEMENT_COUNT) = 3
      L(ISOPAR_AT_KIND) = ISOPAR_QUAD4
      L(ISOPAR_AT_CONNECTIVITY_LENGTH) = 12
      CALL ISOPAR_MESH_JOINS_SIZE(L,R,X,NO,NO,NO,NO,NO,N,NI,NI,NO,
     &  LEN, S)
      IF (S .NE. 0 .OR. LEN .GT. 4000) STOP 1
      CALL ISOPAR_MESH_FIND_JOINS(L,R,X,NO,NO,NO,NO,NO,N,NI,NI,NO,
     &  BIG, LEN, 2, J, P, C, S)
      IF (S .NE. 0 .OR. C(6) .NE. 1 .OR. C(4) .NE. 0) STOP 2
      IF (J(1,1) .NE. ISOPAR_HANGING .OR. J(2,1) .NE. 1) STOP 3
      IF (J(4,1) .NE. 0 .OR. J(5,1) + J(6,1) .NE. 5) STOP 4
      IF (J(9,1) .NE. 8 .OR. ABS(P(2,1) - 1) .GT. 0) STOP 5
      CALL ISOPAR_MESH_MATCH_FACES(L,R,X,NO,NO,NO,NO,NO,N,NI,NI,NO,
     &  BIG, LEN, A, B, S)
      IF (S .NE. 0 .OR. A(3,2) .NE. 3 .OR. B(3,2) .NE. 1) STOP 6
      IF (A(2,1) .NE. 0 .OR. A(5,2) .NE. 2) STOP 7
      CALL ISOPAR_SIDES(ISOPAR_QUAD4, K, S)
      IF (S .NE. 0 .OR. K(2,3) .NE. 4 .OR. K(3,3) .NE. 0) STOP 8
      END
