package org.cortiloop.drivers.recording;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Small files of every format, laid out by hand from the formats' descriptions. */
public final class Samples {
    public static final String DSI = """
            # Mains_Frequency_(Hz) =,50,,,,,,,
            # Sample_Frequency_(Hz) =,300,,,,,,,
            # Sensor_Data_Units =,uV,,,,,,,
            # Patient_ID =,X F 01-JAN-2000 Secret_Name,,,,,,,
            Time,LE,X1:LEOG,Trigger,Time_Offset,ADC_Status,ADC_Sequence,Event,Comments
            0.0033, 120.0 ,-300.3,0,6,0,254,0,Start Data Acquisition
            0.0067,121.5,-298.8,4,13,0,255,0,
            0.0100,122.5,-297.8,4,18,0,0,0,
            0.0133,123.5,-296.8,0,42,0,4,2,eyes closed, tired
            0.0167,124.5,-295.8,0,48,0,5,0,
            """;

    private Samples() {}

    public static Path brainVision(Path folder, String common, String sections, Bytes data) throws IOException {
        data.writeTo(folder.resolve("a.eeg"));
        Files.writeString(folder.resolve("a.vmrk"), """
                Brain Vision Data Exchange Marker File, Version 1.0
                [Marker Infos]
                Mk1=New Segment,,1,1,0,20240102030405000006
                Mk2=Stimulus,S  1,2,1,-1
                Mk3=New Segment,,3,1,0
                """);
        return Files.writeString(
                folder.resolve("a.vhdr"),
                String.join(
                        "\n",
                        "BrainVision Data Exchange Header File Version 1.0",
                        "[Common Infos]",
                        "DataFile=$b.eeg",
                        "MarkerFile=a.vmrk",
                        "NumberOfChannels=2",
                        "SamplingInterval=3333.333",
                        common,
                        sections,
                        "[Channel Infos]",
                        "Ch1=C3,,0.5,\u00B5V",
                        "Ch2=St\u00E4rke,,2,mV",
                        "[Comment]",
                        "Ch3=free text",
                        ""));
    }

    /** Three records of a second, starting at 0.25, 1.25 and 5.25 s: Fast counts up at 4 Hz, Slow in tens at 2 Hz. */
    public static Path edf(Path file, int width, String recordCount) throws IOException {
        String family = width == 2 ? "EDF" : "BDF";
        Bytes bytes = new Bytes()
                .add(
                        width == 2 ? pad(8, "0") : "\u00FFBIOSEMI",
                        pad(80, "X F 01-JAN-2000 Secret_Name", "Startdate 02-JAN-2024"),
                        "31.02.2410.00.00",
                        pad(8, "1280"),
                        pad(44, family + "+D"),
                        pad(8, recordCount, "1"),
                        pad(4, "4"),
                        pad(16, "Fast", "Slow\0\0", "Status", family + " Annotations"),
                        pad(80, "", "", "", ""),
                        pad(8, "\u0083\u00CAV", "degC", "", ""),
                        pad(8, "50,0", "-100", "-100", "-1"),
                        pad(8, "-50,0", "100", "100", "1"),
                        pad(8, "-100", "-100", "-100", "-100"),
                        pad(8, "100", "100", "100", "100"),
                        pad(80, "", "", "", ""),
                        pad(8, "4", "2", "4", "24"),
                        pad(32, "", "", "", ""));
        List<String> annotations = List.of(
                "+0.25\024\024\0+0.75\0250.5\024gr\u00FCn\024\0",
                "+1.25\024\024\0+3\024in gap\024\0",
                "+5.25\024\024\0+5.5\024Stimulus/S  1\024b\024\0");
        for (int record = 0; record < 3; record++) {
            for (int value : new int[] {
                4 * record,
                4 * record + 1,
                4 * record + 2,
                4 * record + 3,
                20 * record,
                20 * record + 10,
                0,
                0,
                record == 1 ? 7 : 0,
                0
            }) {
                bytes.integer(value, width);
            }
            bytes.add(
                    annotations.get(record),
                    "\0".repeat(24 * width - annotations.get(record).length()));
        }
        return bytes.writeTo(file);
    }

    private static String pad(int width, String... texts) {
        return Arrays.stream(texts)
                .map(text -> text + " ".repeat(width - text.length()))
                .collect(Collectors.joining());
    }

    /** Six samples of three int32 channels, with a state that straddles bytes. */
    public static Path bci2000(Path file) throws IOException {
        String rest = String.join(
                "\r\n",
                " SourceCh= 3 StatevectorLen= 5 DataFormat= int32",
                "[ State Vector Definition ] ",
                "TargetCode 16 9 0 1",
                "SourceTime 16 0 2 1",
                "Idle 1 0 0 0",
                "[ Parameter Definition ] ",
                "Source:A%20B int samplingrate= 1/2kHz 256Hz 1 % // rate",
                "Demo matrix Nested= 2 1 { matrix 1 2 a b } { matrix 1 { x y } c % }",
                "Source list ChannelNames= {a b} Left%20Arm 5%%//x % // names",
                "Source floatlist SourceChGain= 2 0.1muV 1mV 7 % %",
                "Source floatlist SourceChOffset= 1 10",
                "",
                "");
        Bytes bytes = new Bytes().add("BCI2000V= 1.1 HeaderLen= " + (28 + rest.length()), rest);
        for (int i = 0; i < 6; i++) {
            bytes.add(100_010 + i, -2, 1000).integer((i == 2 || i == 3 ? 0xAE51L << 1 : 0) | (long) i << 17, 5);
        }
        return bytes.writeTo(file);
    }

