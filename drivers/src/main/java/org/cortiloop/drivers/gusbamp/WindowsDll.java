package org.cortiloop.drivers.gusbamp;

import com.sun.jna.FunctionMapper;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.Structure;
import com.sun.jna.ptr.DoubleByReference;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.PointerByReference;
import com.sun.jna.ptr.ShortByReference;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cortiloop.drivers.parsing.Unit;
import org.cortiloop.drivers.vendor.DirectCalls;
import org.cortiloop.drivers.vendor.VendorLibrary;
import org.jspecify.annotations.Nullable;

/** The binding of {@code gUSBamp.dll}. {@code setMode} stands for {@code GT_SetMode}; its BOOL is JNA's boolean. */
final class WindowsDll implements GusbampLibrary {
    private static final int LAST_PORT = 127;
    private static final int SERIAL_BYTES = 16;
    private static final int ERROR_BYTES = 1024;

    private final Api api;

    /** The calls outside the sample loop. */
    interface Api extends Library {
        @Nullable
        Pointer openDevice(int port);

        @Nullable
        Pointer openDeviceEx(String serial);

        boolean closeDevice(PointerByReference handle);

        boolean getSerial(Pointer handle, byte[] serial, int size);

        boolean getLastError(ShortByReference code, byte[] text);

        boolean setSampleRate(Pointer handle, short hertz);

        boolean setBufferSize(Pointer handle, short scans);

        boolean setChannels(Pointer handle, byte[] numbers, byte count);

        boolean setMode(Pointer handle, byte mode);

        boolean setSlave(Pointer handle, int slave);

        boolean enableTriggerLine(Pointer handle, int enabled);

        boolean enableSC(Pointer handle, int enabled);

        boolean setGround(Pointer handle, Groups joined);

        boolean setReference(Pointer handle, Groups joined);

        boolean setBipolar(Pointer handle, Partners partners);

        boolean getNumberOfFilter(IntByReference count);

        boolean getFilterSpec(float[] table);

        boolean getNumberOfNotch(IntByReference count);

        boolean getNotchSpec(float[] table);

        boolean setBandPass(Pointer handle, byte channel, int index);

        boolean setNotch(Pointer handle, byte channel, int index);

        boolean getImpedance(Pointer handle, byte channel, DoubleByReference ohms);

        boolean start(Pointer handle);

        boolean stop(Pointer handle);

        boolean resetTransfer(Pointer handle);
    }

    /** GND and REF, which are passed by value. */
    @Structure.FieldOrder("joined")
    public static final class Groups extends Structure implements Structure.ByValue {
        public int[] joined = new int[GusbampSettings.Group.values().length];
    }

    /** CHANNEL, which is passed by value: each input's bipolar partner, or 0. */
    @Structure.FieldOrder("partners")
    public static final class Partners extends Structure implements Structure.ByValue {
        public byte[] partners = new byte[GusbampSettings.INPUTS];
    }

    /** What overlapped reads need of Windows itself. */
    static final class Kernel {
        private Kernel() {}

        static native @Nullable Pointer createEventW(
                @Nullable Pointer security, int manualReset, int signalled, @Nullable Pointer name);

        static native int waitForSingleObject(Pointer event, int milliseconds);

        static native int getOverlappedResult(Pointer handle, Pointer overlapped, Pointer transferred, int waits);

        static native int closeHandle(Pointer event);
    }

    private WindowsDll(Api api) {
        this.api = api;
    }

    static native int getData(Pointer handle, Pointer buffer, int bytes, Pointer overlapped);

    static WindowsDll load(Path file) {
        FunctionMapper names = (library, method) -> {
            String plain = "GT_" + DirectCalls.capitalised(method.getName());
            String decorated = "_" + plain + "@" + stackBytes32(method);
            return VendorLibrary.exports(library, decorated) ? decorated : plain;
        };
        Map<String, Object> options = stdcall(names);
        DirectCalls.bind(WindowsDll.class, GusbampDriver.FILE.load(file, options));
        DirectCalls.bind(
                Kernel.class,
                NativeLibrary.getInstance(
                        VendorLibrary.systemDll("kernel32", file),
                        stdcall((library, method) -> DirectCalls.capitalised(method.getName()))));
        return new WindowsDll(Native.load(file.toString(), Api.class, options));
    }

    /** The size of a call's arguments on 32-bit Windows, which a DLL may make part of the name. */
    static int stackBytes32(java.lang.reflect.Method method) {
        return Arrays.stream(method.getParameterTypes())
                .mapToInt(type ->
                        Structure.ByValue.class.isAssignableFrom(type) ? Native.getNativeSize(type) : Integer.BYTES)
                .sum();
    }

    @Override
    public List<String> serials() {
        List<String> serials = new ArrayList<>();
        for (int port = 0; port <= LAST_PORT; port++) {
            Pointer handle = api.openDevice(port);
            if (handle != null) {
                byte[] serial = new byte[SERIAL_BYTES];
                if (api.getSerial(handle, serial, serial.length)) {
                    serials.add(Native.toString(serial));
                }
                api.closeDevice(new PointerByReference(handle));
            }
        }
        return serials.stream().distinct().toList();
    }

    @Override
    public Optional<Unit> open(String serial, GusbampSettings settings, boolean master) {
        return Optional.ofNullable(api.openDeviceEx(serial))
                .map(handle -> new WindowsUnit(api, handle, serial, settings, master));
    }

    static String lastError(Api api) {
        ShortByReference code = new ShortByReference();
        byte[] text = new byte[ERROR_BYTES];
        api.getLastError(code, text);
        return code.getValue() == 0
                ? "no reason given"
                : "error " + Short.toUnsignedInt(code.getValue()) + ": "
                        + Native.toString(text).strip();
    }

    private static Map<String, Object> stdcall(FunctionMapper names) {
        return Map.of(
                Library.OPTION_FUNCTION_MAPPER, names, Library.OPTION_CALLING_CONVENTION, VendorLibrary.stdcall());
    }
}
