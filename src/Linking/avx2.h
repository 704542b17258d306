/* Chooses between the two compilations of the managed code. See compile-for-avx2. */

/* The features are the runtime's own bits, which it would check at its start. */
extern const int avx2_required_features;
int minipal_getcpufeatures(void);

/* The entry for this processor. The includer declares avx2_entry, with the type of the usual one. */
#if WITH_AVX2
#define FASTEST(usual) \
  ((minipal_getcpufeatures() & avx2_required_features) == avx2_required_features ? avx2_entry : usual)
#else
#define FASTEST(usual) usual
#endif
