/* Rosenzweig and MacArthur's model for AUTO-07p, under the names that its Fortran calls. */

void func_(int *ndim, double *u, int *icp, double *par, int *ijac, double *f, double *dfdu, double *dfdp) {
  double x = u[0], y = u[1], K = par[0], eaten = x / (1 + x), slope = 1 / ((1 + x) * (1 + x));
  f[0] = x * (1 - x / K) - eaten * y;
  f[1] = y * (eaten - 0.5);
  if (*ijac == 0) return;
  dfdu[0] = 1 - 2 * x / K - slope * y;
  dfdu[1] = slope * y;
  dfdu[2] = -eaten;
  dfdu[3] = eaten - 0.5;
  if (*ijac == 1) return;
  dfdp[0] = x * x / (K * K);
  dfdp[1] = 0;
}

/* The starts are in the constants, and nothing else is needed. */
void stpnt_(void) {}
void bcnd_(void) {}
void icnd_(void) {}
void fopt_(void) {}
void pvls_(void) {}
