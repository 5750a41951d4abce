package org.cortiloop.drivers.gusbamp;

import com.sun.jna.Platform;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.cortiloop.drivers.amplifier.Amplifier;
import org.cortiloop.drivers.amplifier.BuiltInDriver;
import org.cortiloop.drivers.amplifier.ReconnectingAmplifier;
import org.cortiloop.drivers.vendor.VendorLibrary;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.ChannelLayout;

/** The {@code gusbamp} driver. */
public final class GusbampDriver extends BuiltInDriver<GusbampSettings> {
    static final VendorLibrary FILE = new VendorLibrary(
            "g.tec's g.USBamp library",
            Platform.isWindows()
                    ? List.of("gUSBamp.dll")
                    : Stream.of("libgusbampapi.so", "libgUSBAmpAPIso.so")
                            .flatMap(name -> Stream.of(name, name + ".1.11", name + ".1.10"))
                            .toList());

    public GusbampDriver() {
        super("gusbamp", "g.tec g.USBamp, up to four chained units", GusbampSettings.class);
    }

    @Override
    public Optional<String> missing() {
        return FILE.missing();
    }

    @Override
    public Amplifier create(GusbampSettings settings) {
        GusbampLibrary units = load(FILE.locate(settings.library()));
        return new ReconnectingAmplifier(
                () -> new GusbampChain(units, settings),
                settings.stallMs(),
                settings.unitCount() == 1
                        ? "check its power and USB cable"
                        : "check the power, USB and SYNC cables, and that the master comes first in amplifier.serials");
    }

    @Override
    public Optional<ChannelLayout> layoutOf(GusbampSettings settings) {
        return Optional.of(settings.layout());
    }

    /** The two libraries share names with different signatures, so a function that only one has tells them apart. */
    private static GusbampLibrary load(Path file) {
        try {
            boolean gapi = VendorLibrary.exports(FILE.load(file, Map.of()), "GT_SetConfiguration");
            return gapi ? Gapi.load(file) : WindowsDll.load(file);
        } catch (UnsatisfiedLinkError e) {
            throw FILE.isNot(file, Words.reason(e));
        }
    }
}
