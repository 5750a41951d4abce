package org.cortiloop.drivers.pentusa;

import com.sun.jna.Library;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import com.sun.jna.SymbolProvider;
import com.sun.jna.platform.win32.OleAuto;
import com.sun.jna.platform.win32.Variant;
import com.sun.jna.ptr.IntByReference;
import com.sun.jna.ptr.PointerByReference;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.cortiloop.drivers.vendor.DirectCalls;
import org.cortiloop.drivers.vendor.VendorLibrary;
import org.jspecify.annotations.Nullable;

/**
 * A COM object's {@code IDispatch}. Arguments are laid out once and reused, since jna-platform's structures would
 * allocate on every poll. P is the width of a pointer.
 *
 * <pre>
 * VARIANT    | type u16 | 6 reserved | value, 2 P |
 * DISPPARAMS | VARIANTs, last argument first, P | named arguments P | count u32 | named count u32 |
 * </pre>
 */
final class Automation implements TdtControl {
    private static final int RELEASE_SLOT = 2, GET_IDS_SLOT = 5, INVOKE_SLOT = 6;
    private static final int VALUE_AT = 8;
    private static final int VARIANT_BYTES = VALUE_AT + 2 * Native.POINTER_SIZE;
    private static final int GUID_BYTES = 16;
    private static final int USER_LOCALE = 0x400;
    private static final Map<Long, NativeLibrary> INVOKERS = new ConcurrentHashMap<>();

    private final Pointer self;
    private final NativeLibrary strings;
    private final Memory nullGuid = zeroed(GUID_BYTES);
    private final List<Call> kept = new ArrayList<>();

    /** The second argument has SysAllocString and SysFreeString. */
    Automation(Pointer self, NativeLibrary strings) {
        this.self = self;
        this.strings = strings;
    }

    private static native int invoke(
            Pointer self,
            int member,
            Pointer guid,
            int locale,
            short flags,
            Pointer parameters,
            Pointer result,
            @Nullable Pointer exception,
            @Nullable Pointer badArgument);

    @Override
    public double number(String method, Object... arguments) throws IOException {
        try (Call call = new Call(method, arguments, false)) {
            return call.number();
        }
    }

    @Override
    public String text(String method, Object... arguments) throws IOException {
        try (Call call = new Call(method, arguments, false)) {
            return call.text();
        }
    }

    /** Of all objects in a process, only those of one class may prepare any. */
    @Override
    public Prepared prepare(String method, Object... arguments) throws IOException {
        NativeLibrary invoker = INVOKERS.computeIfAbsent(
                Pointer.nativeValue(slot(self, INVOKE_SLOT)),
                address -> NativeLibrary.getProcess(Map.of(
                        Library.OPTION_SYMBOL_PROVIDER,
                        (SymbolProvider) (handle, name, parent) -> address,
                        Library.OPTION_CALLING_CONVENTION,
                        VendorLibrary.stdcall())));
        DirectCalls.bind(Automation.class, invoker);
        Call call = new Call(method, arguments, true);
        kept.add(call);
        return call;
    }

    @Override
    public void close() {
        kept.forEach(Call::close);
        release(self);
    }

    static void release(Pointer object) {
        callSlot(object, RELEASE_SLOT);
    }

    static int callSlot(Pointer object, int slot, @Nullable Object... arguments) {
        return com.sun.jna.Function.getFunction(slot(object, slot), VendorLibrary.stdcall())
                .invokeInt(Stream.concat(Stream.of(object), Arrays.stream(arguments))
                        .toArray());
    }

    static String hex(int status) {
        return String.format(Locale.ROOT, "COM error 0x%08X", status);
    }

    private static Pointer slot(Pointer object, int slot) {
        return object.getPointer(0).getPointer((long) slot * Native.POINTER_SIZE);
    }

    private static Memory zeroed(long bytes) {
        Memory memory = new Memory(bytes);
        memory.clear();
        return memory;
    }

    private Pointer allocate(String text) {
        byte[] wide = (text + '\0').getBytes(StandardCharsets.UTF_16LE);
        return strings.getFunction("SysAllocString", VendorLibrary.stdcall()).invokePointer(new Object[] {wide});
    }

