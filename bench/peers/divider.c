// The divider's limit: divisions that do not wait for each other, in the widest vectors, and nothing else.
// A collision needs one, so no kernel can be faster. Prints nanoseconds per quotient.
#include <stdio.h>
#include <time.h>

#ifdef __AVX512F__
enum { LANES = 8 };
#else
enum { LANES = 4 };
#endif
enum { VECTORS = 256, ROUNDS = 2000000 };

typedef double doubles __attribute__((vector_size(8 * LANES)));

int main(void) {
  static doubles values[VECTORS];
  for (int i = 0; i < VECTORS; i++) values[i] += 1 + 1.0 / (i + 3);
  clock_t start = clock();
  for (long round = 0; round < ROUNDS; round++) {
    for (int i = 0; i < VECTORS; i++) values[i] = 1.7 / values[i];
    __asm__ volatile("" : : "r"(values) : "memory");
  }
  printf("%.4f\n", 1e9 * (clock() - start) / CLOCKS_PER_SEC / ((double)ROUNDS * VECTORS * LANES));
}
