package org.cortiloop.dsp.watch;

import java.util.Arrays;
import java.util.BitSet;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;

/**
 * Judges each channel against its own recent good signal, four times a second, and says which {@link SignalTrouble} holds where.
 *
 * <p>A channel is <em>suspect</em> within about half a second of trouble, which is the time to withhold pulses, and is under an
 * <em>alarm</em> once the trouble has lasted. The alarm ends after 3 s without lasting suspicion. The reference learns
 * from neither an alarm nor a suspicion that has lasted a second. So it follows a change of level that is too small or too slow to ring, whereas a larger one rings
 * until it is over or until {@link #relearn}.
 *
 * <p>Its only clock is the count of frames, and how they are cut makes no difference. It allocates nothing once built. One
 * thread at a time may use it. The sets that it returns hold indices into the frame, and are its own: do not change them.
 */
public final class TroubleWatch {
    /** Slower streams cannot show mains. */
    public static final double LOWEST_RATE_HZ = 120;

    /** A bank's rows fit the processor's first cache. */
    private static final int BANK_CHANNELS = 256;

    /** The filters ring for this long after a start or a gap. */
    private static final double SETTLING_S = 0.25;
    /** An artefact's tail and the first, largest wave of an evoked response are over by then. */
    private static final double AFTER_BLANK_S = 0.1;
    /** A tick is judged if at least this share of it was neither blanked nor settling. */
    private static final double LEAST_SEEN_SHARE = 0.2;

    private static final SignalTrouble[] TROUBLES = SignalTrouble.values();

    private final int frameLength;
    private final int[] indices;
    private final int tickFrames;
    private final int settlingFrames;
    private final int afterBlankFrames;
    private final LevelMeter[] banks;
    private final RepeatFinder repeats;
    private final WatchedChannel[] channels;
    private final Jury jury;
    private final Circumstances now = new Circumstances();
    private final double rateHz;
    private final BitSet[] alarmed = new BitSet[TROUBLES.length];
    private final BitSet suspects;
    private final BitSet reported;
    private long sample;
    private long blankedUntil;
    private long unsettledUntil;
    private int seenFrames;
    private boolean blind;
    private double lastPulse = Double.NEGATIVE_INFINITY;
    private boolean learning;

    /**
     * Throws {@link InputException} if the rate is under {@link #LOWEST_RATE_HZ}.
     *
     * @param watched the brain channels, in microvolts and as the amplifier gave them: a common reference would spread one
     *     lead's trouble over all
     */
    public TroubleWatch(int frameLength, double rateHz, BitSet watched) {
        if (!(rateHz >= LOWEST_RATE_HZ)) {
            throw new InputException("A rate of " + Words.number(rateHz) + " Hz is too low for the watch; at least "
                    + Words.number(LOWEST_RATE_HZ) + " Hz are needed.");
        }
        if (watched.length() > frameLength) {
            throw new IllegalArgumentException("A frame of " + frameLength + " has no index " + (watched.length() - 1));
        }
        this.frameLength = frameLength;
        this.rateHz = rateHz;
        indices = watched.stream().toArray();
        tickFrames = (int) Math.round(rateHz / Ticks.PER_S);
        settlingFrames = (int) Math.round(SETTLING_S * rateHz);
        afterBlankFrames = (int) Math.round(AFTER_BLANK_S * rateHz);
        banks = new LevelMeter[(indices.length + BANK_CHANNELS - 1) / BANK_CHANNELS];
        for (int bank = 0; bank < banks.length; bank++) {
            int from = bank * BANK_CHANNELS;
            int to = Math.min(from + BANK_CHANNELS, indices.length);
            banks[bank] = new LevelMeter(Arrays.copyOfRange(indices, from, to), rateHz);
        }
        repeats = new RepeatFinder(indices, rateHz);
        channels = new WatchedChannel[indices.length];
        Arrays.setAll(channels, i -> new WatchedChannel());
        jury = new Jury(channels);
        Arrays.setAll(alarmed, i -> new BitSet(frameLength));
        suspects = new BitSet(frameLength);
        reported = (BitSet) watched.clone();
        unsettledUntil = settlingFrames;
        publish();
    }

