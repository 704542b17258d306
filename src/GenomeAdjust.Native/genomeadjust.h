/* GenomeAdjust's C interface: p-values in, adjusted p-values out. Link with -lgenomeadjust. */
#ifndef GENOMEADJUST_H
#define GENOMEADJUST_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum {
  GENOMEADJUST_OK = 0,
  /* A fault in the library itself. */
  GENOMEADJUST_BUG = 1,
  /* A value is no p-value, or the settings do not go together. */
  GENOMEADJUST_INVALID = 2,
  GENOMEADJUST_NO_MEMORY = 4,
  /* The library was called before a fork(), and its threads did not come along into this process. */
  GENOMEADJUST_FORKED = 5
};

/* Start from GENOMEADJUST_OPTIONS_INIT. Later releases only add fields at the end. */
typedef struct genomeadjust_options {
  size_t size;

  /* "p", "neglog10", "log10", "ln" or "phred", for the values passed in and the results alike. NULL is "p". */
  const char *scale;

  /* Each of these is NULL, or has an element for every p-value. */
  const int32_t *groups;   /* The family of each, numbered from 0 and below the count. */
  const double *weights;   /* At least 0; for bonferroni, holm, bh and by. */
  const double *filter_by; /* The covariate of independent filtering, for bh. */

  /* 0 stands for the default. */
  int64_t tests;   /* The size of each family, where larger p-values were filtered out. */
  int64_t threads; /* The most to use. */

  /* NaN stands for the default. */
  double alpha;           /* For tsbh, bky, filter_by and learnt weights; 0.05 by default. */
  double pi0;             /* For qvalue and lfdr: the share of true nulls, */
  double pi0_lambda;      /* or the threshold at which it is estimated. */
  double effective_tests; /* For bonferroni and sidak. */

  /* For permutation-fdr: the p-values of all permuted runs together, how many they are, and how many runs. */
  int64_t permuted_count;
  int64_t permuted_runs;
  const double *permuted;

  /* For weights that are learnt, with bh or bonferroni. Each is NULL, or has an element for every p-value. */
  const double *weight_by;   /* A numeric covariate, */
  const int32_t *categories; /* or the number of each test's kind. */
  const int32_t *folds;      /* A number that linked tests share. */
} genomeadjust_options;

#define GENOMEADJUST_OPTIONS_INIT \
  {sizeof(genomeadjust_options), NULL, NULL, NULL, NULL, 0, 0, NAN, NAN, NAN, NAN, 0, 0, NULL, NULL, NULL, NULL}

/*
 * Adjusts count p-values, fewer than 2^31, by a method such as "bh" or "hommel". NaN is a missing value: it stays in
 * place and is not counted. options may be NULL. adjusted has room for count values, and may be p itself.
 *
 * Returns GENOMEADJUST_OK, or else another code; adjusted then holds no results. Unless message is NULL, it gets the
 * reason as UTF-8, cut to message_size bytes with its closing zero. With GENOMEADJUST_OK it gets a line for each
 * warning, which ends in its name, such as [no-null-share].
 *
 * Several threads may call at once. No pointer is kept. The library cannot be unloaded.
 */
int genomeadjust_adjust(const double *p, int64_t count, const char *method, const genomeadjust_options *options,
                        double *adjusted, char *message, size_t message_size);

/* The release, such as "1.2.0". The text is never freed. */
const char *genomeadjust_version(void);

#ifdef __cplusplus
}
#endif

#endif
