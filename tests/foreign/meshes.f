C     Every Fortran 77 call on a mesh: four triangles round a stray
C     node, on separate axes, in an order of the caller's own.
      PROGRAM MESHES
      IMPLICIT NONE
      INCLUDE 'isopar.inc'
      INTEGER L(36), N(3,4), V(4), C(7), F, S, LEN, E(2), OK(2), K(12)
      INTEGER TET(4), KIDS(4,8), NI(1)
      DOUBLE PRECISION R(8), X(5), Y(5), M(2,5), U(5), W(5), NO(1)
      DOUBLE PRECISION BIG(9000), A(4), T, P(2,2), XI(2,2), D(2)
      DOUBLE PRECISION CORNER(3,4), FINE(3,10)
      DATA L /36*0/, R /8*0D0/, N /2,1,5, 3,2,5, 4,3,5, 1,4,5/
      DATA X /0,2,2,0,3/, Y /0,0,2,2,1/, P /1D0,0.2D0, 5D0,1D0/
      DATA TET /1,2,3,4/, CORNER /0,0,0, 1,0,0, 0,1,0, 0,0,1/
      L(ISOPAR_AT_DIMENSION) = 2
      L(ISOPAR_AT_NODE_COUNT) = 5
      L(ISOPAR_AT_ELEMENT_COUNT) = 4
      L(ISOPAR_AT_KIND) = ISOPAR_TRI3
      L(ISOPAR_AT_SEPARATE_AXES) = 1
      L(ISOPAR_AT_CONNECTIVITY_LENGTH) = 12
      L(ISOPAR_AT_NODE_TABLE_LENGTH) = 4
      L(33) = ISOPAR_TRI3
      L(34) = 1
      L(36) = 2
      CALL ISOPAR_MESH_CHECK(L,R,X,Y,NO,U,W,NO,N,NI,NI,NO, V, C, F, S)
      IF (S .NE. 0 .OR. F .NE. 2 .OR. V(2) .NE. ISOPAR_MIRRORED) STOP 1
      CALL ISOPAR_MESH_UNTANGLE_SIZE(L,R,X,Y,NO,U,W,NO,N,NI,NI,NO,LEN,S)
      IF (S .NE. 0 .OR. LEN .GT. 9000) STOP 2
      CALL ISOPAR_MESH_UNTANGLE(L,R,X,Y,NO,U,W,NO,N,NI,NI,NO, 0, NI,
     &                          BIG, LEN, M, V, C, T, S)
      IF (S .NE. 0 .OR. C(1) .NE. 1 .OR. C(2) .NE. 0) STOP 3
      U = M(1,:)
      W = M(2,:)
      R(ISOPAR_AT_DISPLACEMENT_SCALE) = 1
      CALL ISOPAR_MESH_MEASURE(L,R,X,Y,NO,U,W,NO,N,NI,NI,NO,
     &                         ISOPAR_MEASURE_VOLUME, A, V, S)
      IF (S .NE. 0 .OR. ABS(SUM(ABS(A)) - 4) .GT. 1D-14) STOP 4
      M = -M
      CALL ISOPAR_MESH_SAFE_STEP(L,R,X,Y,NO,U,W,NO,N,NI,NI,NO,M,2,T,V,S)
      IF (S .NE. 0 .OR. V(1) .NE. 2 .OR. V(4) .NE. 1) STOP 5
      IF (ABS(3 + U(5) * (1 - T) - 2) .GT. 0.01D0) STOP 6
      CALL ISOPAR_MESH_LOCATOR_SIZE(L,R,X,Y,NO,U,W,NO,N,NI,NI,NO,LEN,S)
      CALL ISOPAR_MESH_LOCATOR_BUILD(L,R,X,Y,NO,U,W,NO,N,NI,NI,NO,
     &                               BIG, LEN, S)
      CALL ISOPAR_MESH_LOCATE(L,R,X,Y,NO,U,W,NO,N,NI,NI,NO,
     &                        BIG, 2, P, E, XI, S)
      IF (S .NE. 0 .OR. E(1) .NE. 1 .OR. E(2) .NE. 0) STOP 7
      CALL ISOPAR_MESH_INTERPOLATE(L,R,X,Y,NO,U,W,NO,N,NI,NI,NO,
     &                             2, E, XI, 1, X + U, D, S)
      IF (S .NE. 0 .OR. ABS(D(1) - 1) .GT. 1D-14) STOP 8
      CALL ISOPAR_MESH_LOCATE_CLOSEST(L,R,X,Y,NO,U,W,NO,N,NI,NI,NO,
     &                                BIG, 2, P, 9D0, E, XI, D, OK, S)
      IF (S .NE. 0 .OR. E(2) .NE. 2 .OR. ABS(D(2)-3) .GT. 1D-9) STOP 9
      CALL ISOPAR_MESH_ELEMENT(L,R,X,Y,NO,U,W,NO,N,NI,NI,NO, 2, F, K, S)
      IF (S .NE. 0 .OR. F .NE. ISOPAR_TRI3 .OR. K(1) .NE. 2) STOP 10
      CALL ISOPAR_MESH_FIND_ORDER(L,R,X,Y,NO,U,W,NO,N,NI,NI,NO, 1, F, S)
      IF (S .NE. 0 .OR. F .NE. ISOPAR_ORDER_VTK) STOP 11

      L = 0
      R = 0
      L(1:4) = (/ 3, 4, 1, ISOPAR_TET4 /)
      L(ISOPAR_AT_CONNECTIVITY_LENGTH) = 4
      CALL ISOPAR_MESH_REFINE_SIZE(L,R,CORNER,NO,NO,NO,NO,NO,TET,NI,NI,
     &                             NO, BIG, K, S)
      CALL ISOPAR_MESH_REFINE(L,R,CORNER,NO,NO,NO,NO,NO,TET,NI,NI,NO,
     &                        ISOPAR_SHORT_EDGE, BIG, K, FINE, KIDS, S)
      IF (S .NE. 0 .OR. K(1) .NE. 10 .OR. MAXVAL(KIDS) .NE. 10) STOP 12
      CALL ISOPAR_LAGRANGE_KIND(ISOPAR_TRI3, 3, 0, F, LEN, S)
      CALL ISOPAR_MENDING_PERMUTATION(F, ISOPAR_ORDER_VTK, K, S)
      IF (S .NE. 0 .OR. LEN .LT. 1 .OR. K(2) .NE. 3) STOP 13
      END
