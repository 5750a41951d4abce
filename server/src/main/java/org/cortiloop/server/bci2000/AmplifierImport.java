package org.cortiloop.server.bci2000;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.cortiloop.drivers.bci2000.Wildcard;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** The source module's parameters, as an {@code amplifier} section. Each module is told by a parameter that only it has. */
final class AmplifierImport {
    private static final double TDT_CLOCK_HZ = 24_414.0625;
    private static final int GUSBAMP_INPUTS = 16;
    private static final int GUSBAMP_MAX_SCANS = 512;

    /** The filter is a part of its name in {@code SignalSourceFilterChain}. */
    private record Source(String parameter, String filter, Function<AmplifierImport, DraftSection> section) {}

    private static final List<Source> SOURCES = List.of(
            new Source("HostName", "RDA", AmplifierImport::rda),
            new Source("DeviceIDMaster", "gUSBamp", AmplifierImport::gusbamp),
            new Source("DeviceIDs", "gUSBamp", AmplifierImport::gusbamp),
            new Source("DSISerialPort", "DSI", AmplifierImport::dsi),
            new Source("HeadsetAnalogReset", "DSI", AmplifierImport::dsi),
            new Source("CircuitName", "TDT", AmplifierImport::tdt));

    private final SetUp setUp;
    private final ChannelList channels;

    private AmplifierImport(SetUp setUp, ChannelList channels) {
        this.setUp = setUp;
        this.channels = channels;
    }

    /** Empty where there is no driver for the source. */
    static DraftSection of(SetUp setUp, ChannelList channels) {
        AmplifierImport amplifier = new AmplifierImport(setUp, channels);
        DraftSection section = SOURCES.stream()
                .filter(amplifier::isLoaded)
                .max(Comparator.comparingInt(source -> setUp.loadedAt(source.parameter())))
                .map(source -> source.section().apply(amplifier))
                .orElseGet(amplifier::generator);
        if (section.map().isEmpty()) {
            setUp.note(
                    "No amplifier is carried over, so the protocol is for replay; for a live run, add an amplifier section.");
        } else if (setUp.has("SourceChGain")
                && !"simulated".equals(section.map().get("driver"))) {
            setUp.note(
                    "The driver gives microvolts by itself. If SourceChGain did not, weights and offsets need a new calibration.");
        }
        return section;
    }

    private boolean isLoaded(Source source) {
        String chain = "SignalSourceFilterChain";
        if (!setUp.has(source.parameter())) {
            return false;
        }
        if (setUp.loadedAt(chain) == setUp.loadedAt(source.parameter())) {
            return setUp.peek(chain).values().stream().anyMatch(Wildcard.of("*" + source.filter() + "*"));
        }
        // g.tec's other amplifiers share the names of the g.USBamp's parameters, and have this one besides.
        return setUp.loadedAt("RefChList") != setUp.loadedAt(source.parameter());
    }

    private DraftSection generator() {
        boolean numbered = names(channels.known().size()) == null;
        if (!setUp.has("NoiseAmplitude")
                || !numbered
                || !(setUp.rateHz() >= 100)
                || channels.known().size() > 64) {
            return new DraftSection();
        }
        setUp.note("The SIMULATED patient stands in for BCI2000's signal generator.");
        return new DraftSection().put("driver", "simulated").put("rateHz", setUp.rateHz());
    }

    private DraftSection rda() {
        return new DraftSection().put("driver", "brainamp-rda").put("host", setUp.text("HostName", ""), "");
    }

    private DraftSection dsi() {
        if (!setUp.isSet("DSISerialPort")) {
            setUp.note(
                    "DSISerialPort is not in the files; write 'amplifier: {driver: dsi-serial, port: COM4}' with your port.");
            return new DraftSection();
        }
        setUp.note(
                "The headset's voltages are against Pz; set amplifier.reference to ears if BCI2000's were against those.");
        return new DraftSection().put("driver", "dsi-serial").put("port", setUp.text("DSISerialPort", ""));
    }

    private DraftSection tdt() {
        if (setUp.whole("nProcessorsBoard2", 0, 0, 5) > 0) {
            throw setUp.refusal(
                    "nProcessorsBoard2", "asks for a second processor, and the pentusa driver reads one; set it to 0.");
        }
        String folder = setUp.text("CircuitPath", "");
        String separator = folder.isEmpty() || folder.matches(".*[/\\\\]") ? "" : folder.contains("\\") ? "\\" : "/";
        DraftSection tags = new DraftSection();
        for (String tag : List.of("TDTgain", "HPFfreq", "LPFfreq", "notchBW")) {
            tags.put(tag, setUp.has(tag) ? setUp.quantity(tag, setUp.text(tag, ""), "Hz") : null);
        }
        DraftSection section = new DraftSection()
                .put("driver", "pentusa")
                .put("circuit", folder + separator + setUp.text("CircuitName", ""))
                .put("channels", channels.known().size(), 0)
                .put("channelNames", names(channels.known().size()))
                .put("parameters", tags);
        if (!Double.isNaN(setUp.rateHz())) {
            int decimation = (int) Math.max(1, TDT_CLOCK_HZ / setUp.rateHz() + 0.01);
            section.put("decimation", decimation);
            setUp.note("The processor stores every " + decimation + " ticks of its clock, which gives "
                    + Words.number(TDT_CLOCK_HZ / decimation) + " Hz.");
        }
        return section;
    }

