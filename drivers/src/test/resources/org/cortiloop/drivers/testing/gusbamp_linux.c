/* Stands in for g.tec's Linux gAPI. Its reads end inside scans, and its counter is about to wrap. */
#include "standin.h"
#include <stddef.h>

#define UNITS 4
#define MOST_BYTES 1001

typedef unsigned int gt_bool;
typedef unsigned long gt_size;
typedef struct {
    uint16_t sample_rate;
    int number_of_scans;
    gt_bool enable_trigger_line, slave_mode, enable_sc, common_ground[4], common_reference[4];
    int mode;
    gt_bool scan_dio;
    float version;
    int bandpass[16], notch[16], bipolar[16];
    uint8_t analog_in_channel[16];
    gt_size num_analog_in;
    void *ao_config;
} Config;
typedef struct { float f_upper, f_lower, sample_rate, order, type; gt_size id; } Spec;
typedef struct { int open, running; Config config; void (*ready)(void *); void *user; long sent; pthread_t thread; } Unit;

_Static_assert(sizeof(Config) == 288 && offsetof(Config, bandpass) == 64 && offsetof(Config, num_analog_in) == 272, "config");
_Static_assert(sizeof(Spec) == 32 && offsetof(Spec, id) == 24, "filter");

static Unit units[UNITS];
static int updated, master_running;
static const Spec BAND_PASSES[] = {{0, 0.1, 1200, 8, 1, 114}, {100, 0, 1200, 8, 1, 120}, {100, 0.5, 1200, 8, 1, 132}};
static const Spec NOTCHES[] = {{52, 48, 1200, 4, 1, 8}, {62, 58, 1200, 4, 1, 9}};

static Unit *named(const char *name) {
    int index = strncmp(name, "UB-2010.01.0", 12) ? -1 : name[12] - '1';
    return index >= 0 && index < fact("units", 1) ? &units[index] : NULL;
}

static int scan_length(Unit *unit) { return unit->config.num_analog_in + unit->config.scan_dio; }

static long bytes_due(Unit *unit) {
    if (unplugged) return -1;
    /* On the clock, in blocks of 32 scans. */
    return master_running ? (clock_hz ? frames_due() / 32 * 32 : frames_due()) * scan_length(unit) * 4 - unit->sent : 0;
}

static void *work(void *argument) {
    Unit *unit = argument;
    pthread_mutex_lock(&lock);
    while (unit->running) {
        if (bytes_due(unit)) {
            pthread_mutex_unlock(&lock);
            unit->ready(unit->user);
            pthread_mutex_lock(&lock);
        }
        await_change(0.001);
    }
    pthread_mutex_unlock(&lock);
    return NULL;
}

gt_bool GT_UpdateDevices(void) { return updated = 1; }
gt_size GT_GetDeviceListSize(void) { LOCKED; REQUIRE(updated, 0); return unplugged ? 0 : fact("units", 1); }

char **GT_GetDeviceList(void) {
    static char *names[] = {"UB-2010.01.01", "UB-2010.01.02", "UB-2010.01.03", "UB-2010.01.04"};
    LOCKED;
    held++;
    return names;
}

gt_bool GT_FreeDeviceList(char **list, gt_size count) { LOCKED; REQUIRE(list && count == fact("units", 1), 0); held--; return 1; }

gt_bool GT_OpenDevice(const char *name) {
    LOCKED;
    Unit *unit = named(name);
    REQUIRE(updated, 0);
    if (unplugged || !unit || unit->open) return 0;
    *unit = (Unit){.open = 1};
    held++;
    return 1;
}

#define OPEN_UNIT LOCKED; Unit *unit = named(name); REQUIRE(unit && unit->open, 0)
#define NOTE(name, value) note(numbered(name, unit - units), value)

gt_bool GT_CloseDevice(const char *name) { OPEN_UNIT; REQUIRE(!unit->running, 0); unit->open = 0; held--; return 1; }

