package org.cortiloop.server.engine.watch;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import org.cortiloop.dsp.filter.FrameDelay;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.dsp.signal.StepClock;
import org.cortiloop.dsp.watch.SignalTrouble;
import org.cortiloop.dsp.watch.TroubleWatch;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.server.engine.core.Alarm;
import org.cortiloop.server.engine.core.Event;
import org.cortiloop.server.engine.core.StimulusEvents;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the signal and a paradigm. Under an alarm it makes steps invalid, and while a channel is only suspect, or
 * has yet to be learnt, it marks them as unfit for a pulse. It is a tripwire and makes no diagnosis.
 *
 * <p>Like a paradigm it has the sample count for its clock. It allocates only when an alarm begins, changes or ends.
 */
public final class Watch {
    /** The rhythms need about this long to recover from a movement. */
    private static final double REST_SETTLING_S = 1;

    private static final double BETWEEN_CHANGES_S = 1, BETWEEN_WARNINGS_S = 30;

    /** Trouble on a quarter of the channels concerns the patient, unless they are so few that blinking reaches them all. */
    private static final int WIDESPREAD_SHARE = 4, WIDESPREAD_LEAST = 8;

    private static final SignalTrouble[] TROUBLES = SignalTrouble.values();

    /**
     * Where a stimulus's artefact lies.
     *
     * @param marker the sync marker that begins one, if there is any
     * @param leadSamples by which it may begin early
     */
    public record Artefacts(@Nullable String marker, double lengthMs, int leadSamples) {}

    private final ChannelLayout layout;
    private final @Nullable Artefacts artefacts;
    private final BitSet[] raised = new BitSet[TROUBLES.length];
    private final BitSet[] warnedOf = new BitSet[TROUBLES.length];
    private final long restSettlingSamples;
    private final FrameDelay lead;
    private BitSet watched;
    private BitSet read;
    private TroubleWatch detector;
    private long restFrom = Long.MAX_VALUE;
    private long nextChange;
    private long nextWarning;

    /**
     * Throws {@link InputException} if the rate is too low.
     *
     * @param watched see {@link #channelsToFollow}
     * @param read those whose trouble stops the feedback; empty if the paradigm only records
     * @param artefacts null unless the session stimulates, and then trouble on any watched channel is an alarm
     */
    public Watch(ChannelLayout layout, BitSet watched, BitSet read, @Nullable Artefacts artefacts) {
        this.layout = layout;
        this.watched = watched;
        this.read = read;
        this.artefacts = artefacts;
        detector = new TroubleWatch(layout.count(), layout.rateHz(), watched);
        lead = new FrameDelay(layout.count(), artefacts == null ? 0 : artefacts.leadSamples(), this::judge);
        restSettlingSamples = samples(REST_SETTLING_S);
        Arrays.setAll(raised, kind -> new BitSet(layout.count()));
        Arrays.setAll(warnedOf, kind -> new BitSet(layout.count()));
    }

    /** The good brain channels, and any bad one that is read all the same: that is the likeliest to pass for intent. */
    public static BitSet channelsToFollow(ChannelLayout layout, BitSet goodBrain, BitSet read) {
        BitSet followed = (BitSet) goodBrain.clone();
        read.stream()
                .filter(channel -> layout.channels().get(channel).isBrain())
                .forEach(followed::set);
        return followed;
    }

    /** For a change of settings. What was learnt is kept, and so are the alarms, unless a channel is added. */
    public void adopt(BitSet nowWatched, BitSet nowRead) {
        read = nowRead;
        if (nowWatched.stream().allMatch(watched::get)) {
            detector.keepOnly(nowWatched);
        } else {
            detector = new TroubleWatch(layout.count(), layout.rateHz(), nowWatched);
        }
        watched = nowWatched;
    }