    private DraftSection gusbamp() {
        if (setUp.text("AcquisitionMode", "0").matches("[12]")) {
            throw setUp.refusal("AcquisitionMode", "asks for a test signal or for impedances; set it to 0.");
        }
        List<String> serials = serials();
        int units = Math.max(1, serials.size());
        int perUnit = inputsPerUnit(units);
        int scans = setUp.isSet("SampleBlockSize") ? setUp.whole("SampleBlockSize", 0, 1, Integer.MAX_VALUE) : 0;
        DraftSection section = new DraftSection()
                .put("driver", "gusbamp")
                .put("serials", serials, List.of())
                .put("rateHz", Double.isNaN(setUp.rateHz()) ? null : setUp.rateHz())
                .put("scans", scans > 0 && scans <= GUSBAMP_MAX_SCANS ? scans : null)
                .put("channelsPerUnit", perUnit)
                .put("channelNames", names(units * perUnit));
        if (setUp.isOn("FilterEnabled")) {
            section.put("bandPassHz", List.of(hz("FilterHighPass", "0.1"), hz("FilterLowPass", "60")));
        }
        if (setUp.isOn("NotchEnabled")) {
            section.put("notchHz", (hz("NotchHighPass", "58") + hz("NotchLowPass", "62")) / 2);
        }
        if (setUp.isOn("FilterEnabled") || setUp.isOn("NotchEnabled")) {
            setUp.note("The g.USBamp's filters are chosen by their corners alone, not by their order or type.");
        }
        return section.put("commonGround", setUp.whole("CommonGround", 1, 0, 1) == 1 ? null : List.of())
                .put("commonReference", setUp.whole("CommonReference", 1, 0, 1) == 1 ? null : List.of());
    }

    private List<String> serials() {
        List<String> serials = setUp.isSet("DeviceIDs") ? setUp.get("DeviceIDs").values() : List.of();
        String master = setUp.isSet("DeviceIDMaster") ? setUp.text("DeviceIDMaster", "") : "";
        if (serials.size() > 1 && !master.isEmpty() && !master.equalsIgnoreCase(serials.get(0))) {
            throw setUp.refusal(
                    "DeviceIDMaster",
                    "is not the first of DeviceIDs, and here the master's channels come first;"
                            + " reorder the units and their channels.");
        }
        return serials;
    }

    private int inputsPerUnit(int units) {
        List<Double> counts = setUp.isSet("SourceChDevices")
                ? setUp.numbers("SourceChDevices")
                : List.of(
                        channels.isOpen()
                                ? GUSBAMP_INPUTS
                                : (double) channels.known().size() / units);
        // The digital input is a last channel there, and markers here.
        int digital = setUp.isOn("DigitalInput") ? 1 : 0;
        double perUnit = counts.get(0) - digital;
        if (Set.copyOf(counts).size() > 1
                || counts.size() > units
                || perUnit != Math.rint(perUnit)
                || perUnit > GUSBAMP_INPUTS) {
            throw setUp.refusal(
                    "SourceChDevices",
                    "must give each unit of DeviceIDs the same number of channels, up to 16; correct it.");
        }
        if (digital > 0 && units > 1) {
            throw setUp.refusal(
                    "DigitalInput",
                    "adds a channel between the units, which shifts the others; set it to 0, and renumber them.");
        }
        List<Double> inputs = setUp.isSet("SourceChList") ? setUp.numbers("SourceChList") : List.of();
        for (int index = 0; index < Math.min(inputs.size(), units * perUnit); index++) {
            int onUnit = index % (int) perUnit + 1;
            int unit = index / (int) perUnit;
            if (inputs.get(index) != onUnit && inputs.get(index) != unit * GUSBAMP_INPUTS + onUnit) {
                throw setUp.refusal(
                        "SourceChList",
                        "skips or reorders inputs, and the driver takes each unit's from 1 on;"
                                + " empty it, and pick the channels in TransmitChList.");
            }
        }
        return (int) perUnit;
    }

    private double hz(String name, String fallback) {
        return setUp.quantity(name, setUp.text(name, fallback), "Hz");
    }

    /** The first channels' names; null if they only have numbers. */
    private @Nullable List<String> names(int count) {
        List<ChannelList.Item> known = channels.known();
        if (known.stream().allMatch(item -> item.name().startsWith("#"))) {
            return null;
        }
        return IntStream.range(0, count)
                .mapToObj(index ->
                        index < known.size() && !known.get(index).name().startsWith("#")
                                ? known.get(index).name()
                                : "Ch" + (index + 1))
                .toList();
    }
}