    private void free(Pointer text) {
        strings.getFunction("SysFreeString", VendorLibrary.stdcall()).invokeVoid(new Object[] {text});
    }

    private final class Call implements Prepared, AutoCloseable {
        private final String method;
        private final int member;
        private final int count;
        private final boolean direct;
        private final Memory variants;
        private final Memory parameters = zeroed(2L * Native.POINTER_SIZE + 2 * Integer.BYTES);
        private final Memory result = zeroed(VARIANT_BYTES);
        private final List<Pointer> texts = new ArrayList<>();

        private Call(String method, Object[] arguments, boolean direct) throws IOException {
            this.method = method;
            this.direct = direct;
            count = arguments.length;
            Pointer name = allocate(method);
            IntByReference found = new IntByReference();
            int status = callSlot(self, GET_IDS_SLOT, nullGuid, new PointerByReference(name), 1, USER_LOCALE, found);
            free(name);
            require(status);
            member = found.getValue();
            variants = zeroed((long) Math.max(1, count) * VARIANT_BYTES);
            for (int i = 0; i < count; i++) {
                put(i, arguments[i]);
            }
            parameters.setPointer(0, count == 0 ? null : variants);
            parameters.setInt(2L * Native.POINTER_SIZE, count);
        }

        @Override
        public void setInt(int argument, int value) {
            variants.setInt(placeOf(argument) + VALUE_AT, value);
        }

        @Override
        public double number() throws IOException {
            return switch (make()) {
                case Variant.VT_I4 -> result.getInt(VALUE_AT);
                case Variant.VT_R4 -> result.getFloat(VALUE_AT);
                case Variant.VT_R8 -> result.getDouble(VALUE_AT);
                default ->
                    throw new IOException("TDT's control answered " + method
                            + " with no number; check the version of TDT's ActiveX package.");
            };
        }

        private String text() throws IOException {
            Pointer text = make() == Variant.VT_BSTR ? result.getPointer(VALUE_AT) : null;
            if (text == null) {
                return "";
            }
            texts.add(text);
            return new String(text.getByteArray(0, text.getInt(-Integer.BYTES)), StandardCharsets.UTF_16LE);
        }

        @Override
        public void close() {
            texts.forEach(Automation.this::free);
            Stream.of(variants, parameters, result).forEach(Memory::close);
        }

        /** Returns the type of the result. */
        private int make() throws IOException {
            result.setShort(0, (short) Variant.VT_EMPTY);
            short flags = (short) OleAuto.DISPATCH_METHOD;
            require(
                    direct
                            ? invoke(self, member, nullGuid, USER_LOCALE, flags, parameters, result, null, null)
                            : callSlot(
                                    self,
                                    INVOKE_SLOT,
                                    member,
                                    nullGuid,
                                    USER_LOCALE,
                                    flags,
                                    parameters,
                                    result,
                                    null,
                                    null));
            return result.getShort(0);
        }

        private void put(int argument, Object value) {
            long at = placeOf(argument);
            int type;
            if (value instanceof Integer whole) {
                type = Variant.VT_I4;
                variants.setInt(at + VALUE_AT, whole);
            } else if (value instanceof Float real) {
                type = Variant.VT_R4;
                variants.setFloat(at + VALUE_AT, real);
            } else if (value instanceof Pointer floats) {
                type = Variant.VT_BYREF | Variant.VT_R4;
                variants.setPointer(at + VALUE_AT, floats);
            } else {
                type = Variant.VT_BSTR;
                texts.add(allocate((String) value));
                variants.setPointer(at + VALUE_AT, texts.get(texts.size() - 1));
            }
            variants.setShort(at, (short) type);
        }

        private long placeOf(int argument) {
            return (long) (count - 1 - argument) * VARIANT_BYTES;
        }

        private void require(int status) throws IOException {
            if (status < 0) {
                throw new IOException("TDT's control refused " + method + " (" + hex(status)
                        + "); check the version of TDT's ActiveX package, and the Pentusa with zBUSmon.");
            }
        }
    }
}
