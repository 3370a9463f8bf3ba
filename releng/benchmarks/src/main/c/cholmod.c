/* cholmod MATRIX.mtx: for each line of input, prints the time in ms that CHOLMOD takes to factorize
 * the matrix and solve with it, with AMD ordering and the analysis done beforehand. */
#include <cholmod.h>
#include <stdio.h>
#include <time.h>

static double milliseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

int main(int count, char **arguments) {
  cholmod_common common;
  cholmod_start(&common);
  common.supernodal = CHOLMOD_SIMPLICIAL;
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_AMD;

  FILE *file = count == 2 ? fopen(arguments[1], "r") : NULL;
  cholmod_sparse *gain = file == NULL ? NULL : cholmod_read_sparse(file, &common);
  if (gain == NULL) {
    return 1;
  }
  cholmod_factor *factor = cholmod_analyze(gain, &common);
  cholmod_dense *ones = cholmod_ones(gain->nrow, 1, CHOLMOD_REAL, &common);
  while (getchar() != EOF && common.status == CHOLMOD_OK) {
    double start = milliseconds();
    cholmod_factorize(gain, factor, &common);
    cholmod_dense *solution = cholmod_solve(CHOLMOD_A, factor, ones, &common);
    printf("%.3f\n", milliseconds() - start);
    fflush(stdout);
    cholmod_free_dense(&solution, &common);
  }
  return common.status == CHOLMOD_OK ? 0 : 1;
}
