C     Every subroutine, on a row of squares with one on each rank. Their
C     nodes are listed backwards, and a table says so. MPI's own
C     integers keep four bytes when the others have eight.
      PROGRAM ROW
      IMPLICIT NONE
      INCLUDE 'isopar.inc'
      INTEGER L(ISOPAR_LAYOUT_LENGTH + 5), SPACE(ISOPAR_LAYOUT_LENGTH)
      INTEGER NUMS(4), ID(1), RANKS(3), IDS(3), COMM, NEXT, HELD, S, I
      INTEGER NONE(1)
      INTEGER(4) WORLD, RANK, SIZE
      INTEGER(8) MESH, POINTS
      DOUBLE PRECISION R(ISOPAR_REALS_LENGTH), X(2,4), U(2,4), NO(1)
      DOUBLE PRECISION P(2,3), XI(2,3), D(3), F(4), V(3), G(2,3), W(2)
      COMMON /ARRAYS/ X, U, NUMS
      DATA L /ISOPAR_LAYOUT_LENGTH*0, ISOPAR_QUAD4, 3, 2, 1, 0/
      DATA SPACE /ISOPAR_LAYOUT_LENGTH*0/, R /ISOPAR_REALS_LENGTH*0D0/

      CALL BEGIN(WORLD, RANK, SIZE)
      COMM = WORLD
      NEXT = MOD(RANK + 1, INT(SIZE))
      DO I = 1, 4
        X(1,I) = RANK + MOD(I/2, 2)
        X(2,I) = (I - 1)/2
        U(1,I) = 7
        U(2,I) = 7
        F(I) = X(1,I)
        NUMS(I) = 5 - I
      END DO
      L(ISOPAR_AT_DIMENSION) = 2
      L(ISOPAR_AT_NODE_COUNT) = 4
      L(ISOPAR_AT_ELEMENT_COUNT) = 1
      L(ISOPAR_AT_KIND) = ISOPAR_QUAD4
      DO I = 1, 4
        SPACE(I) = L(I)
      END DO
      L(ISOPAR_AT_CONNECTIVITY_LENGTH) = 4
      L(ISOPAR_AT_NODE_TABLE_LENGTH) = 5
      R(ISOPAR_AT_DISPLACEMENT_SCALE) = 1

C     One rank's id is negative.
      ID(1) = RANK - 1
      CALL ISOPAR_MPI_CREATE(COMM, L, R, X, NO, NO, U, NO, NO, NUMS,
     &     NONE, NONE, NO, 1, ID, MESH, S)
      IF (S .NE. ISOPAR_ERROR_BAD_MESH .OR. MESH .NE. 0) STOP 1
      CALL ISOPAR_MPI_CREATE(COMM, L, R, X, NO, NO, U, NO, NO, NUMS,
     &     NONE, NONE, NO, 0, ID, MESH, S)
      IF (S .NE. 0) STOP 2
      R(ISOPAR_AT_DISPLACEMENT_SCALE) = 0
      CALL ISOPAR_MPI_REFIT(MESH, L, R, X, NO, NO, U, NO, NO, NUMS,
     &     NONE, NONE, NO, S)
      IF (S .NE. 0) STOP 3

C     Inside, just outside, and as far away as can be.
      P = RESHAPE([NEXT + .25D0, .5D0, NEXT + .5D0, 1.125D0,
     &             -HUGE(1D0), HUGE(1D0)], [2, 3])
      CALL ISOPAR_MPI_LOCATE(MESH, 3, P, .2D0, POINTS, S)
      IF (S .NE. 0) STOP 4
      CALL ISOPAR_MPI_PLACES(POINTS, RANKS, IDS, XI, D, S)
      IF (S .NE. 0 .OR. ANY(RANKS .NE. [NEXT, NEXT, -1])) STOP 5
      IF (ANY(IDS .NE. [NEXT + 1, NEXT + 1, ISOPAR_NO_ELEMENT])) STOP 6
      IF (ABS(XI(1,1) + .5D0) + ABS(D(2) - .125D0) .GT. 1D-9) STOP 7
      CALL ISOPAR_MPI_SAMPLE(POINTS, 0, SPACE, NONE, NONE, NONE, F, 1,
     &     ISOPAR_FLOAT64, 0, 0, V, 1, G, S)
      IF (S .NE. 0) STOP 8
      IF (ABS(V(1) - P(1,1)) + ABS(G(1,2) - 1) .GT. 1D-9) STOP 9
      F = 0
      CALL ISOPAR_MPI_DEPOSIT(POINTS, 1, SPACE, NONE, NONE, NONE, F, 1,
     &     ISOPAR_FLOAT64, 0, 0, [8D0, 2D0, 1D0], S)
      IF (S .NE. 0 .OR. ANY(ABS(F - [3, 1, 2, 4]) .GT. 1D-9)) STOP 10

      CALL ISOPAR_MPI_HELD_COUNT(POINTS, HELD, S)
      IF (S .NE. 0 .OR. HELD .NE. 2) STOP 11
      CALL ISOPAR_MPI_HELD(POINTS, RANKS, IDS, XI, S)
      IF (S .NE. 0 .OR. ANY(IDS(1:2) .NE. 1)) STOP 12
      IF (MOD(RANKS(2) + 1, INT(SIZE)) .NE. RANK) STOP 13
      CALL ISOPAR_MPI_SEND(POINTS, 8, V, W, S)
      IF (S .NE. 0 .OR. ABS(W(2) - RANK - .5D0) .GT. 1D-9) STOP 14
      CALL ISOPAR_MPI_REPLY(POINTS, 8, -W, V, S)
      IF (S .NE. 0 .OR. ABS(V(2) + P(1,2)) .GT. 1D-9) STOP 15
      CALL ISOPAR_MPI_FREE_POINTS(POINTS)
      CALL ISOPAR_MPI_FREE_MESH(MESH)
      IF (POINTS .NE. 0 .OR. MESH .NE. 0) STOP 16
      CALL FINISH
      END
