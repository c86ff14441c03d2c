// The sweep of stiff.saltus by CVODE: BDF with an exact dense Jacobian, root finding, and a restart after each dose.
// usage: stiff RTOL RETURNS DOSE...
// Prints its CPU time, and then t, x and y at the last return of each dose.
#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <sunlinsol/sunlinsol_dense.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <time.h>

static const double s = 77.27, q = 8.375e-6, w = 0.161, level = 100;

static int rates(double t, N_Vector state, N_Vector out, void *data) {
  const double *u = NV_DATA_S(state), x = u[0], y = u[1], z = u[2];
  double *rate = NV_DATA_S(out);
  rate[0] = s * (y + x * (1 - q * x - y));
  rate[1] = (z - (1 + x) * y) / s;
  rate[2] = w * (x - z);
  return 0;
}

// CVODE has cleared the matrix.
static int jacobian(double t, N_Vector state, N_Vector rate, SUNMatrix j, void *data, N_Vector a, N_Vector b, N_Vector c) {
  const double x = NV_Ith_S(state, 0), y = NV_Ith_S(state, 1);
  SM_ELEMENT_D(j, 0, 0) = s * (1 - 2 * q * x - y);
  SM_ELEMENT_D(j, 0, 1) = s * (1 - x);
  SM_ELEMENT_D(j, 1, 0) = -y / s;
  SM_ELEMENT_D(j, 1, 1) = -(1 + x) / s;
  SM_ELEMENT_D(j, 1, 2) = 1 / s;
  SM_ELEMENT_D(j, 2, 0) = w;
  SM_ELEMENT_D(j, 2, 2) = -w;
  return 0;
}

static int guard(double t, N_Vector state, double *value, void *data) {
  value[0] = NV_Ith_S(state, 2) - level;
  return 0;
}

static void require(int holds, const char *what) {
  if (holds) return;
  fprintf(stderr, "CVODE failed to %s\n", what);
  exit(1);
}

int main(int count, char **words) {
  const double rtol = atof(words[1]);
  const int returns = atoi(words[2]), columns = count - 3;
  double(*last)[3] = malloc(columns * sizeof *last);
  const clock_t began = clock();

  SUNContext context;
  require(SUNContext_Create(0, &context) == 0, "start");
  N_Vector state = N_VNew_Serial(3, context);
  double *u = NV_DATA_S(state);
  N_VConst(1, state);
  SUNMatrix matrix = SUNDenseMatrix(3, 3, context);
  void *solver = CVodeCreate(CV_BDF, context);
  int falling = -1;
  // All three variables stay positive, so the error is relative, as it is in Saltus.
  require(!CVodeInit(solver, rates, 0, state) && !CVodeSStolerances(solver, rtol, 1e-3 * rtol) &&
              !CVodeSetLinearSolver(solver, SUNLinSol_Dense(state, matrix, context), matrix) &&
              !CVodeSetJacFn(solver, jacobian) && !CVodeRootInit(solver, 1, guard) &&
              !CVodeSetRootDirection(solver, &falling) && !CVodeSetMaxNumSteps(solver, -1),
          "take its settings");

  for (int column = 0; column < columns; column++) {
    const double dose = atof(words[3 + column]);
    double t = 0, flight;
    u[0] = 1, u[1] = 2, u[2] = 3;
    for (int k = 0; k < returns; k++) {
      // The equations do not depend on time, and small times leave room for the shortest steps.
      require(!CVodeReInit(solver, 0, state) && CVode(solver, 1e4, state, &flight, CV_NORMAL) == CV_ROOT_RETURN, "return");
      t += flight;
      last[column][0] = t, last[column][1] = u[0], last[column][2] = u[1];
      u[1] += dose, u[2] = level;
    }
  }

  printf("%.6f\n", (double)(clock() - began) / CLOCKS_PER_SEC);
  for (int column = 0; column < columns; column++)
    printf("%.17g %.17g %.17g\n", last[column][0], last[column][1], last[column][2]);
  return 0;
}
