/*
 * What the stand-ins for vendors' libraries share: the signal, the cable, named facts and complaints.
 *
 * A test pushes frames, and the device has them at once. With the fact "clock" the device instead goes round the
 * pushed frames at its own rate. Outside a test, STANDIN_FILE names raw float32 frames to push, and STANDIN_<fact>
 * sets a fact.
 */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define MAX_FACTS 512

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static struct { char name[48]; double value; } facts[MAX_FACTS];
static int fact_count, width, unplugged, held, streaming;
static char complaint[200];
static float *frames;
static long pushed, origin;
static double started_s, clock_hz;

static void unlock(int *unused) { (void)unused; pthread_cond_broadcast(&changed); pthread_mutex_unlock(&lock); }
#define LOCKED __attribute__((cleanup(unlock))) int locked = pthread_mutex_lock(&lock)

/* A call that the real library would not take, or not in this order. */
#define REQUIRE(condition, result) do { if (!(condition)) { complain(__func__, #condition); return result; } } while (0)

static void complain(const char *function, const char *condition) {
    if (!complaint[0]) {
        snprintf(complaint, sizeof complaint, "%s needs %s", function, condition);
        fprintf(stderr, "stand-in: %s\n", complaint);
    }
}

static double now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec + now.tv_nsec / 1e9;
}

static void await_change(double seconds) {
    struct timespec end;
    clock_gettime(CLOCK_REALTIME, &end);
    long nanoseconds = end.tv_nsec + (long)(seconds * 1e9);
    end.tv_sec += nanoseconds / 1000000000;
    end.tv_nsec = nanoseconds % 1000000000;
    pthread_cond_timedwait(&changed, &lock, &end);
}

static double fact(const char *name, double otherwise) {
    for (int i = 0; i < fact_count; i++) {
        if (!strcmp(facts[i].name, name)) return facts[i].value;
    }
    char variable[64];
    snprintf(variable, sizeof variable, "STANDIN_%s", name);
    return getenv(variable) ? atof(getenv(variable)) : otherwise;
}

static void note(const char *name, double value) {
    int i = 0;
    while (i < fact_count && strcmp(facts[i].name, name)) i++;
    if (i == MAX_FACTS) abort();
    fact_count += i == fact_count;
    snprintf(facts[i].name, sizeof facts[i].name, "%s", name);
    facts[i].value = value;
}

/* Such as "rate2". Good until the next call. */
static const char *numbered(const char *name, int number) {
    static char text[48];
    snprintf(text, sizeof text, "%s%d", name, number);
    return text;
}

static void begin_signal(double rate_hz) {
    origin = pushed;
    started_s = now_s();
    clock_hz = fact("clock", 0) ? rate_hz : 0;
}

static long frames_due(void) { return clock_hz ? (long)((now_s() - started_s) * clock_hz) : pushed - origin; }

/* The last column is the trigger. */
static float value_at(long frame, int column) { return frames[(clock_hz ? frame % pushed : origin + frame) * width + column]; }

void standin_push(const float *values, int count, int columns) {
    LOCKED;
    width = columns;
    frames = realloc(frames, (pushed + count) * width * sizeof *frames);
    memcpy(frames + pushed * width, values, (size_t)count * width * sizeof *frames);
    pushed += count;
}

void standin_reset(void) {
    LOCKED;
    free(frames);
    frames = NULL;
    pushed = origin = fact_count = unplugged = streaming = complaint[0] = 0;
}

void standin_plug(int in) { LOCKED; unplugged = !in; }
void standin_note(const char *name, double value) { LOCKED; note(name, value); }
double standin_fact(const char *name) { LOCKED; return fact(name, -999); }
int standin_held(void) { LOCKED; return held; }
int standin_streaming(void) { LOCKED; return streaming && !unplugged; }
const char *standin_complaint(void) { return complaint; }

__attribute__((constructor)) static void push_file(void) {
    FILE *file = getenv("STANDIN_FILE") ? fopen(getenv("STANDIN_FILE"), "rb") : NULL;
    static float chunk[1 << 20];
    int columns = fact("columns", 65);
    for (size_t count; file && (count = fread(chunk, columns * sizeof *chunk, (1 << 20) / columns, file));) {
        standin_push(chunk, count, columns);
    }
    if (file) fclose(file);
}
