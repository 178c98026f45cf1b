/* Constants, initial data and error norm of the race problems (see docs/performance.md). */
#ifndef PROBLEMS_H
#define PROBLEMS_H
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BZ1, BZ2, BRUSS, HIRES, PROBLEM_COUNT };

typedef struct {
  const char *name;
  int species, nx, ny;
  double dx, end, diffusion[3];
} Problem;

static const Problem PROBLEMS[PROBLEM_COUNT] = {
    {"bz-1d", 3, 1001, 1, 0.001, 5.0, {2.5e-3, 2.5e-3, 1.5e-3}},
    {"bz-2d", 3, 128, 128, 0.0025, 0.4, {2.5e-3, 2.5e-3, 1.5e-3}},
    {"brusselator-2d", 2, 128, 128, 1.0 / 128, 11.5, {0.1, 0.1}},
    {"kinetics-batch", 8, 4096, 1, 1.0 / 4096, 321.8122, {0}},
};

static const double EPS = 1e-2, MU = 1e-5, F = 1.6, Q = 2e-3;

static void die(const char *what, const char *detail) {
  fprintf(stderr, "%s: %s\n", what, detail);
  exit(1);
}

static int find_problem(const char *name) {
  for (int id = 0; id < PROBLEM_COUNT; id++)
    if (!strcmp(name, PROBLEMS[id].name)) return id;
  die("unknown problem", name);
  return -1;
}

/* Species-major, x fastest. */
static void initial_data(int id, double *u) {
  const Problem *p = &PROBLEMS[id];
  int m = p->nx * p->ny;
  memset(u, 0, sizeof *u * m * p->species);
  for (int k = 0; k < m; k++) {
    double x = k % p->nx * p->dx, y = k / p->nx * p->dx;
    if (id == BRUSS) {
      u[k] = 22 * y * pow(1 - y, 1.5);
      u[m + k] = 27 * x * pow(1 - x, 1.5);
    } else if (id == HIRES) {
      u[k] = 1 + 0.5 * sin(2 * M_PI * x);
      u[7 * m + k] = 0.0057 * (1 + 0.25 * sin(6 * M_PI * x));
    } else {
      double r2 = id == BZ1 ? pow(x / 0.05, 2) : pow((x - 0.06) / 0.06, 2) + pow((y - 0.09) / 0.04, 2);
      double b = Q + 0.8 * exp(-r2), c = 0.05;
      u[k] = F * c / (Q + b);
      u[m + k] = b;
      u[2 * m + k] = c;
    }
  }
}

/* Largest over species of RMS(error) / max |reference|; infinite if u is not finite. */
static inline double race_error(int species, int m, const double *u, const double *reference) {
  double worst = 0;
  for (int s = 0; s < species; s++) {
    double sum = 0, top = 0;
    for (int k = s * m; k < (s + 1) * m; k++) {
      sum += (u[k] - reference[k]) * (u[k] - reference[k]);
      top = fmax(top, fabs(reference[k]));
    }
    if (!isfinite(sum)) return INFINITY;
    worst = fmax(worst, sqrt(sum / m) / top);
  }
  return worst;
}
#endif
