/*
 * Stands in for TDT's RPcoX and ZBUSx controls as an in-process COM server, and for oleaut32's strings. It runs a
 * circuit like chAcquire64 or, with the fact "tdtpy", one with a buffer "mic". The rings are overwritten silently.
 */
#include "standin.h"

enum { VT_I4 = 3, VT_R4 = 4, VT_BSTR = 8, VT_FLOATS = 0x4004 };
enum { CONNECTED = 1, LOADED = 2, RUNNING = 4 };

typedef struct { uint32_t first; uint16_t second, third; uint8_t rest[8]; } GUID;
typedef struct { uint16_t vt, reserved[3]; union { int32_t i4; float r4; uint16_t *bstr; float *floats; void *record[2]; }; } VARIANT;
typedef struct { VARIANT *arguments; int32_t *named; uint32_t count, named_count; } DISPPARAMS;
typedef struct { void **table; int is_bus; } Object;

static const struct { const char *name, *types; int is_bus; } METHODS[] = {
    {"ConnectZBUS", "s", 1}, {"zBusTrigA", "iii", 1}, {"ConnectRX5", "si", 0}, {"Halt", "", 0}, {"ClearCOF", "", 0},
    {"LoadCOF", "s", 0}, {"LoadCOFsf", "sf", 0}, {"Run", "", 0}, {"GetStatus", "", 0}, {"GetSFreq", "", 0},
    {"GetError", "", 0}, {"GetNumOf", "s", 0}, {"GetNameOf", "si", 0}, {"GetTagSize", "s", 0}, {"GetTagVal", "s", 0},
    {"SetTagVal", "sf", 0}, {"ReadTag", "spii", 0}, {"SoftTrg", "i", 0}};
static const char *STOCK_TAGS[] = {"dataA", "dataB", "dataC", "dataD", "indexA", "indexB", "indexC", "indexD",
    "nPer", "TDTgain", "HPFfreq", "LPFfreq", "notchBW", "%internal", NULL};
static const char *TDTPY_TAGS[] = {"mic", "mic_i", "mic_n", "mic_sf", "mic_d", NULL};

static int status, bus_connected, triggered;
static float tick_hz;
static pthread_t owner;

uint16_t *SysAllocString(const uint16_t *text) {
    uint32_t bytes = 0;
    while (text[bytes / 2]) bytes += 2;
    char *block = malloc(bytes + 6);
    memcpy(block, &bytes, 4);
    __sync_fetch_and_add(&held, 1);
    return memcpy(block + 4, text, bytes + 2);
}

void SysFreeString(uint16_t *text) { free((char *)text - 4); __sync_fetch_and_sub(&held, 1); }

static const char *narrow(const uint16_t *wide) {
    static char text[512];
    for (int i = 0; i < 511 && (text[i] = wide[i]); i++) {}
    return text;
}

static VARIANT whole(int value) { return (VARIANT){.vt = VT_I4, .i4 = value}; }
static VARIANT real(float value) { return (VARIANT){.vt = VT_R4, .r4 = value}; }

static VARIANT string(const char *text) {
    uint16_t wide[64] = {0};
    for (int i = 0; text[i]; i++) wide[i] = text[i];
    return (VARIANT){.vt = VT_BSTR, .bstr = SysAllocString(wide)};
}

static const char **tags(void) { return fact("tdtpy", 0) ? TDTPY_TAGS : STOCK_TAGS; }
static int tag_count(void) { int count = 0; while (tags()[count]) count++; return count; }
static int is_buffer(const char *tag) { return !strncmp(tag, "data", 4) || !strcmp(tag, "mic"); }
static int buffer_channels(void) { return fact("tdtpy", 0) ? width - 1 : 16; }
static long ring_words(void) { return fact("tdtpy", 0) ? fact("mic_n", 0) : fact("words", 32000); }
static long written(void) { return triggered ? frames_due() : 0; }

static int tag_size(const char *tag) {
    for (int i = 0; i < tag_count() && status & LOADED; i++) {
        if (!strcmp(tag, tags()[i])) return is_buffer(tag) ? fact("words", 32000) : 1;
    }
    return 0;
}

static void take_time(double seconds) {
    for (double end_s = now_s() + seconds; now_s() < end_s;) await_change(end_s - now_s());
}

/* The index stands within a frame, as it may on the device. */
static float index_now(void) {
    /* So many readings are each held up before the device is asked. */
    if (fact("lateReadings", 0) > 0) {
        note("lateReadings", fact("lateReadings", 0) - 1);
        take_time(fact("lateS", 0));
    }
    note("polls", fact("polls", 0) + 1);
    streaming = triggered;
    return written() ? (written() * buffer_channels() + 1) % ring_words() : 0;
}

static int read_tag(const char *tag, float *into, long offset, long words) {
    int channels = buffer_channels(), first_column = tag[0] == 'd' ? 16 * (tag[4] - 'A') : 0;
    REQUIRE(is_buffer(tag) && offset >= 0 && words > 0 && offset + words <= ring_words(), 0);
    double done_s = now_s() + words * 4 / fact("bytesPerS", 1e12);
    long newest = written() - 1, ring_frames = ring_words() / channels;
    words = fact("oneFloat", 0) ? 1 : words;
    for (long i = 0; i < words; i++) {
        long slot = (offset + i) / channels, frame = newest - (newest - slot + ring_frames) % ring_frames;
        into[i] = frame < 0 ? 0 : value_at(frame, first_column + (offset + i) % channels);
    }
    take_time(done_s - now_s());
    return 1;
}

static int trigger(void) {
    REQUIRE(status & RUNNING, 0);
    begin_signal(tick_hz / fact(fact("tdtpy", 0) ? "mic_d" : "nPer", 47));
    return triggered = 1;
}

