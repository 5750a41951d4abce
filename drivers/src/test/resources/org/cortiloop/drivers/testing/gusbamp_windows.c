/* Stands in for gUSBamp.dll, and for the four functions of kernel32 that overlapped reads need. */
#include "standin.h"

#define UNITS 4
#define QUEUE 512
#define HEADER 38
#define PENDING 0x103
#define CANCELLED 0xC0000120

typedef int32_t BOOL;
typedef struct { BOOL group[4]; } GND;
typedef struct { uint8_t partner[16]; } CHANNEL;
typedef struct { float fu, fo, fs, type, order; } FILT;
typedef struct { int signalled; } Event;
typedef struct { volatile uintptr_t status, bytes; uint64_t offset; Event *event; } OVERLAPPED;
typedef struct { uint8_t *buffer; OVERLAPPED *overlapped; } Request;
typedef struct {
    int open, running, slave, trigger, mode, channels, scans, rate, configured, reset, first, count;
    long position;
    Request queue[QUEUE];
} Unit;

static Unit units[UNITS];
static pthread_t worker;
static int master_running, last_error;
static double slave_started_s;
static const FILT BAND_PASSES[] = {{0.5, 100, 600, 1, 8}, {0.1, 0, 1200, 1, 8}, {0, 100, 1200, 1, 8}, {0.5, 100, 1200, 1, 8}};
static const FILT NOTCHES[] = {{48, 52, 600, 1, 4}, {58, 62, 600, 1, 4}, {48, 52, 1200, 1, 4}, {58, 62, 1200, 1, 4}};

static int number(Unit *unit) { return unit - units; }
static int scan_length(Unit *unit) { return unit->channels + unit->trigger; }

static void finish(Unit *unit, uintptr_t status, uintptr_t bytes) {
    OVERLAPPED *overlapped = unit->queue[unit->first].overlapped;
    unit->first = (unit->first + 1) % QUEUE;
    unit->count--;
    overlapped->bytes = bytes;
    overlapped->event->signalled = 1;
    overlapped->status = status;
    pthread_cond_broadcast(&changed);
}

/* A block for which no request is queued is lost. */
static void fill(Unit *unit) {
    if (unit->count) {
        uint8_t *at = unit->queue[unit->first].buffer;
        memset(at, 0xEE, HEADER);
        at += HEADER;
        for (long frame = unit->position; frame < unit->position + unit->scans; frame++) {
            for (int c = 0; c < scan_length(unit); c++, at += sizeof(float)) {
                float value = value_at(frame, c == unit->channels ? width - 1 : number(unit) * unit->channels + c);
                if (unit->mode == 3 && c == 15) value = frame % 1000000 + 1;
                memcpy(at, &value, sizeof value);
            }
        }
        int cut = fact(numbered("short", number(unit)), 0);
        note(numbered("short", number(unit)), 0);
        finish(unit, 0, HEADER + (unit->scans - cut) * scan_length(unit) * sizeof(float));
    }
    unit->position += unit->scans;
}

static void *work(void *unused) {
    LOCKED;
    while (master_running) {
        for (Unit *unit = units; unit < units + UNITS; unit++) {
            while (unit->running && !unplugged && frames_due() >= unit->position + unit->scans) fill(unit);
            while (unit->count && unplugged) finish(unit, CANCELLED, 0);
        }
        await_change(0.001);
    }
    return unused;
}

static Unit *open_unit(int index) {
    if (unplugged || index < 0 || index >= fact("units", 1) || units[index].open) return NULL;
    units[index] = (Unit){.open = 1};
    held++;
    return &units[index];
}

/* Ports are not numbered from 0 without holes. */
Unit *GT_OpenDevice(int port) { LOCKED; return port % 3 ? NULL : open_unit(port / 3 - 1); }
Unit *GT_OpenDeviceEx(char *serial) { LOCKED; return strncmp(serial, "UB-2010.01.0", 12) ? NULL : open_unit(serial[12] - '1'); }

BOOL GT_CloseDevice(Unit **handle) {
    LOCKED;
    REQUIRE(*handle >= units && *handle < units + UNITS && (*handle)->open && !(*handle)->running && !(*handle)->count, 0);
    (*handle)->open = 0;
    held--;
    return 1;
}

BOOL GT_GetSerial(Unit *unit, char *out, uint32_t size) { return snprintf(out, size, "UB-2010.01.0%d", number(unit) + 1) > 0; }
BOOL GT_GetLastError(uint16_t *code, char *text) { *code = last_error; strcpy(text, "The device is gone"); return 1; }

#define SETTER(bit) LOCKED; REQUIRE(unit->open && !unit->running, 0); unit->configured |= 1 << bit
#define NOTE(name, value) note(numbered(name, number(unit)), value)

BOOL GT_SetSampleRate(Unit *unit, uint16_t hz) { SETTER(0); NOTE("rate", unit->rate = hz); return 1; }
BOOL GT_SetBufferSize(Unit *unit, uint16_t scans) { SETTER(1); NOTE("scans", unit->scans = scans); return 1; }
BOOL GT_SetMode(Unit *unit, uint8_t mode) { SETTER(2); unit->mode = mode; return 1; }
BOOL GT_SetSlave(Unit *unit, BOOL slave) { SETTER(3); NOTE("slave", unit->slave = slave); return 1; }
BOOL GT_EnableTriggerLine(Unit *unit, BOOL on) { SETTER(4); unit->trigger = on != 0; return 1; }
BOOL GT_EnableSC(Unit *unit, BOOL on) { SETTER(5); NOTE("sc", on); return 1; }

