/* Mackey and Glass's equation, as a compiled right side for deSolve's dede. */
#include <R_ext/Rdynload.h>
#include <stddef.h>

static double tau;
static void (*lagvalue)(double, int *, int, double *);

void initmod(void (*parameters)(int *, double *)) {
  int count = 1;
  parameters(&count, &tau);
  lagvalue = (void (*)(double, int *, int, double *))R_GetCCallable("deSolve", "lagvalue");
}

void derivs(int *count, double *t, double *x, double *rate, double *out, int *counts) {
  int first = 0;
  double before = 0.9;
  if (*t > tau) lagvalue(*t - tau, &first, 1, &before);
  double square = before * before, fourth = square * square;
  rate[0] = 0.2 * before / (1 + fourth * fourth * square) - 0.1 * x[0];
}