static int bits(gt_bool *group) { return group[0] | group[1] << 1 | group[2] << 2 | group[3] << 3; }

gt_bool GT_SetConfiguration(const char *name, Config *config) {
    OPEN_UNIT;
    REQUIRE(!unit->running && config->number_of_scans == -1 && config->scan_dio == config->enable_trigger_line && !config->ao_config, 0);
    for (gt_size i = 0; i < config->num_analog_in; i++) REQUIRE(config->analog_in_channel[i] == i + 1 && config->bipolar[i] == -2, 0);
    unit->config = *config;
    NOTE("rate", config->sample_rate);
    NOTE("slave", config->slave_mode);
    NOTE("sc", config->enable_sc);
    NOTE("ground", bits(config->common_ground));
    NOTE("reference", bits(config->common_reference));
    NOTE("bandPass", config->bandpass[0]);
    NOTE("notch", config->notch[0]);
    return 1;
}

gt_size GT_GetBandpassFilterListSize(const char *name, gt_size rate) { OPEN_UNIT; return rate == 1200 ? 3 : 0; }
gt_size GT_GetNotchFilterListSize(const char *name, gt_size rate) { OPEN_UNIT; return rate == 1200 ? 2 : 0; }

gt_bool GT_GetBandpassFilterList(const char *name, gt_size rate, Spec *table, gt_size size) {
    OPEN_UNIT;
    REQUIRE(rate == 1200 && size == sizeof BAND_PASSES, 0);
    return memcpy(table, BAND_PASSES, size) != NULL;
}

gt_bool GT_GetNotchFilterList(const char *name, gt_size rate, Spec *table, gt_size size) {
    OPEN_UNIT;
    REQUIRE(rate == 1200 && size == sizeof NOTCHES, 0);
    return memcpy(table, NOTCHES, size) != NULL;
}

gt_bool GT_SetDataReadyCallBack(const char *name, void (*ready)(void *), void *user) {
    OPEN_UNIT;
    unit->ready = ready;
    unit->user = user;
    return 1;
}

gt_bool GT_StartAcquisition(const char *name) {
    OPEN_UNIT;
    REQUIRE(unit->config.num_analog_in && unit->ready && !master_running, 0);
    unit->running = 1;
    if (!unit->config.slave_mode) {
        master_running = streaming = 1;
        begin_signal(unit->config.sample_rate);
    }
    return !pthread_create(&unit->thread, NULL, work, unit);
}

gt_bool GT_StopAcquisition(const char *name) {
    pthread_t thread;
    {
        OPEN_UNIT;
        REQUIRE(unit->running && (master_running || !streaming), 0);
        unit->running = streaming = 0;
        master_running &= unit->config.slave_mode;
        thread = unit->thread;
    }
    return !pthread_join(thread, NULL);
}

int GT_GetSamplesAvailable(const char *name) { OPEN_UNIT; return bytes_due(unit); }

int GT_GetData(const char *name, unsigned char *buffer, gt_size size) {
    OPEN_UNIT;
    REQUIRE(pthread_equal(pthread_self(), unit->thread), 0);
    long count = bytes_due(unit) < (long)size ? bytes_due(unit) : (long)size;
    long skipped = fact(numbered("skipped", unit - units), 0);
    int signals = unit->config.num_analog_in - (unit->config.mode == 3);
    count = count > MOST_BYTES ? MOST_BYTES : count;
    for (long i = 0; i < count; i++, unit->sent++) {
        long frame = unit->sent / 4 / scan_length(unit);
        int c = unit->sent / 4 % scan_length(unit);
        float value = c < signals ? value_at(frame, (unit - units) * signals + c)
                : c < (int)unit->config.num_analog_in ? (999900 + frame + skipped) % 1000000 + 1 : value_at(frame, width - 1);
        buffer[i] = ((unsigned char *)&value)[unit->sent % 4];
    }
    return count;
}
