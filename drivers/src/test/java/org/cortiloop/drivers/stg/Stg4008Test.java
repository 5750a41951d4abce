package org.cortiloop.drivers.stg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.cortiloop.drivers.stimulator.Capabilities;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.drivers.stimulator.SyncOutput;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.drivers.testing.PseudoTerminal;
import org.cortiloop.dsp.testing.Await;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each documented hazard of the device, against the real bridge. */
class Stg4008Test {
    private static final Waveform PULSE = waveform(-500_000, 200, 500_000, 200, 0, 20);
    private static final String PLAYED = "played 1: -500000x200 500000x200 0x20";
    /** Within a pulse nine tenths of the time, so that a careless stop would nearly always leave charge. */
    private static final Waveform LONG_TRAIN = new Waveform(
            Collections.nCopies(2000, waveform(-2000, 4500, 2000, 4500, 0, 1000).steps()).stream()
                    .flatMap(List::stream)
                    .toList());

    @TempDir
    Path folder;

    private final List<String> faults = new CopyOnWriteArrayList<>();
    private StandInStg device;
    private Stimulator stimulator;

    @BeforeEach
    void build() throws Exception {
        device = new StandInStg(folder);
    }

    @AfterEach
    void nothingHarmfulHappened() throws IOException {
        close();
        assertThat(device.log()).noneMatch(line -> line.startsWith("HAZARD") || line.startsWith("played 5"));
    }

    @Test
    void anOldProgramIsClearedAndOursPlaysOnceInNanoampsOnItsOutput() throws IOException {
        open(null);
        assertThatThrownBy(stimulator::fire).hasMessageContaining("no program of this session");
        stimulator.load(PULSE);
        stimulator.fire();
        device.await("played");
        close();
        assertThat(device.log()).element(0).asString().startsWith("connected");
        assertThat(device.log())
                .containsSubsequence("emptied", PLAYED, "emptied")
                .endsWith("disconnected empty")
                .containsOnlyOnce(PLAYED);
    }

    @Test
    void theRangeIsQueriedAndWhatTheLibraryWouldMisreadIsRefused() throws IOException {
        device.misbehave("small");
        open(null);
        assertThat(stimulator.capabilities()).isEqualTo(new Capabilities(8, 1_600_000, 200, 20));
        Map.of(
                        waveform(-2_000_000, 200, 2_000_000, 200, 0, 20), "range",
                        waveform(-2000, 200, 0, 0, 2000, 200, 0, 20), "not 0",
                        waveform(-2000, 210, 2000, 210, 0, 20), "multiple of 20",
                        waveform(-2000, 200, 2000, 200), "end at 0",
                        waveform(-2000, 200, 2000, 180, 0, 20), "balance")
                .forEach((waveform, words) ->
                        assertThatThrownBy(() -> stimulator.load(waveform)).hasMessageContaining(words));
    }

    @ParameterizedTest
    @CsvSource({"repeat, read back other", "unplugged, was removed"})
    void aDownloadThatCannotBeConfirmedLeavesNothingToFire(String fault, String words) throws IOException {
        open(null);
        stimulator.load(PULSE);
        device.misbehave(fault);
        assertThatThrownBy(() -> stimulator.load(PULSE)).hasMessageContaining(words);
        assertThatThrownBy(stimulator::fire).isInstanceOf(IOException.class);
        assertThat(device.log()).endsWith("emptied");
    }

    @ParameterizedTest
    @CsvSource({
        "absent, No stimulator was found",
        "locked, close MC_Stimulus II",
        "two, 'serialNumber to one of: S0, S1'",
        "library, McsUsbNet.dll could not be loaded"
    })
    void aDeviceThatCannotBeOpenedIsExplained(String fault, String words) throws IOException {
        device.misbehave(fault);
        if (fault.equals("library")) {
            Files.delete(folder.resolve("McsUsbNet.dll"));
        }
        assertThatThrownBy(() -> open(null)).hasMessageContaining(words);
    }

