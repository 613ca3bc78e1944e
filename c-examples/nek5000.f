c     Checks a mesh in Nek5000's own arrays, and probes velocity and
c     pressure across ranks. As there, it is fixed-form, real has eight
c     bytes, and the arrays lie in common and are filled only to nelt.
c     mpifort -fdefault-real-8 -Iinclude c-examples/nek5000.f \
c         build/libisopar_mpi.a build/libisopar.a
      program probes
      include 'nek5000.inc'
      include 'mpif.h'
      parameter (npts = 3)
      real pts(3,npts), uvw(npts,3), p(npts)
      integer*8 mesh, located
      data pts /.3,1.4,.5, -1.2,.9,.1, 0.,2.001,.5/

      call mpi_init(ierr)
      nekcomm = mpi_comm_world
      call mpi_comm_rank(nekcomm, nid, ierr)
      call mpi_comm_size(nekcomm, np, ierr)
      call half_annulus

c     As in hpts, rank 0 has all the points. The last is just outside.
      n = 0
      if (nid .eq. 0) n = npts
      call check_and_index(mesh)
      call isopar_mpi_locate(mesh, n, pts, .01, located, ierr)
      call require(ierr)
      call probe(located, vx, uvw(1,1))
      call probe(located, vy, uvw(1,2))
      call probe(located, vz, uvw(1,3))
      call probe_pressure(located, p)
      do i = 1, n
        print '(a, 3f8.4, a, f8.4)', 'u =', uvw(i,:), ', p =', p(i)
      end do
      call isopar_mpi_free_points(located)
      call isopar_mpi_free_mesh(mesh)
      call mpi_finalize(ierr)
      end

      subroutine check_and_index(mesh)
      include 'nek5000.inc'
      include 'isopar.inc'
      parameter (lwork = 100000)
      integer*8 mesh
      integer l(isopar_layout_length), verdicts(lelt), counts(7)
      integer none(1)
      real r(isopar_reals_length), work(lwork), no(1)
      save work

      l = 0
      r = 0
      call isopar_lagrange_kind(isopar_hex8, lx1 - 1,
     &     isopar_gauss_lobatto, l(isopar_at_kind), needed, ierr)
      call require(ierr)
      if (needed .gt. lwork) stop 'raise lwork'
      l(isopar_at_work_length) = lwork
      l(isopar_at_dimension) = 3
      l(isopar_at_separate_axes) = 1
      l(isopar_at_node_order) = isopar_order_tensor
      l(isopar_at_element_count) = nelt
      l(isopar_at_node_count) = nelt*lx1*ly1*lz1
      call isopar_mesh_check(l, r, xm1, ym1, zm1, no, no, no, none,
     &     none, none, work, verdicts, counts, ibad, ierr)
      call require(ierr)
      if (ibad .ne. 0) print *, 'element', lglel(ibad), 'is not valid'
      print '(a, i0, a, i0, a)', 'rank ', nid, ': ',
     &     counts(isopar_valid), ' valid'
      call isopar_mpi_create(nekcomm, l, r, xm1, ym1, zm1, no, no, no,
     &     none, none, none, no, 1, lglel, mesh, ierr)
      call require(ierr)
      end

c     Any field on the nodes of xm1.
      subroutine probe(located, field, values)
      include 'isopar.inc'
      integer*8 located
      integer none(1)
      real field(*), values(*), no(1)

      call isopar_mpi_sample(located, 0, none, none, none, none, field,
     &     1, isopar_float64, 0, 0, values, 0, no, ierr)
      call require(ierr)
      end

c     pr lies on Gauss points, so each rank evaluates it at the points
c     that it holds. Or probe the pm1 that mappr makes of it.
      subroutine probe_pressure(located, values)
      include 'nek5000.inc'
      parameter (lheld = 100)
      integer*8 located
      integer askers(lheld), elements(lheld)
      real values(*), xi(3,lheld), own(lheld), w(lx2,3)

      call isopar_mpi_held_count(located, nheld, ierr)
      call require(ierr)
      if (nheld .gt. lheld) stop 'raise lheld'
      call isopar_mpi_held(located, askers, elements, xi, ierr)
      call require(ierr)
      do n = 1, nheld
        w = 1
        do i = 1, lx2
          do j = 1, lx2
            if (j .ne. i) w(i,:) = w(i,:)*(xi(:,n) - zgm2(j))
     &                                   /(zgm2(i) - zgm2(j))
          end do
        end do
        own(n) = 0
        do k = 1, lz2
          own(n) = own(n) + w(k,3)*dot_product(w(:,1),
     &             matmul(pr(:,:,k,elements(n)), w(:,2)))
        end do
      end do
      call isopar_mpi_reply(located, 8, own, values, ierr)
      call require(ierr)
      end

      subroutine require(ierr)
      if (ierr .ne. 0) stop 1
      end

c     Stands for the solver: eight elements dealt out to the ranks, in a
c     flow that turns like a solid, with p = r**2/2.
      subroutine half_annulus
      include 'nek5000.inc'
      real gll(lx1)
      data gll /-1., -.7650553239294647, -.2852315164806451,
     &          .2852315164806451, .7650553239294647, 1./

      zgm2 = [-.8611363115940526, -.3399810435848563,
     &        .3399810435848563, .8611363115940526]
      nelt = 0
      do ieg = nid + 1, 8, np
        nelt = nelt + 1
        lglel(nelt) = ieg
        do i = 1, lx1
          angle = atan(1.)*(ieg + (gll(i) - 1)/2)/2
          do k = 1, lz1
            xm1(:,i,k,nelt) = (3 + gll)/2*cos(angle)
            ym1(:,i,k,nelt) = (3 + gll)/2*sin(angle)
          end do
          zm1(:,:,i,nelt) = (1 + gll(i))/2
        end do
        vx(:,:,:,nelt) = -ym1(:,:,:,nelt)
        vy(:,:,:,nelt) = xm1(:,:,:,nelt)
        vz(:,:,:,nelt) = 0
        do i = 1, lx2
          pr(i,:,:,nelt) = ((3 + zgm2(i))/2)**2/2
        end do
      end do
      end
