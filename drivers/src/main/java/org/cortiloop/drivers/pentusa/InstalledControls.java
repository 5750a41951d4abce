package org.cortiloop.drivers.pentusa;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.platform.win32.Advapi32Util;
import com.sun.jna.platform.win32.Guid;
import com.sun.jna.platform.win32.Ole32;
import com.sun.jna.platform.win32.WTypes;
import com.sun.jna.platform.win32.Win32Exception;
import com.sun.jna.platform.win32.WinReg;
import com.sun.jna.ptr.PointerByReference;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.cortiloop.drivers.vendor.VendorLibrary;
import org.cortiloop.dsp.input.InputException;
import org.jspecify.annotations.Nullable;

/** Creates TDT's two ActiveX controls: from Windows' registry, or straight from their files. */
final class InstalledControls implements TdtControl.Maker {
    private static final String PROCESSOR_CLASS = "{D323A625-1D13-11D4-8858-444553540000}";
    private static final String BUS_CLASS = "{79734A6C-8E6E-4998-B834-3E4E481232B0}";
    private static final String DISPATCH = "{00020400-0000-0000-C000-000000000046}";
    private static final String CLASS_FACTORY = "{00000001-0000-0000-C000-000000000046}";
    private static final int CREATE_INSTANCE_SLOT = 3;
    private static final VendorLibrary PROCESSOR_FILE =
            new VendorLibrary("TDT's ActiveX control RPcoX", List.of("RPcoX.ocx"));
    private static final VendorLibrary BUS_FILE =
            new VendorLibrary("TDT's ActiveX control ZBUSx", List.of("zBUSx.ocx"));

    private final @Nullable Path processorFile;
    private final @Nullable Path busFile;

    /** Throws {@link InputException} if they cannot be had. */
    InstalledControls(@Nullable Path given) {
        if (given == null && !Platform.isWindows()) {
            throw new InputException(
                    "A Pentusa is reached through TDT's RPcoX.ocx, which exists only for Windows; run 'cortiloop relay' on the Windows computer that holds the interface card, and connect to that.");
        }
        processorFile = given == null ? null : PROCESSOR_FILE.locate(given);
        busFile = processorFile == null ? null : BUS_FILE.locate(processorFile.getParent());
    }

    static Optional<String> missing() {
        if (!Platform.isWindows()) {
            return Optional.of("Windows; from there 'cortiloop relay' can feed this machine");
        }
        return Advapi32Util.registryKeyExists(WinReg.HKEY_CLASSES_ROOT, "CLSID\\" + PROCESSOR_CLASS)
                ? Optional.empty()
                : Optional.of("RPcoX.ocx, which is not registered for a Java of this bitness; set amplifier.library");
    }

    /** The interface that TDT's installer recorded, or Gigabit. */
    static String installedBus() {
        try {
            return Platform.isWindows()
                            && Advapi32Util.registryGetStringValue(
                                            WinReg.HKEY_LOCAL_MACHINE,
                                            "SOFTWARE\\WOW6432Node\\TDT\\TDT Drivers",
                                            "INTERFACE")
                                    .toUpperCase(Locale.ROOT)
                                    .startsWith("USB")
                    ? "USB"
                    : "GB";
        } catch (Win32Exception notRecorded) {
            return "GB";
        }
    }

    /** The calling thread must make every call from here to {@link #leave}. */
    @Override
    public void enter() {
        if (Platform.isWindows()) {
            Ole32.INSTANCE.CoInitializeEx(null, Ole32.COINIT_APARTMENTTHREADED);
        }
    }

    @Override
    public void leave() {
        if (Platform.isWindows()) {
            Ole32.INSTANCE.CoUninitialize();
        }
    }

    @Override
    public TdtControl bus() {
        return create(BUS_FILE, busFile, BUS_CLASS);
    }

    @Override
    public TdtControl processor() {
        return create(PROCESSOR_FILE, processorFile, PROCESSOR_CLASS);
    }

    private static Automation create(VendorLibrary control, @Nullable Path file, String classId) {
        PointerByReference made = new PointerByReference();
        if (file == null) {
            // In this process only: across a boundary, ReadTag would bring back a single float.
            int status = Ole32.INSTANCE
                    .CoCreateInstance(
                            new Guid.GUID(classId), null, WTypes.CLSCTX_INPROC_SERVER, new Guid.GUID(DISPATCH), made)
                    .intValue();
            if (status < 0) {
                throw new InputException(
                        control.fileNames().get(0) + " (class " + classId + ") is not registered for this "
                                + Byte.SIZE * Native.POINTER_SIZE + "-bit Java (" + Automation.hex(status)
                                + "); install TDT's drivers and ActiveX package, set amplifier.library to the folder of the file, or, as the control is often 32-bit, run 'cortiloop relay' on a 32-bit Java.");
            }
        } else {
            fromFile(control, file, classId, made);
        }
        return new Automation(
                made.getValue(),
                NativeLibrary.getInstance(file == null ? "oleaut32" : VendorLibrary.systemDll("oleaut32", file)));
    }

    private static void fromFile(VendorLibrary control, Path file, String classId, PointerByReference made) {
        NativeLibrary library = control.load(file, Map.of());
        if (!VendorLibrary.exports(library, "DllGetClassObject")) {
            throw control.isNot(file, "it is no COM server");
        }
        PointerByReference factory = new PointerByReference();
        int status = library.getFunction("DllGetClassObject", VendorLibrary.stdcall())
                .invokeInt(new Object[] {new Guid.GUID(classId), new Guid.GUID(CLASS_FACTORY), factory});
        if (status >= 0) {
            status = Automation.callSlot(factory.getValue(), CREATE_INSTANCE_SLOT, null, new Guid.GUID(DISPATCH), made);
            Automation.release(factory.getValue());
        }
        if (status < 0) {
            throw control.isNot(file, Automation.hex(status));
        }
    }
}