    @Test
    void anOutputRateLeftByAnotherProgramIsRefusedWithTheDeviceEmptyAndUnlocked() throws IOException {
        device.misbehave("rate");
        assertThatThrownBy(() -> open(null)).hasMessageContaining("time step is 100000 ns and must be 20000");
        assertThat(device.log()).endsWith("emptied", "disconnected empty");
    }

    @Test
    void theSyncOutputIsHeldFromEachPulsesStartAndEndsLow() throws IOException {
        open(null);
        ((SyncOutput) stimulator).holdSyncFor(1667);
        stimulator.load(PULSE);
        assertThat(device.sync()).isEqualTo("3x200 3x200 1x1280 0x20");
        stimulator.fire();
        device.await("played 1: -500000x200 500000x200 0x1280 0x20");
        stimulator.load(waveform(-2000, 200, 0, 40, 2000, 200, 0, 9560, -2000, 200, 0, 40, 2000, 200, 0, 20));
        assertThat(device.sync()).isEqualTo("3x200 3x40 3x200 1x1240 0x8320 3x200 3x40 3x200 1x1240 0x20");
        stimulator.load(waveform(-2000, 200, 2000, 200, 0, 600, -2000, 200, 2000, 200, 0, 20));
        assertThat(device.sync())
                .as("pulses closer than the hold")
                .isEqualTo("3x200 3x200 1x600 3x200 3x200 1x1280 0x20");
        stimulator.load(waveform(-2000, 1000, 2000, 1000, 0, 20));
        assertThat(device.sync()).as("a pulse longer than the hold").isEqualTo("3x1000 3x1000 0x20");
    }

    @Test
    void aStopFallsBetweenPulsesAndATriggerDuringATrainDoesNotCutIt() throws Exception {
        open(null);
        for (int round = 1; round <= 5; round++) {
            long trains = round;
            stimulator.load(LONG_TRAIN);
            stimulator.fire();
            Await.until("the train", () -> count("played") == trains);
            device.edge();
            Thread.sleep(20);
            assertThat(count("cut")).isEqualTo(round - 1);
            stimulator.stop();
            Await.until("the stop", () -> count("cut") + count("HAZARD") == trains);
        }
    }

    @Test
    void whenTheServerFallsSilentTheBridgeStopsAndEmptiesByItself() throws IOException {
        open(null);
        stimulator.load(LONG_TRAIN);
        stimulator.fire();
        awaitFault("fell silent", false);
        assertThat(device.log()).endsWith("cut between pulses", "emptied");
        assertThatThrownBy(stimulator::fire).isInstanceOf(IOException.class);
    }

    @Test
    void aPulseThatComesLateIsCountedAsLateAndIsAFault() throws IOException {
        open(null);
        stimulator.load(PULSE);
        device.misbehave("slow");
        stimulator.fire();
        Await.until("the confirmation", () -> stimulator.lastLagNs() >= 400_000_000);
        assertThatThrownBy(() -> Await.until("the fault", () -> {
                    stimulator.keepAlive();
                    return false;
                }))
                .rootCause()
                .hasMessageContaining("to give the last pulse");
    }

    @Test
    void aPulseFromElsewhereIsNoticed() throws IOException {
        open(null);
        stimulator.load(PULSE);
        device.edge();
        awaitFault("something other than Cortiloop", true);
        assertThat(device.log()).endsWith("emptied");
    }

    @Test
    void aBridgeThatDiesIsReportedAndANewOneEmptiesTheDevice() throws IOException {
        open(null);
        stimulator.load(PULSE);
        ProcessHandle.of(device.bridgePid()).orElseThrow().destroyForcibly();
        awaitFault("bridge has ended", false);
        close();
        assertThat(count("connected")).isEqualTo(2);
        assertThat(device.log()).endsWith("disconnected empty");
    }