    public static Bytes xdfChunk(int tag, Object... content) {
        Bytes body = new Bytes().add((short) tag).add(content);
        return new Bytes().add((byte) 4, body.size(), body);
    }

    public static Bytes xdfHeader(
            int id, String name, String type, int channels, int rateHz, String format, String desc) {
        return xdfChunk(
                2,
                id,
                "<?xml version=\"1.0\"?><info><name>" + name + "</name><type>" + type + "</type><channel_count>"
                        + channels + "</channel_count><nominal_srate>" + rateHz + "</nominal_srate><channel_format>"
                        + format + "</channel_format><desc>" + desc + "</desc></info>");
    }

    /**
     * EEG at 100 Hz whose values count its 300 samples. Its clock is 1000 s behind and is reset before sample 200, which
     * comes 3 s late. One offset is garbage. The markers, on the recorder's clock, belong to samples 50 and 250.
     */
    public static Bytes xdf() {
        Bytes bytes = new Bytes()
                .add(
                        "XDF:",
                        xdfChunk(1, "<info><version>1.0</version></info>"),
                        xdfHeader(
                                7,
                                "Amp",
                                "EEG",
                                1,
                                100,
                                "int16",
                                "<channels><channel><label>C3</label><unit>millivolts</unit></channel></channels>"),
                        xdfHeader(0, "Cues", "Markers", 1, 0, "string", ""),
                        xdfHeader(8, "Audio", "Audio", 1, 8000, "int8", ""),
                        xdfChunk(3, 8, (byte) 1, (byte) 1, (byte) 8, 1010.0, (byte) -5));
        for (int chunk = 0; chunk < 3; chunk++) {
            double startS = chunk < 2 ? 10 + chunk : 10.5;
            double offsetS = chunk < 2 ? 1000 : 1004.5;
            Bytes samples = new Bytes().add((byte) 8, startS, (short) (100 * chunk));
            IntStream.range(100 * chunk + 1, 100 * chunk + 100).forEach(value -> samples.add((byte) 0, (short) value));
            bytes.add(
                    xdfChunk(4, 7, startS, offsetS),
                    xdfChunk(3, 7, (byte) 1, (byte) 100, samples),
                    xdfChunk(4, 7, startS + 0.9, offsetS),
                    xdfChunk(5, Long.reverseBytes(0x43A546DCCBF5410FL), Long.reverseBytes(0xB30ED5467383CBE4L)));
        }
        return bytes.add(
                xdfChunk(4, 7, 11.5, 77.0),
                xdfChunk(
                        3, 0, (byte) 4, 2, (byte) 8, 1010.5, (byte) 1, (byte) 2, "go", (byte) 8, 1015.5, (byte) 1,
                        (byte) 4, "stop"));
    }

    /**
     * Wav1 has two float channels at 12207.03125 Hz, counting microvolts up and down, with 8 samples missing before sample
     * 16. Slow has one int16 channel at half the rate. A strobe belongs to sample 18.
     */
    public static Path tdt(Path folder) throws IOException {
        double rateHz = 12207.03125;
        double zeroS = 1.5e9;
        Bytes index = new Bytes().add("\0".repeat(40), 10, 0x8801, 1, 0, zeroS, 0L, 0, 0f);
        Bytes samples = new Bytes();
        for (int run = 0; run < 3; run++) {
            double timeS = zeroS + (run < 2 ? run : 3) * 8 / rateHz;
            for (int channel : run == 1 ? List.of(1, 2) : List.of(2, 1)) {
                index.add(18, 0x8101, "Wav1", channel, timeS, (long) samples.size(), 0, (float) rateHz);
                IntStream.range(8 * run, 8 * run + 8).forEach(i -> samples.add((channel == 1 ? i : -i) * 1e-6f));
            }
            index.add(12, 0x8101, "Slow", 1, timeS, (long) samples.size(), 2, (float) (rateHz / 2));
            IntStream.range(4 * run, 4 * run + 4).forEach(i -> samples.add((short) (10 * i)));
        }
        index.add(10, 0x0101, "Stim", 0, zeroS + 26 / rateHz, 3.0, 4, 0f, 10, 0x8801, 2, 0, zeroS + 1, 0L, 0, 0f)
                .writeTo(folder.resolve("tank_block.tsq"));
        samples.writeTo(folder.resolve("tank_block.tev"));
        return folder;
    }

    /** Two hours of one channel at 12207.03125 Hz, which hold 1, 2 and then 3. */
    public static Path sev(Path folder) throws IOException {
        Bytes header = new Bytes()
                .add(
                        0L,
                        "SEV",
                        (byte) 2,
                        "????",
                        (short) 1,
                        (short) 1,
                        (short) 2,
                        (short) 0,
                        (byte) 2,
                        (byte) 2,
                        (short) 2,
                        "\0".repeat(12));
        new Bytes().add(header, (short) 1, (short) 2).writeTo(folder.resolve("tank_block_RAW1_Ch1.sev"));
        new Bytes().add(header, (short) 3).writeTo(folder.resolve("tank_block_RAW1_Ch1-1h.sev"));
        return folder;
    }
}
