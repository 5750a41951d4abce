package org.cortiloop.drivers.gusbamp;

import com.sun.jna.Callback;
import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cortiloop.drivers.parsing.Unit;
import org.cortiloop.drivers.vendor.DirectCalls;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;

/** The binding of the Linux gAPI on 64 bits. {@code openDevice} stands for {@code GT_OpenDevice}; units go by serial. */
final class Gapi implements GusbampLibrary {
    private static final FunctionMapper NAMES = (library, method) -> "GT_" + DirectCalls.capitalised(method.getName());
    private static final Map<String, Object> OPTIONS = Map.of(Library.OPTION_FUNCTION_MAPPER, NAMES);

    private final Api api;

    /** The calls outside the sample loop. */
    interface Api extends Library {
        boolean updateDevices();

        long getDeviceListSize();

        @Nullable
        Pointer getDeviceList();

        boolean freeDeviceList(Pointer list, long count);

        boolean openDevice(Pointer name);

        boolean closeDevice(Pointer name);

        boolean setConfiguration(Pointer name, Config config);

        boolean startAcquisition(Pointer name);

        boolean stopAcquisition(Pointer name);

        long getBandpassFilterListSize(Pointer name, long rateHz);

        boolean getBandpassFilterList(Pointer name, long rateHz, Pointer table, long bytes);

        long getNotchFilterListSize(Pointer name, long rateHz);

        boolean getNotchFilterList(Pointer name, long rateHz, Pointer table, long bytes);
    }

    /** Its argument is taken as a number, for which JNA makes no object. */
    interface DataReady extends Callback {
        void invoke(long user);
    }

    /** {@code gt_usbamp_config}, of 288 bytes. */
    @Structure.FieldOrder({
        "sampleRate",
        "numberOfScans",
        "enableTriggerLine",
        "slaveMode",
        "enableSc",
        "commonGround",
        "commonReference",
        "mode",
        "scanDio",
        "version",
        "bandpass",
        "notch",
        "bipolar",
        "analogInChannel",
        "numAnalogIn",
        "aoConfig"
    })
    public static final class Config extends Structure {
        public short sampleRate;
        public int numberOfScans;
        public int enableTriggerLine;
        public int slaveMode;
        public int enableSc;
        public int[] commonGround = new int[GusbampSettings.Group.values().length];
        public int[] commonReference = new int[GusbampSettings.Group.values().length];
        public int mode;
        public int scanDio;
        public float version;
        public int[] bandpass = new int[GusbampSettings.INPUTS];
        public int[] notch = new int[GusbampSettings.INPUTS];
        public int[] bipolar = new int[GusbampSettings.INPUTS];
        public byte[] analogInChannel = new byte[GusbampSettings.INPUTS];
        public long numAnalogIn;
        public @Nullable Pointer aoConfig;
    }

    private Gapi(Api api) {
        this.api = api;
    }

    static native int setDataReadyCallBack(Pointer name, DataReady callback, @Nullable Pointer user);

    /** Returns bytes, despite its name. */
    static native int getSamplesAvailable(Pointer name);

    static native int getData(Pointer name, Pointer buffer, long bytes);

    static Gapi load(Path file) {
        if (!Platform.is64Bit()) {
            throw new InputException(
                    "The layout of the Linux g.USBamp library is known only for 64 bits; use a 64-bit system.");
        }
        DirectCalls.bind(Gapi.class, GusbampDriver.FILE.load(file, OPTIONS));
        return new Gapi(Native.load(file.toString(), Api.class, OPTIONS));
    }

    @Override
    public List<String> serials() {
        api.updateDevices();
        long count = api.getDeviceListSize();
        Pointer list = count == 0 ? null : api.getDeviceList();
        if (list == null) {
            return List.of();
        }
        List<String> serials = List.of(list.getStringArray(0, (int) count));
        api.freeDeviceList(list, count);
        return serials;
    }

    @Override
    public Optional<Unit> open(String serial, GusbampSettings settings, boolean master) {
        byte[] text = Native.toByteArray(serial);
        Memory name = new Memory(text.length);
        name.write(0, text, 0, text.length);
        return api.openDevice(name) ? Optional.of(new GapiUnit(api, name, settings, master)) : Optional.empty();
    }
}
