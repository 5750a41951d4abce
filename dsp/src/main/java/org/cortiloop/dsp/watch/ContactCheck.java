package org.cortiloop.dsp.watch;

import static org.cortiloop.dsp.watch.Ticks.atLeast;
import static org.cortiloop.dsp.watch.Ticks.push;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.ToDoubleFunction;
import org.cortiloop.dsp.statistics.Descriptive;

/**
 * Rates contacts for whoever is placing them. The watch compares a channel with its own past, so one that is bad from the
 * start would pass; this takes the same levels and rules, and compares each channel with the median of its peers.
 *
 * <p>One thread at a time may use it.
 */
public final class ContactCheck {
    /** What is wrong with a contact, the plainest cause first. */
    public enum Finding {
        NONE,
        /** As {@link SignalTrouble#HELD}. */
        HELD,
        /** As {@link SignalTrouble#HUM}. */
        HUM,
        /** Far larger than its peers, or than any brain's signal. */
        NOISY,
        /** It has jumped within the last 8 s, and its peers have not. */
        POPS,
        /** Far smaller than its peers, or than any brain's signal. */
        WEAK
    }

    /** The median of fewer could be the bad one. */
    private static final int FEWEST_PEERS = 3;

    /** Sound contacts differ from each other by more than one differs from its own past, so these exceed the watch's ratios. */
    private static final float NOISY_RATIO = 8, WEAK_RATIO = 0.1f;

    /** A step from one sample to the next. A discharge can be as large, but takes longer. */
    private static final float POP_RATIO = 10, SMALLEST_POP_UV = 500;

    private final int tickFrames;
    private final int[] channels;
    private final LevelMeter meter;
    private final Contact[] contacts;
    private final Reference unlearnt = new Reference();
    private int frameInTick;
    private boolean settled;

    /**
     * The rate must be at least {@link TroubleWatch#LOWEST_RATE_HZ}.
     *
     * @param peers the indices in a frame of channels that should look alike, in microvolts
     */
    public ContactCheck(double rateHz, int[] peers) {
        channels = peers.clone();
        tickFrames = (int) (rateHz / Ticks.PER_S);
        meter = new LevelMeter(channels, rateHz);
        contacts = new Contact[channels.length];
        Arrays.setAll(contacts, i -> new Contact());
    }

    /** Takes the frame that begins at the offset. The first quarter of a second only settles the filters. */
    public void append(float[] frames, int offset) {
        meter.append(frames, offset, settled);
        for (int i = 0; i < contacts.length; i++) {
            contacts[i].take(frames[offset + channels[i]]);
        }
        if (++frameInTick == tickFrames) {
            if (settled) {
                judgeTick();
            }
            meter.beginTick();
            Arrays.stream(contacts).forEach(contact -> contact.jumpUv = 0);
            frameInTick = 0;
            settled = true;
        }
    }

    /** Tells the finding for each channel, with its index in a frame. */
    public void forEach(ObjIntConsumer<Finding> listener) {
        for (int i = 0; i < contacts.length; i++) {
            listener.accept(contacts[i].finding(), channels[i]);
        }
    }

    private void judgeTick() {
        List<Contact> sound = new ArrayList<>();
        for (int i = 0; i < contacts.length; i++) {
            meter.read(i, contacts[i].levels);
            if (contacts[i].lead.take(contacts[i].levels, unlearnt, false)) {
                sound.add(contacts[i]);
            }
        }
        double rhythmUv = median(sound, contact -> contact.levels.rhythmUv);
        double fastUv = median(sound, contact -> contact.levels.fastUv);
        double jumpUv = median(sound, contact -> contact.jumpUv);
        for (Contact contact : contacts) {
            contact.compare(rhythmUv, fastUv, jumpUv);
        }
    }

    /** NaN, against which nothing stands out, if they are too few. */
    private static double median(List<Contact> sound, ToDoubleFunction<Contact> level) {
        return sound.size() < FEWEST_PEERS
                ? Double.NaN
                : Descriptive.median(sound.stream().mapToDouble(level).toArray());
    }

    private static final class Contact {
        private final Levels levels = new Levels();
        private final LeadJudge lead = new LeadJudge();
        private float lastUv = Float.NaN;
        private float jumpUv;
        private int noisy;
        private int weak;
        private int popped;

        void take(float uv) {
            float stepUv = Math.abs(uv - lastUv);
            jumpUv = stepUv > jumpUv ? stepUv : jumpUv;
            lastUv = uv;
        }

        void compare(double rhythmUv, double fastUv, double usualJumpUv) {
            noisy = push(
                    noisy,
                    levels.rhythmUv > LeadJudge.LARGEST_UV
                            || levels.rhythmUv > Math.max(ActivityJudge.SMALLEST_SURGE_UV, NOISY_RATIO * rhythmUv)
                            || levels.fastUv > Math.max(ActivityJudge.SMALLEST_SURGE_UV, NOISY_RATIO * fastUv));
            weak = push(weak, levels.rhythmUv < LeadJudge.SMALLEST_UV || levels.rhythmUv < WEAK_RATIO * rhythmUv);
            popped = push(popped, jumpUv > Math.max(SMALLEST_POP_UV, POP_RATIO * usualJumpUv));
        }

        /** A lasting fault fills three ticks of four, which a blink or a spike does not. */
        Finding finding() {
            int troubles = lead.troubles();
            if ((troubles & SignalTrouble.HELD.bit()) != 0) {
                return Finding.HELD;
            } else if ((troubles & SignalTrouble.HUM.bit()) != 0) {
                return Finding.HUM;
            } else if (atLeast(3, 4, noisy)) {
                return Finding.NOISY;
            } else if (popped != 0) {
                return Finding.POPS;
            }
            return atLeast(3, 4, weak) ? Finding.WEAK : Finding.NONE;
        }
    }
}
