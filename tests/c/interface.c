/* Uses the C interface as a caller would. It is compiled as C and as C++. */
#include <assert.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "genomeadjust.h"

static char message[200];

static int adjust(const double *p, int64_t count, const char *method, const genomeadjust_options *options, double *to) {
  return genomeadjust_adjust(p, count, method, options, to, message, sizeof message);
}

static void it_adjusts_in_place_and_keeps_missing_values(void) {
  double p[] = {0.25, NAN, 0.125, 0.75};
  assert(adjust(p, 4, "holm", NULL, p) == GENOMEADJUST_OK);
  assert(p[0] == 0.5 && isnan(p[1]) && p[2] == 0.375 && p[3] == 0.75);
  assert(adjust(NULL, 0, "bh", NULL, NULL) == GENOMEADJUST_OK);
}

static void it_takes_options(void) {
  const double p[] = {0.125, 0.25, 0.0625}, weights[] = {3, 1, 7}, logarithms[] = {400};
  const int32_t groups[] = {0, 0, 1};
  double to[3];
  genomeadjust_options weighted = GENOMEADJUST_OPTIONS_INIT, tiny = GENOMEADJUST_OPTIONS_INIT;
  weighted.groups = groups;
  weighted.weights = weights;
  assert(adjust(p, 3, "bonferroni", &weighted, to) == GENOMEADJUST_OK);
  assert(fabs(to[0] * 6 - 1) < 1e-14 && to[1] == 1 && to[2] == 0.0625);
  tiny.scale = "neglog10";
  tiny.tests = 1000;
  assert(adjust(logarithms, 1, "bonferroni", &tiny, to) == GENOMEADJUST_OK && fabs(to[0] / 397 - 1) < 1e-14);
}

static void it_takes_permuted_runs(void) {
  double p[] = {0.001, 0.002, 0.01, 0.04};
  const double permuted[] = {0.005, 0.03, 0.02, 0.05};
  genomeadjust_options options = GENOMEADJUST_OPTIONS_INIT;
  options.permuted = permuted;
  options.permuted_count = 4;
  options.permuted_runs = 2;
  assert(adjust(p, 4, "permutation-fdr", &options, p) == GENOMEADJUST_OK);
  assert(p[0] == 0.25 && p[1] == 0.25 && fabs(p[2] * 3 - 1) < 1e-14 && p[3] == 0.5);
}

/* What follows such a caller's options in memory is none of them. */
static void it_takes_the_options_of_release_1_1(void) {
  double p[] = {0.125};
  genomeadjust_options options = GENOMEADJUST_OPTIONS_INIT;
  options.size = offsetof(genomeadjust_options, permuted_count);
  memset(&options.permuted_count, 0xff, sizeof options - options.size);
  options.tests = 4;
  assert(options.size == 88 && adjust(p, 1, "bonferroni", &options, p) == GENOMEADJUST_OK && p[0] == 0.5);
}

static void errors_are_codes_with_a_message(void) {
  const double p[] = {0.5, 1.5};
  const int32_t groups[] = {-1};
  double to[2];
  genomeadjust_options options = GENOMEADJUST_OPTIONS_INIT;
  assert(adjust(p, 2, "bh", NULL, to) == GENOMEADJUST_INVALID && strstr(message, "1.5"));
  assert(adjust(p, 1, "best", NULL, to) == GENOMEADJUST_INVALID && strstr(message, "best"));
  assert(adjust(NULL, 1, "bh", NULL, to) == GENOMEADJUST_INVALID && strstr(message, "NULL"));
  assert(adjust(p, -1, "bh", NULL, to) == GENOMEADJUST_INVALID && strstr(message, "count"));
  options.groups = groups;
  assert(adjust(p, 1, "bh", &options, to) == GENOMEADJUST_INVALID && strstr(message, "group -1"));
  options.size = 0;
  assert(adjust(p, 1, "bh", &options, to) == GENOMEADJUST_INVALID && strstr(message, "OPTIONS_INIT"));

  char little[] = "........";
  assert(genomeadjust_adjust(p, 2, "bh", NULL, to, little, 4) == GENOMEADJUST_INVALID);
  assert(strlen(little) == 3 && strcmp(little + 4, "....") == 0);
  assert(genomeadjust_adjust(p, 2, "bh", NULL, to, NULL, 0) == GENOMEADJUST_INVALID);
}

/* BH of i / 2n is 1/2 for each of i = 1 ... n. */
static void *adjust_many(void *unused) {
  const int count = 1 << 20;
  double *p = (double *)malloc(count * sizeof *p);
  for (int i = 0; i < count; i++) p[i] = (count - i) / (2.0 * count);
  assert(genomeadjust_adjust(p, count, "bh", NULL, p, NULL, 0) == GENOMEADJUST_OK);
  for (int i = 0; i < count; i++) assert(fabs(p[i] / 0.5 - 1) < 1e-14);
  free(p);
  return unused;
}

static void threads_call_at_once(void) {
  pthread_t threads[4];
  for (int i = 0; i < 4; i++) assert(pthread_create(&threads[i], NULL, adjust_many, NULL) == 0);
  for (int i = 0; i < 4; i++) assert(pthread_join(threads[i], NULL) == 0);
}

static void a_forked_child_is_told_so(void) {
  double p[] = {0.5};
  int status;
  if (fork() == 0) _exit(adjust(p, 1, "bh", NULL, p));
  assert(wait(&status) > 0 && WEXITSTATUS(status) == GENOMEADJUST_FORKED);
}

int main(void) {
  signal(SIGPIPE, SIG_DFL);
  it_adjusts_in_place_and_keeps_missing_values();
  it_takes_options();
  it_takes_permuted_runs();
  it_takes_the_options_of_release_1_1();
  errors_are_codes_with_a_message();
  threads_call_at_once();
  a_forked_child_is_told_so();
  assert(signal(SIGPIPE, SIG_DFL) == SIG_DFL);
  puts(genomeadjust_version());
}
