/* Single columns of the yardstick's job, as a reference for programs too slow to do it all.
 * For the values of q given as arguments, prints the CPU seconds and then each last y. */
#define main whole_job
#include "yardstick.c"
#undef main

#include <stdlib.h>

int main(int count, char **values) {
    double last[count];
    clock_t began = clock();
    for (int i = 1; i < count; i++) {
        double q = atof(values[i]), x = 0.05, y = 0.1, step = 0.1;
        for (int n = 0; n < 500; n++) y = (1 + q) * flow(x, y, &step), x = (1 - p) * h;
        last[i] = y;
    }
    printf("%.6f", (double)(clock() - began) / CLOCKS_PER_SEC);
    for (int i = 1; i < count; i++) printf(" %.17g", last[i]);
    printf("\n");
}
