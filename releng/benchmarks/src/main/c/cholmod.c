/* Reads a Matrix Market file, and prints the least time in ms that CHOLMOD takes to factorize the
 * matrix and solve with it, with AMD ordering and the analysis done beforehand. */
#include <cholmod.h>
#include <stdio.h>
#include <time.h>

enum { RUNS = 20 };

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

int main(void) {
  cholmod_common common;
  cholmod_start(&common);
  common.supernodal = CHOLMOD_SIMPLICIAL;
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_AMD;

  cholmod_sparse *gain = cholmod_read_sparse(stdin, &common);
  if (gain == NULL) {
    return 1;
  }
  cholmod_factor *factor = cholmod_analyze(gain, &common);
  cholmod_dense *ones = cholmod_ones(gain->nrow, 1, CHOLMOD_REAL, &common);
  double least = 1e300;
  for (int run = 0; run < RUNS; run++) {
    double start = milliseconds();
    cholmod_factorize(gain, factor, &common);
    cholmod_dense *solution = cholmod_solve(CHOLMOD_A, factor, ones, &common);
    double taken = milliseconds() - start;
    least = taken < least ? taken : least;
    cholmod_free_dense(&solution, &common);
  }
  printf("%.3f\n", least);
  return common.status == CHOLMOD_OK ? 0 : 1;
}
