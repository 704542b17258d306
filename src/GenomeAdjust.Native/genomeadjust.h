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
  /* A value is no p-value, or the arguments do not go together. */
  GENOMEADJUST_INVALID = 2,
  GENOMEADJUST_NO_MEMORY = 4,
  /* This is a forked child, and it cannot load the copy of the library that it needs. */
  GENOMEADJUST_FORKED = 5,
  /* The caller has set the flag "stop". */
  GENOMEADJUST_STOPPED = 6
};

/* What the values of an argument are: a text in UTF-8 that ends in a zero, or so many double or int32_t. */
enum { GENOMEADJUST_TEXT = 1, GENOMEADJUST_DOUBLES = 2, GENOMEADJUST_INTEGERS = 3 };

/*
 * An argument, by the name that it has in Python, as in {"alpha", GENOMEADJUST_DOUBLES, 1, &alpha}. The manual's page
 * on the library lists them. Later releases add names, and a name that this one does not know is an error.
 */
typedef struct genomeadjust_argument {
  const char *name;
  int32_t type;
  int64_t count;
  const void *values;
} genomeadjust_argument;

/*
 * Adjusts count p-values, fewer than 2^31, by a method such as "bh" or "hommel". NaN is a missing value: it stays in
 * place and is not counted. adjusted has room for count values, and may be p itself.
 *
 * Returns GENOMEADJUST_OK, or else another code; adjusted then holds no results. Unless message is NULL, it gets the
 * reason as UTF-8, cut to message_size bytes with its closing zero. With GENOMEADJUST_OK it gets a line for each
 * warning, which ends in its name, such as [no-null-share].
 *
 * Several threads may call at once, and so may a forked child. No pointer is kept. The library cannot be unloaded.
 */
int genomeadjust_call(const double *p, int64_t count, const char *method, const genomeadjust_argument *arguments,
                      size_t argument_count, double *adjusted, char *message, size_t message_size);

/* The arguments of release 1.1.0 as a struct, which does not grow. Start from GENOMEADJUST_OPTIONS_INIT. */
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
  double alpha;           /* For tsbh, bky and filter_by; 0.05 by default. */
  double pi0;             /* For qvalue and lfdr: the share of true nulls, */
  double pi0_lambda;      /* or the threshold at which it is estimated. */
  double effective_tests; /* For bonferroni and sidak. */
} genomeadjust_options;

#define GENOMEADJUST_OPTIONS_INIT {sizeof(genomeadjust_options), NULL, NULL, NULL, NULL, 0, 0, NAN, NAN, NAN, NAN}

/* genomeadjust_call with those. options may be NULL. */
int genomeadjust_adjust(const double *p, int64_t count, const char *method, const genomeadjust_options *options,
                        double *adjusted, char *message, size_t message_size);

/* The release, such as "1.2.0". The text is never freed. */
const char *genomeadjust_version(void);

#ifdef __cplusplus
}
#endif

#endif
