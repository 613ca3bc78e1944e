c     Stands for Nek5000's SIZE and TOTAL, in nek5000.f.
      parameter (lx1 = 6, ly1 = lx1, lz1 = lx1, lelt = 10)
      parameter (lx2 = lx1 - 2, ly2 = lx2, lz2 = lx2)
      common /nekmpi/ nid, np, nekcomm
      common /dimn/ nelt
      common /hcglb/ lglel(lelt)
      common /gauss/ zgm2(lx2)
      common /gxyz/ xm1(lx1,ly1,lz1,lelt), ym1(lx1,ly1,lz1,lelt),
     &              zm1(lx1,ly1,lz1,lelt)
      common /vptsol/ vx(lx1,ly1,lz1,lelt), vy(lx1,ly1,lz1,lelt),
     &                vz(lx1,ly1,lz1,lelt), pr(lx2,ly2,lz2,lelt)