#define IS(method) !strcmp(name, method)

static VARIANT call(const char *name, VARIANT *last) {
    const char *text = last && last->vt == VT_BSTR ? narrow(last->bstr) : "";
    if (unplugged) status = triggered = streaming = 0;
    if (IS("ConnectZBUS")) return bus_connected = 1, whole(0);
    if (IS("ConnectRX5")) return whole(status = !unplugged && !strcmp(text, "GB") && last[-1].i4 == 1);
    if (IS("GetStatus")) return whole(status | 0x40);
    if (IS("GetError")) return string(status ? "" : "No device");
    if (IS("GetTagSize")) return whole(tag_size(text));
    if (IS("GetTagVal")) return real(!status ? 0 : !strncmp(text, "index", 5) || !strcmp(text, "mic_i") ? index_now() : fact(text, 0));
    if (IS("GetSFreq")) return real(status & LOADED ? tick_hz : 0);
    if (IS("GetNumOf")) return whole(status & LOADED ? tag_count() : 0);
    if (IS("GetNameOf")) return string(last[-1].i4 >= 1 && last[-1].i4 <= tag_count() ? tags()[last[-1].i4 - 1] : "");
    if (!status) return whole(0);
    if (IS("Halt")) return status &= ~RUNNING, triggered = streaming = 0, whole(1);
    if (IS("ClearCOF")) return status = CONNECTED, whole(1);
    if (IS("Run")) return whole(status & LOADED ? status |= RUNNING : 0);
    if (IS("SetTagVal")) return note(text, last[-1].r4), whole(tag_size(text) == 1);
    if (IS("ReadTag")) return whole(read_tag(text, last[-1].floats, last[-2].i4, last[-3].i4));
    if (IS("zBusTrigA") || IS("SoftTrg")) return whole(trigger());
    REQUIRE(status == CONNECTED && text[0] == '/', whole(0));
    note("loadFailures", fact("loadFailures", 0) - 1);
    tick_hz = IS("LoadCOF") ? 24414.0625 : 6103.515625 * (1 << (int)last[-1].r4);
    return whole(fact("loadFailures", 0) < 0 ? status |= LOADED : 0);
}

static int32_t ids_of_names(Object *self, GUID *null, uint16_t **names, uint32_t count, uint32_t locale, int32_t *ids) {
    LOCKED;
    REQUIRE(count == 1 && !null->first && locale, 0x80070057);
    for (unsigned i = 0; i < sizeof METHODS / sizeof *METHODS; i++) {
        if (METHODS[i].is_bus == self->is_bus && !strcmp(METHODS[i].name, narrow(names[0]))) return *ids = i + 100, 0;
    }
    return 0x80020006;
}

static int32_t invoke(Object *self, int32_t id, GUID *null, uint32_t locale, uint16_t flags, DISPPARAMS *parameters, VARIANT *result, void *exception, void *bad) {
    LOCKED;
    const char *name = METHODS[id - 100].name, *types = METHODS[id - 100].types;
    uint32_t count = strlen(types);
    REQUIRE(METHODS[id - 100].is_bus == self->is_bus && !null->first && locale && flags == 1 && !exception && !bad, 0x80070057);
    REQUIRE(pthread_equal(owner, pthread_self()) && parameters->count == count && !parameters->named_count, 0x8002000E);
    for (uint32_t i = 0; i < count; i++) {
        int wanted = types[i] == 's' ? VT_BSTR : types[i] == 'i' ? VT_I4 : types[i] == 'f' ? VT_R4 : VT_FLOATS;
        REQUIRE(parameters->arguments[count - 1 - i].vt == wanted, 0x80020005);
    }
    double pause_s = fact("pauseS", 0);
    if (pause_s) {
        take_time(pause_s);
        note("pauseS", 0);
    }
    take_time(fact("callS", 0));
    *result = call(name, count ? &parameters->arguments[count - 1] : NULL);
    return 0;
}

static uint32_t release(Object *self) {
    LOCKED;
    REQUIRE(!(status & RUNNING) || unplugged || self->is_bus < 0, 0);
    bus_connected &= self->is_bus != 1;
    free(self);
    __sync_fetch_and_sub(&held, 1);
    return 0;
}

static Object *make(void **table, int is_bus) {
    Object *object = malloc(sizeof *object);
    *object = (Object){table, is_bus};
    __sync_fetch_and_add(&held, 1);
    return object;
}

static int32_t create_instance(Object *factory, void *outer, GUID *interface, Object **out) {
    static void *table[] = {NULL, NULL, release, NULL, NULL, ids_of_names, invoke};
    LOCKED;
    REQUIRE(!outer && interface->first == 0x20400 && interface->rest[0] == 0xC0 && interface->rest[7] == 0x46, 0x80004002);
    REQUIRE(factory->is_bus == -1 || bus_connected, 0x80004005);
    owner = pthread_self();
    *out = make(table, factory->is_bus == -1);
    return 0;
}

int32_t DllGetClassObject(GUID *class, GUID *interface, Object **out) {
    static void *table[] = {NULL, NULL, release, create_instance};
    static const GUID BUS = {0x79734A6C, 0x8E6E, 0x4998, {0xB8, 0x34, 0x3E, 0x4E, 0x48, 0x12, 0x32, 0xB0}};
    static const GUID PROCESSOR = {0xD323A625, 0x1D13, 0x11D4, {0x88, 0x58, 0x44, 0x45, 0x53, 0x54, 0x00, 0x00}};
    REQUIRE(interface->first == 1 && (!memcmp(class, &BUS, 16) || !memcmp(class, &PROCESSOR, 16)), 0x80040111);
    *out = make(table, memcmp(class, &BUS, 16) ? -2 : -1);
    return 0;
}
