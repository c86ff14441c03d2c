// The job of ensemble.ts by hand: the same Brownian paths, and the same Runge-Kutta steps along their chords,
// but with the step known beforehand and no control. It prints its seconds and the mean of the prey at the end.
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { UNTIL = 32, PER_UNIT = 16, STEPS = UNTIL * PER_UNIT, PULSE_STEPS = 4 * PER_UNIT, LAYERS = 256, FOR_NOISE = 4 };
static const uint64_t golden = 0x9e3779b97f4a7c15;
static const double tail = 3.6541528853610088, area = 0.00492867323399;
static double width[LAYERS + 1], height[LAYERS + 1];

typedef struct { uint64_t outer, inner; } Stream;

static inline uint64_t mix(uint64_t z) {
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
  z = (z ^ z >> 27) * 0x94d049bb133111eb;
  return z ^ z >> 31;
}

static inline uint64_t bits_of(Stream s, uint64_t n) { return mix(mix(n * golden + s.inner) + s.outer); }

static Stream part(Stream s, uint64_t index) {
  uint64_t key = bits_of(s, index);
  return (Stream){mix(key + golden), mix(key ^ s.inner)};
}

static double next_uniform(uint64_t *bits) {
  *bits = mix(*bits + golden);
  return ((*bits >> 12) + 0.5) * 0x1p-52;
}

static void build_ziggurat(void) {
  width[1] = tail, height[1] = exp(-tail * tail / 2);
  width[0] = area / height[1], height[LAYERS] = 1;
  for (int i = 2; i < LAYERS; i++) {
    height[i] = height[i - 1] + area / width[i - 1];
    width[i] = sqrt(-2 * log(height[i]));
  }
}

static inline double normal(Stream s, double t) {
  uint64_t bits;
  memcpy(&bits, &t, sizeof bits);
  for (bits = bits_of(s, bits);; bits = mix(bits + golden)) {
    int layer = bits % LAYERS;
    double x = ((int64_t)bits >> 11) * 0x1p-52 * width[layer];
    if (fabs(x) < width[layer + 1]) return x;
    while (layer == 0) {
      double beyond = -log(next_uniform(&bits)) / tail;
      if (beyond * beyond < -2 * log(next_uniform(&bits))) return copysign(tail + beyond, x);
    }
    if (x * x < -2 * log(height[layer] + next_uniform(&bits) * (height[layer + 1] - height[layer]))) return x;
  }
}

static void wiener(Stream s, double *w) {
  w[0] = 0, w[PER_UNIT] = normal(s, 1);
  for (int t = 1; t < UNTIL; t *= 2) w[2 * t * PER_UNIT] = w[t * PER_UNIT] + sqrt(t) * normal(s, 2 * t);
  for (int half = STEPS / 4; half > 0; half /= 2) {
    double root = sqrt(2.0 * half / PER_UNIT);
    for (int i = half < PER_UNIT ? half : 3 * half; i < STEPS; i += 2 * half)
      w[i] = (w[i - half] + w[i + half] + root * normal(s, (double)i / PER_UNIT)) / 2;
  }
}

static const double r = 0.5, K = 10, a = 0.3, b = 0.2, e = 0.5, d = 0.3, sigma = 0.1, p = 0.2, q = 0.3;

typedef struct { double x, y; } Pair;

static inline Pair rates(double x, double y, Pair push) {
  double eaten = a * x * y / (1 + b * x);
  return (Pair){r * x * (1 - x / K) - eaten + push.x * x, e * eaten - d * y + push.y * y};
}

static double final_prey(Stream noises) {
  static double w1[STEPS + 1], w2[STEPS + 1];
  const double h = 1.0 / PER_UNIT;
  double x = 3, y = 1;
  wiener(part(noises, 0), w1);
  wiener(part(noises, 1), w2);
  for (int i = 0; i < STEPS; i++) {
    Pair push = {sigma * ((w1[i + 1] - w1[i]) / h - sigma / 2), sigma * ((w2[i + 1] - w2[i]) / h - sigma / 2)};
    Pair k1 = rates(x, y, push);
    Pair k2 = rates(x + h / 2 * k1.x, y + h / 2 * k1.y, push);
    Pair k3 = rates(x + h / 2 * k2.x, y + h / 2 * k2.y, push);
    Pair k4 = rates(x + h * k3.x, y + h * k3.y, push);
    x += h / 6 * (k1.x + 2 * (k2.x + k3.x) + k4.x);
    y += h / 6 * (k1.y + 2 * (k2.y + k3.y) + k4.y);
    if ((i + 1) % PULSE_STEPS == 0) x *= 1 - p, y += q;
  }
  return x;
}

int main(int argc, char **argv) {
  int paths = argc > 1 ? atoi(argv[1]) : 1;
  struct timespec began, ended;
  clock_gettime(CLOCK_MONOTONIC, &began);
  build_ziggurat();
  Stream seed = part((Stream){golden, 0}, 1);
  double sum = 0;
  for (int path = 0; path < paths; path++) sum += final_prey(part(part(seed, path), FOR_NOISE));
  clock_gettime(CLOCK_MONOTONIC, &ended);
  printf("%.6f %.17g\n", ended.tv_sec - began.tv_sec + 1e-9 * (ended.tv_nsec - began.tv_nsec), sum / paths);
}