    public void append(float[] frames, int offset, int frameCount) {
        for (int done = 0; done < frameCount; ) {
            int count = (int) Math.min(frameCount - done, tickFrames - sample % tickFrames);
            measure(frames, offset + done * frameLength, count);
            done += count;
            sample += count;
            if (sample % tickFrames == 0) {
                endTick();
            }
        }
    }

    /** The next frames hold a stimulus's artefact. They and the 100 ms after them are not judged. */
    public void blank(long frames) {
        lastPulse = (double) sample;
        blankedUntil = Math.max(blankedUntil, sample + frames);
        unsettledUntil = Math.max(unsettledUntil, blankedUntil + afterBlankFrames);
    }

    /** A gap comes before the next frame. References, suspicions and alarms outlast it. */
    public void restart() {
        unsettledUntil = Math.max(unsettledUntil, sample + settlingFrames);
        for (LevelMeter bank : banks) {
            bank.restart();
        }
    }

    /**
     * Says whether the patient is at rest and has had time to recover from moving. Only then can {@link
     * SignalTrouble#UNRECOVERED} be found: when a rest of 0.75 s or more ends, and after every 3 s of a longer one.
     */
    public void setResting(boolean resting) {
        now.resting = resting;
    }

    /** Says whether the patient has been asked to move, so that the rhythms' return afterwards is not taken for a surge. */
    public void setMoving(boolean moving) {
        now.moving = moving;
    }

    /** From now on it says nothing of the other channels, and does not wait for them. */
    public void keepOnly(BitSet channelsToKeep) {
        reported.and(channelsToKeep);
        publish();
    }

    /** Ends the alarms, and takes the next 4 s for good signal. Only somebody who has looked at the patient may ask for it. */
    public void relearn() {
        jury.relearn();
        publish();
    }

    /**
     * False until every channel has 4 s of sound signal or an alarm, and when blanks and gaps have hidden the last tick. Hum,
     * held or repeated samples and a wrong scale are found even so.
     */
    public boolean isReady() {
        return !learning && !blind;
    }

    /** The channels that are suspect or under an alarm. */
    public BitSet suspects() {
        return suspects;
    }

    /** The channels under an alarm for this trouble. */
    public BitSet alarmed(SignalTrouble trouble) {
        return alarmed[trouble.ordinal()];
    }

    private void measure(float[] frames, int offset, int count) {
        int blanked = framesBefore(blankedUntil, count);
        int unsettled = framesBefore(unsettledUntil, count);
        for (LevelMeter bank : banks) {
            for (int t = 0; t < blanked; t++) {
                bank.bridge();
            }
            for (int t = blanked; t < count; t++) {
                bank.append(frames, offset + t * frameLength, t >= unsettled);
            }
        }
        for (int t = blanked; t < count; t++) {
            repeats.append(frames, offset + t * frameLength);
        }
        seenFrames += count - unsettled;
    }

    private int framesBefore(long end, int count) {
        return (int) Math.max(0, Math.min(count, end - sample));
    }

    private void endTick() {
        if (seenFrames >= LEAST_SEEN_SHARE * tickFrames) {
            for (int i = 0; i < channels.length; i++) {
                banks[i / BANK_CHANNELS].read(i % BANK_CHANNELS, channels[i].levels);
            }
            now.sincePulseS = ((double) sample - lastPulse) / rateHz;
            jury.judge(repeats, now);
            publish();
            blind = false;
        } else {
            blind = true;
        }
        seenFrames = 0;
        repeats.beginTick();
        for (LevelMeter bank : banks) {
            bank.beginTick();
        }
    }

    private void publish() {
        suspects.clear();
        for (BitSet each : alarmed) {
            each.clear();
        }
        learning = false;
        for (int i = 0; i < channels.length; i++) {
            if (!reported.get(indices[i])) {
                continue;
            }
            learning |= channels[i].isLearning();
            if (channels[i].isSuspect() || jury.hasFirstSign(channels[i])) {
                suspects.set(indices[i]);
            }
            for (int alarms = channels[i].alarms(); alarms != 0; alarms &= alarms - 1) {
                alarmed[Integer.numberOfTrailingZeros(alarms)].set(indices[i]);
            }
        }
    }
}
