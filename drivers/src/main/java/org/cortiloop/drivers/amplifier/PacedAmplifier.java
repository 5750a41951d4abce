package org.cortiloop.drivers.amplifier;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.cortiloop.drivers.amplifier.AmplifierStatus.State;
import org.cortiloop.drivers.stimulator.Waveform;
import org.cortiloop.drivers.threads.Threads;
import org.cortiloop.dsp.input.Words;
import org.jspecify.annotations.Nullable;

/** Plays a {@link SignalSource} as if it were a device, and closes it at the end. */
public final class PacedAmplifier implements Amplifier {
    private final SignalSource source;
    private final double blockMs;
    private final double speed;
    private @Nullable Thread thread;
    private volatile boolean closed;

    public PacedAmplifier(SignalSource source, double blockMs, double speed) {
        this.source = source;
        this.blockMs = blockMs;
        this.speed = speed;
    }

    @Override
    public void start(SampleSink sink) {
        thread = Threads.startDaemon("amplifier", () -> play(sink));
    }

    @Override
    public void onCue(Cue cue) {
        source.onCue(cue);
    }

    @Override
    public void onFlash(long sample, boolean attended) {
        source.onFlash(sample, attended);
    }

    @Override
    public void onStimulus(Waveform waveform) {
        source.onStimulus(waveform);
    }

    @Override
    public void close() {
        closed = true;
        try (source) {
            if (thread != null) {
                thread.interrupt();
                Threads.join(thread);
            }

        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void play(SampleSink sink) {
        String device = source.stream().device();
        AmplifierStatus last = new AmplifierStatus(State.ENDED, "The signal (" + device + ") has ended.");
        try {
            sink.onStream(source.stream());
            sink.onStatus(new AmplifierStatus(State.STREAMING, "Receiving from " + device + "."));
            Pacer pacer = new Pacer(source, blockMs, speed);
            boolean more = true;
            while (more) {
                more = pacer.deliverNext(sink);
            }
        } catch (IOException | RuntimeException e) {
            last = new AmplifierStatus(
                    State.FAILED, "The signal (" + device + ") could not be read: " + Words.reason(e));
        }
        if (!closed) {
            sink.onStatus(last);
        }
    }
}