    public void onEvent(Event event) {
        if (event.is(Event.GAP)) {
            lead.flush();
            detector.restart();
        } else if (event.is(Alarm.RELEARN)) {
            detector.relearn();
        } else if (StimulusEvents.wasGiven(event)) {
            detector.blank(lead.waitingFrames() + event.whole("blankSamples"));
        } else if (artefacts != null
                && artefacts.marker() != null
                && event.is(Event.MARKER)
                && event.toMarker().matches(artefacts.marker())) {
            detector.blank(lead.waitingFrames() + samples(artefacts.lengthMs() / 1000));
        }
    }

    public void onFrames(float[] frames, int offset, int frameCount) {
        lead.append(frames, offset, frameCount);
    }

    /** Comes before the paradigm ends its step, so that it neither acts on trouble nor learns from it. */
    public void beforeStep(Decision decision, Consumer<Event> events) {
        boolean ringing = false;
        for (SignalTrouble kind : TROUBLES) {
            BitSet channels = detector.alarmed(kind);
            boolean rings = rings(kind, channels);
            tell(kind, channels, rings, decision.sample, events);
            ringing |= rings;
        }
        decision.valid &= !ringing;
        // A warning says that the run goes on, which under an alarm it does not.
        for (int kind = 0; kind < TROUBLES.length && !ringing; kind++) {
            warn(TROUBLES[kind], decision.sample, events);
        }
        decision.suspect = artefacts != null
                && (!detector.isReady() || !detector.suspects().isEmpty());
    }

    /** Comes after it, when the step's phase is known. */
    public void afterStep(Decision decision) {
        restFrom = decision.phase.equals(Decision.REST) ? Math.min(restFrom, decision.sample) : Long.MAX_VALUE;
        detector.setMoving(decision.phase.equals(Decision.MOVE));
        detector.setResting(decision.sample - restFrom >= restSettlingSamples);
    }

    private void judge(float[] frames, int offset, int frameCount) {
        detector.append(frames, offset, frameCount);
    }

    private boolean rings(SignalTrouble kind, BitSet channels) {
        if (channels.isEmpty()) {
            return false;
        }
        int count = channels.cardinality();
        if (artefacts != null
                || kind == SignalTrouble.COLLAPSE
                || count >= Math.max(WIDESPREAD_LEAST, watched.cardinality() / WIDESPREAD_SHARE)) {
            return true;
        }
        // A run that only records can do without a bad lead or two, but must not go on through a seizure.
        return read.isEmpty()
                ? kind == SignalTrouble.SURGE || 2 * count > watched.cardinality()
                : channels.intersects(read);
    }

    private void tell(SignalTrouble kind, BitSet channels, boolean rings, long sample, Consumer<Event> events) {
        BitSet told = raised[kind.ordinal()];
        if (rings && (told.isEmpty() || (sample >= nextChange && !told.equals(channels)))) {
            events.accept(alarm(kind, channels).toEvent(told.isEmpty() ? Alarm.RAISED : Alarm.CHANGED));
            copy(channels, told);
            nextChange = sample + samples(BETWEEN_CHANGES_S);
        } else if (!rings && !told.isEmpty()) {
            events.accept(alarm(kind, told).toEvent(Alarm.ENDED));
            told.clear();
        }
    }

    private void warn(SignalTrouble kind, long sample, Consumer<Event> events) {
        BitSet channels = detector.alarmed(kind);
        BitSet warned = warnedOf[kind.ordinal()];
        if (sample >= nextWarning && !channels.equals(warned)) {
            copy(channels, warned);
            if (!channels.isEmpty()) {
                events.accept(Event.warning(
                        Event.Origin.LOOP,
                        "The watch sees " + alarm(kind, channels).finding()
                                + ". The run goes on, since no feedback rests on that."));
                nextWarning = sample + samples(BETWEEN_WARNINGS_S);
            }
        }
    }

    private Alarm alarm(SignalTrouble kind, BitSet channels) {
        return new Alarm(
                kind,
                channels.stream()
                        .mapToObj(channel -> ChannelLayout.plain(
                                layout.channels().get(channel).name()))
                        .toList());
    }

    private static void copy(BitSet from, BitSet to) {
        to.clear();
        to.or(from);
    }

    private long samples(double seconds) {
        return StepClock.samplesCovering(seconds, layout.rateHz());
    }
}
