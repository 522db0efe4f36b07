/* The loop of stored rays in plain scalar C, with libm's exp, on the same cube and the same fan.
 *   cc -O3 -march=native -o march plain_march.c -lm && ./march CELLS POLAR AZIMUTHAL RUNS
 * It prints the processor seconds of each evaluation, the segments, and the mean incident radiation of the cells. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct {
  int cell;
  float length;
} Segment;

static const double SIGMA = 5.670374419e-8, WALL_TEMPERATURE = 500;

/* A Gauss-Legendre node and weight on [0, 1], by Newton's method. */
static void gauss(int count, int index, double *node, double *weight) {
  double x = cos(M_PI * (index + 0.75) / (count + 0.5)), slope = 1;
  for (int step = 0; step < 8; step++) {
    double previous = 1, value = x;
    for (int n = 2; n <= count; n++) {
      double next = ((2 * n - 1) * x * value - (n - 1) * previous) / n;
      previous = value;
      value = next;
    }
    slope = count * (x * value - previous) / (x * x - 1);
    x -= value / slope;
  }
  *node = (1 - x) / 2;
  *weight = 1 / ((1 - x * x) * slope * slope);
}

/* Writes the segments from a cell's centre to the wall, and returns their end. */
static Segment *walk(int across, int cell, const double *heading, Segment *next) {
  int place[3] = {cell % across, cell / across % across, cell / across / across};
  double reach[3], travelled = 0;
  for (int axis = 0; axis < 3; axis++) reach[axis] = 0.5 / across / fabs(heading[axis]);
  for (;;) {
    int axis = reach[0] < reach[1] ? 0 : 1;
    if (reach[2] < reach[axis]) axis = 2;
    if (reach[axis] > travelled)
      *next++ = (Segment){place[0] + across * (place[1] + across * place[2]), (float)(reach[axis] - travelled)};
    travelled = reach[axis];
    reach[axis] += 1.0 / across / fabs(heading[axis]);
    place[axis] += heading[axis] > 0 ? 1 : -1;
    if (place[axis] < 0 || place[axis] == across) return next;
  }
}

int main(int count, char **arguments) {
  if (count != 5) return 2;
  int across = atoi(arguments[1]), polar = atoi(arguments[2]), azimuthal = atoi(arguments[3]), runs = atoi(arguments[4]);
  int cells = across * across * across, fan = polar * azimuthal;
  double *weights = malloc(fan * sizeof *weights), (*headings)[3] = malloc(fan * sizeof *headings);
  for (int i = 0; i < fan; i++) {
    double cosine, weight, angle = 2 * M_PI * (i % azimuthal + 0.5) / azimuthal;
    gauss(polar / 2, i / azimuthal % (polar / 2), &cosine, &weight);
    headings[i][0] = sqrt(1 - cosine * cosine) * cos(angle);
    headings[i][1] = sqrt(1 - cosine * cosine) * sin(angle);
    headings[i][2] = i < fan / 2 ? cosine : -cosine;
    weights[i] = weight / 2 / azimuthal;
  }

  size_t rays = (size_t)cells * fan;
  Segment *segments = malloc(rays * 3 * across * sizeof *segments), **ends = malloc((rays + 1) * sizeof *ends);
  ends[0] = segments;
  for (size_t ray = 0; ray < rays; ray++) ends[ray + 1] = walk(across, ray / fan, headings[ray % fan], ends[ray]);

  double *absorption = malloc(cells * sizeof *absorption), *source = malloc(cells * sizeof *source), mean = 0;
  for (int cell = 0; cell < cells; cell++) {
    absorption[cell] = 1 + 0.5 * cos(cell);
    source[cell] = SIGMA * pow(1000 + 300 * sin(3.0 * cell / cells), 4);
  }
  printf("{\"seconds\":[");
  for (int run = 0; run < runs; run++) {
    clock_t start = clock();
    mean = 0;
    for (size_t ray = 0; ray < rays; ray++) {
      double brought = 0, passed = 1;
      for (const Segment *segment = ends[ray]; segment < ends[ray + 1]; segment++) {
        double transmitted = exp(-absorption[segment->cell] * segment->length);
        brought += passed * (1 - transmitted) * source[segment->cell];
        passed *= transmitted;
      }
      mean += 4 * weights[ray % fan] * (brought + passed * SIGMA * pow(WALL_TEMPERATURE, 4)) / cells;
    }
    printf("%s%g", run ? "," : "", (double)(clock() - start) / CLOCKS_PER_SEC);
  }
  printf("],\"segments\":%td,\"mean\":%.12g}\n", ends[rays] - segments, mean);
  return 0;
}
