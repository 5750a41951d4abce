/* Stands in for libDSI with a DSI-7. It insists that the error text is looked at after each call that can fail. */
#include "standin.h"

#define SENSORS 7

typedef void (*SampleCallback)(void *, double, void *);
typedef int (*MessageCallback)(const char *, int);
typedef struct { int connected, chosen, acquiring, driving, battery_asked; long position; SampleCallback on_sample; void *user; MessageCallback on_message; } Headset;

static const char *NAMES[] = {"LE", "F4", "C4", "P4", "P3", "C3", "F3", "TRG", "Pz"};
static double latest[SENSORS + 1];
static const char *error;
static int unchecked;
static Headset *current;

#define CALL(result) LOCKED; REQUIRE(headset && headset == current && !unchecked, result); unchecked = 1
#define CONNECTED(result) CALL(result); if (!headset->connected || unplugged) { error = "Cannot send commands to headset"; return result; }

const char *DSI_GetAPIVersion(void) { return "1.18.2"; }
const char *DSI_Error(void) { unchecked = 0; return error; }
const char *DSI_ClearError(void) { const char *pending = DSI_Error(); error = NULL; return pending; }

Headset *DSI_Headset_New(const char *port) { LOCKED; REQUIRE(!port && !current, NULL); held++; return current = calloc(1, sizeof(Headset)); }

void DSI_Headset_Delete(Headset *headset) {
    LOCKED;
    REQUIRE(headset == current && !headset->on_sample && !headset->acquiring && !headset->driving, );
    free(headset);
    current = NULL;
    held--;
}

void DSI_Headset_SetMessageCallback(Headset *headset, MessageCallback callback) { CALL(); headset->on_message = callback; }
void DSI_Headset_SetVerbosity(Headset *headset, int level) { CALL(); REQUIRE(level >= 1, ); }

void DSI_Headset_Connect(Headset *headset, const char *port) {
    CALL();
    REQUIRE(port && *port, );
    note("refusals", fact("refusals", 0) - 1);
    headset->connected = !unplugged && fact("refusals", 0) < 0;
    error = headset->connected ? NULL : "Failed to open COM port";
}

int DSI_Headset_IsConnected(Headset *headset) { LOCKED; return headset->connected && !unplugged; }

void DSI_Headset_ChooseChannels(Headset *headset, const char *montage, const char *reference, int autoswap) {
    CONNECTED();
    REQUIRE(!montage && !strcmp(reference, "FACTORY") && !autoswap, );
    headset->chosen = 1;
}

double DSI_Headset_GetSamplingRate(Headset *headset) { CONNECTED(-1); return 300; }
unsigned DSI_Headset_GetSerialNumber(Headset *headset) { CONNECTED(0); return 77; }
int DSI_Headset_GetNumberOfChannels(Headset *headset) { CONNECTED(0); REQUIRE(headset->chosen, 0); return SENSORS + 1; }
int DSI_Headset_GetNumberOfSources(Headset *headset) { CONNECTED(0); return SENSORS + 2; }
const char **DSI_Headset_GetChannelByIndex(Headset *headset, unsigned index) { CONNECTED(NULL); REQUIRE(index <= SENSORS, NULL); return &NAMES[index]; }
const char **DSI_Headset_GetSourceByIndex(Headset *headset, unsigned index) { CONNECTED(NULL); return &NAMES[index]; }

const char *DSI_Channel_GetName(const char **channel) { return *channel; }
int DSI_Channel_IsTrigger(const char **channel) { return channel - NAMES == SENSORS; }
double DSI_Channel_GetSignal(const char **channel) { return latest[channel - NAMES]; }
const char *DSI_Source_GetName(const char **source) { return *source; }
int DSI_Source_IsReferentialEEG(const char **source) { return source - NAMES != SENSORS; }
int DSI_Source_IsFactoryReference(const char **source) { return source - NAMES > SENSORS; }

double DSI_Source_GetImpedanceEEG(const char **source) {
    LOCKED;
    REQUIRE(current->driving && current->acquiring && source - NAMES < SENSORS, 0);
    return 0.25 * (source - NAMES + 1) * fact("megohm", 1);
}

void DSI_Headset_StartImpedanceDriver(Headset *headset) { CONNECTED(); headset->driving = 1; }
void DSI_Headset_StopImpedanceDriver(Headset *headset) { LOCKED; headset->driving = 0; }
void DSI_Headset_SendBatteryQuery(Headset *headset) { CONNECTED(); headset->battery_asked = 1; }
double DSI_Headset_GetBatteryLevel(Headset *headset, int battery) { CALL(-1); return headset->battery_asked && battery == 1 ? fact("battery", 80) : -1; }

void DSI_Headset_SetSampleCallback(Headset *headset, SampleCallback callback, void *user) {
    LOCKED;
    REQUIRE(!headset->driving, );
    headset->on_sample = callback;
    headset->user = user;
    streaming = callback && headset->acquiring;
}

void DSI_Headset_StartDataAcquisition(Headset *headset) {
    CONNECTED();
    REQUIRE(headset->chosen && !headset->acquiring, );
    headset->acquiring = 1;
    streaming = headset->on_sample != NULL;
    begin_signal(300);
}

void DSI_Headset_StopDataAcquisition(Headset *headset) { headset->acquiring = 0; CONNECTED(); }

/* It does not take the time it is given, so that tests need not wait. */
void DSI_Headset_Idle(Headset *headset, double seconds) {
    CONNECTED();
    REQUIRE(seconds >= 0, );
    while (fact("frozen", 0)) await_change(0.01);
    for (; headset->acquiring && headset->on_sample && headset->position < frames_due(); headset->position++) {
        for (int c = 0; c <= SENSORS; c++) latest[c] = value_at(headset->position, c);
        double time_s = (headset->position + fact("skipped", 0)) / 300;
        int damaged = fact("damaged", 0);
        note("damaged", 0);
        pthread_mutex_unlock(&lock);
        if (damaged) headset->on_message("CRC failure", 1);
        headset->on_sample(headset, time_s, headset->user);
        pthread_mutex_lock(&lock);
    }
}