    @Test
    void aTriggerBoxFiresAndTheEdgesOfOpeningAndClosingItsPortFindTheDeviceEmpty() throws Exception {
        List<Byte> written = new CopyOnWriteArrayList<>();
        AtomicBoolean cabled = new AtomicBoolean(true);
        try (PseudoTerminal box = new PseudoTerminal(folder.resolve("box"))) {
            CompletableFuture<Void> wire = CompletableFuture.runAsync(() -> carry(box, written, cabled));
            open(folder.resolve("box").toString());
            Await.until("the box to be at rest", () -> !written.isEmpty());
            stimulator.load(PULSE);
            stimulator.fire();
            device.await("played");
            Await.until("the pulse and the falling edge", () -> {
                stimulator.keepAlive();
                return count("played") == 1 && written.size() == 3;
            });
            stimulator.load(PULSE);
            cabled.set(false);
            stimulator.fire();
            awaitFault("did not reach the stimulator", true);
            stimulator.load(PULSE);
            stimulator.fire();
            assertThatThrownBy(() -> stimulator.load(PULSE))
                    .as("a download right after it")
                    .hasMessageContaining("did not reach");
            Await.until("the third edge to be lost", () -> Collections.frequency(written, (byte) 1) == 3);
            cabled.set(true);
            stimulator.load(PULSE);
            close();
            wire.get();
        }
        assertThat(count("played")).isOne();
        assertThat(written).startsWith((byte) 0, (byte) 1, (byte) 0).containsOnly((byte) 0, (byte) 1);
    }

    @Test
    void theTextForMcStimulusIsInMicroamps() {
        assertThat(McStimulusText.of(PULSE, 2).split("\r\n"))
                .containsSubsequence(
                        "Multi Channel Systems MC_Stimulus II",
                        "ASCII import Version 1.10",
                        "channels: 8",
                        "output mode: current",
                        "format: 4",
                        "channel: 2",
                        "value\ttime",
                        "-500\t200",
                        "500\t200",
                        "0\t20");
    }

    /** Plays the box and its cable, with an edge on opening and on closing, until the port is closed. */
    private void carry(PseudoTerminal box, List<Byte> written, AtomicBoolean cabled) {
        try {
            Optional<byte[]> bytes = Optional.of(Await.value("the port to open", box::read));
            device.edge();
            for (; bytes.isPresent(); bytes = box.read()) {
                for (byte level : bytes.get()) {
                    if (level != 0 && cabled.get()) {
                        device.edge();
                    }
                    written.add(level);
                }
                LockSupport.parkNanos(200_000);
            }
            assertThat(device.log().stream()
                            .filter(line -> !line.startsWith("disconnected"))
                            .toList())
                    .as("when the port closed")
                    .endsWith("emptied");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void awaitFault(String words, boolean keepingAlive) {
        Await.until("the fault '" + words + "' among " + faults, () -> {
            if (keepingAlive) {
                stimulator.keepAlive();
            }
            return faults.stream().anyMatch(fault -> fault.contains(words));
        });
    }

    private long count(String start) throws IOException {
        return device.log().stream().filter(line -> line.startsWith(start)).count();
    }

    private void open(String triggerPort) throws IOException {
        stimulator = new Stg4008Driver()
                .open(new Stg4008Driver.Settings(device.bridge, null, triggerPort, 115_200, 1), 2, faults::add);
    }

    private void close() throws IOException {
        if (stimulator != null) {
            stimulator.close();
            stimulator = null;
        }
    }

    private static Waveform waveform(int... nanoampsAndMicroseconds) {
        return new Waveform(IntStream.range(0, nanoampsAndMicroseconds.length / 2)
                .mapToObj(i -> new Waveform.Step(nanoampsAndMicroseconds[2 * i], nanoampsAndMicroseconds[2 * i + 1]))
                .toList());
    }
}