static int bits(GND joined) { return joined.group[0] | joined.group[1] << 1 | joined.group[2] << 2 | joined.group[3] << 3; }
BOOL GT_SetGround(Unit *unit, GND joined) { SETTER(6); NOTE("ground", bits(joined)); return 1; }
BOOL GT_SetReference(Unit *unit, GND joined) { SETTER(7); NOTE("reference", bits(joined)); return 1; }
BOOL GT_SetBipolar(Unit *unit, CHANNEL pairs) { SETTER(8); REQUIRE(!memcmp(&pairs, &(CHANNEL){{0}}, 16), 0); return 1; }
BOOL GT_SetBandPass(Unit *unit, uint8_t channel, int index) { SETTER(9); REQUIRE(channel >= 1 && channel <= 16, 0); if (channel == 1) NOTE("bandPass", index); return 1; }
BOOL GT_SetNotch(Unit *unit, uint8_t channel, int index) { SETTER(10); REQUIRE(channel >= 1 && channel <= 16, 0); if (channel == 1) NOTE("notch", index); return 1; }

BOOL GT_SetChannels(Unit *unit, uint8_t *list, uint8_t count) {
    SETTER(11);
    for (int i = 0; i < count; i++) REQUIRE(list[i] == i + 1, 0);
    unit->channels = count;
    return 1;
}

BOOL GT_GetNumberOfFilter(int *count) { *count = sizeof BAND_PASSES / sizeof(FILT); return 1; }
BOOL GT_GetFilterSpec(FILT *table) { memcpy(table, BAND_PASSES, sizeof BAND_PASSES); return 1; }
BOOL GT_GetNumberOfNotch(int *count) { *count = sizeof NOTCHES / sizeof(FILT); return 1; }
BOOL GT_GetNotchSpec(FILT *table) { memcpy(table, NOTCHES, sizeof NOTCHES); return 1; }

BOOL GT_GetImpedance(Unit *unit, uint8_t channel, double *ohms) {
    LOCKED;
    REQUIRE(unit->open && !unit->running && channel >= 1, 0);
    unit->configured = 0;
    *ohms = channel == 3 ? -1 : 1000 * channel + 100000 * number(unit);
    return 1;
}

BOOL GT_ResetTransfer(Unit *unit) {
    LOCKED;
    while (unit->count) finish(unit, CANCELLED, 0);
    return unit->reset = 1;
}

BOOL GT_Start(Unit *unit) {
    LOCKED;
    REQUIRE(unit->open && unit->configured == 0xFFF && unit->reset && !master_running, 0);
    unit->running = 1;
    if (unit->slave) {
        slave_started_s = now_s();
        return 1;
    }
    for (Unit *other = units; other < units + UNITS; other++) {
        REQUIRE(!other->open || other == unit || (other->running && other->rate == unit->rate && now_s() - slave_started_s > 0.19), 0);
    }
    master_running = 1;
    begin_signal(unit->rate);
    pthread_create(&worker, NULL, work, NULL);
    return 1;
}

BOOL GT_Stop(Unit *unit) {
    {
        LOCKED;
        REQUIRE(unit->running, 0);
        unit->running = streaming = 0;
        if (unit->slave) return 1;
        master_running = 0;
    }
    pthread_join(worker, NULL);
    for (Unit *other = units; other < units + UNITS; other++) REQUIRE(!other->running, 0);
    return 1;
}

BOOL GT_GetData(Unit *unit, uint8_t *buffer, uint32_t bytes, OVERLAPPED *overlapped) {
    LOCKED;
    REQUIRE(unit->running && unit->count < QUEUE && bytes == HEADER + unit->scans * scan_length(unit) * sizeof(float), 0);
    REQUIRE(overlapped->event && !overlapped->status && !overlapped->offset, 0);
    if ((last_error = unplugged ? 31 : 0)) return 0;
    overlapped->status = PENDING;
    unit->queue[(unit->first + unit->count++) % QUEUE] = (Request){buffer, overlapped};
    return 1;
}

Event *CreateEventW(void *security, BOOL manual, BOOL signalled, void *name) {
    LOCKED;
    REQUIRE(!security && !manual && !signalled && !name, NULL);
    held++;
    return calloc(1, sizeof(Event));
}

BOOL CloseHandle(Event *event) { LOCKED; free(event); held--; return 1; }

uint32_t WaitForSingleObject(Event *event, uint32_t milliseconds) {
    LOCKED;
    streaming = master_running;
    for (double end_s = now_s() + milliseconds / 1e3; !event->signalled && now_s() < end_s;) await_change(end_s - now_s());
    int signalled = event->signalled;
    event->signalled = 0;
    return signalled ? 0 : 0x102;
}

BOOL GetOverlappedResult(Unit *unit, OVERLAPPED *overlapped, uint32_t *bytes, BOOL wait) {
    LOCKED;
    REQUIRE(unit->open && !wait && overlapped->status != PENDING, 0);
    *bytes = overlapped->bytes;
    last_error = overlapped->status ? 31 : 0;
    return !overlapped->status;
}
