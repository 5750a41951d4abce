package org.cortiloop.drivers.dsi;

import com.sun.jna.Callback;
import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cortiloop.drivers.vendor.DirectCalls;
import org.cortiloop.drivers.vendor.VendorLibrary;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** The binding of libDSI, after header version 1.18.2. {@code headsetIdle} stands for {@code DSI_Headset_Idle}. */
final class LibDsi {
    static final VendorLibrary FILE = new VendorLibrary("Wearable Sensing's libDSI", fileNames());

    private static final FunctionMapper NAMES = (library, method) ->
            "DSI_" + DirectCalls.capitalised(method.getName()).replaceFirst("^(Headset|Channel|Source)", "$1_");
    private static final Map<String, Object> OPTIONS = Map.of(Library.OPTION_FUNCTION_MAPPER, NAMES);

    private LibDsi() {}

    /** The calls outside the sample loop. Its booleans are 32 bits wide, as JNA's are. */
    interface Api extends Library {
        String getAPIVersion();

        @Nullable
        String clearError();

        @Nullable
        Pointer headsetNew(@Nullable String port);

        void headsetDelete(Pointer headset);

        void headsetSetMessageCallback(Pointer headset, @Nullable MessageCallback callback);

        void headsetSetVerbosity(Pointer headset, int level);

        void headsetConnect(Pointer headset, String port);

        void headsetChooseChannels(Pointer headset, @Nullable String montage, String reference, int autoswap);

        int headsetGetSerialNumber(Pointer headset);

        double headsetGetSamplingRate(Pointer headset);

        int headsetGetNumberOfChannels(Pointer headset);

        Pointer headsetGetChannelByIndex(Pointer headset, int index);

        int headsetGetNumberOfSources(Pointer headset);

        Pointer headsetGetSourceByIndex(Pointer headset, int index);

        void headsetStartDataAcquisition(Pointer headset);

        void headsetStopDataAcquisition(Pointer headset);

        void headsetStartImpedanceDriver(Pointer headset);

        void headsetStopImpedanceDriver(Pointer headset);

        void headsetSendBatteryQuery(Pointer headset);

        double headsetGetBatteryLevel(Pointer headset, int battery);

        String channelGetName(Pointer channel);

        boolean channelIsTrigger(Pointer channel);

        String sourceGetName(Pointer source);

        boolean sourceIsReferentialEEG(Pointer source);

        boolean sourceIsFactoryReference(Pointer source);

        double sourceGetImpedanceEEG(Pointer source);
    }

    interface MessageCallback extends Callback {
        int invoke(@Nullable String message, int level);
    }

    /** The two pointers are taken as numbers, for which JNA makes no objects. */
    interface SampleCallback64 extends Callback {
        void invoke(long headset, double timeS, long user);
    }

    interface SampleCallback32 extends Callback {
        void invoke(int headset, double timeS, int user);
    }

    static native @Nullable Pointer error();

    static native void headsetIdle(Pointer headset, double seconds);

    static native int headsetIsConnected(Pointer headset);

    static native double channelGetSignal(Pointer channel);

    static native void headsetSetSampleCallback(Pointer headset, @Nullable Callback callback, @Nullable Pointer user);

    static Callback sampleCallback(java.util.function.DoubleConsumer onSample) {
        return Platform.is64Bit()
                ? (SampleCallback64) (headset, timeS, user) -> onSample.accept(timeS)
                : (SampleCallback32) (headset, timeS, user) -> onSample.accept(timeS);
    }

    static Api load(@Nullable Path given) {
        Path file = FILE.locate(given);
        try {
            DirectCalls.bind(LibDsi.class, FILE.load(file, OPTIONS));
            return Native.load(file.toString(), Api.class, OPTIONS);
        } catch (UnsatisfiedLinkError e) {
            throw FILE.isNot(file, Words.reason(e));
        }
    }

    private static List<String> fileNames() {
        if (Platform.isWindows()) {
            return List.of("libDSI.dll", "libDSI-Windows-x86_64.dll", "libDSI-Windows-i386.dll");
        }
        if (Platform.isMac()) {
            return List.of(
                    "libDSI.dylib", Platform.isARM() ? "libDSI-Darwin-arm64.dylib" : "libDSI-Darwin-x86_64.dylib");
        }
        return List.of("libDSI.so", Platform.isARM() ? "libDSI-Linux-armv6.so" : "libDSI-Linux-x86_64.so");
    }
}
