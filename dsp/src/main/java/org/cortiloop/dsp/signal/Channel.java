package org.cortiloop.dsp.signal;

import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One channel of a signal. Two channels are equal if their names, units and rails are: the rest describes the same signal
 * more or less fully.
 *
 * @param unit {@link #MICROVOLTS} for every voltage; other quantities keep the unit of their source
 * @param railUv the magnitude that the converter puts out when it clips, or 0 where that is not known
 * @param kindSource where the kind came from
 * @param bad whether its signal is known to be of no use
 */
public record Channel(
        String name,
        String unit,
        float railUv,
        ChannelKind kind,
        KindSource kindSource,
        boolean bad,
        @Nullable Group group,
        @Nullable Position position) {
    public static final String MICROVOLTS = "\u00B5V";

    /** What told a channel's kind. */
    public enum KindSource {
        PROTOCOL,
        DEVICE,
        FILE,
        /** A BIDS table beside the recording. */
        SIDECAR,
        /** Guessed from names and units when a session was recorded, and stored with it. */
        SESSION,
        NAME,
        /** Nothing else tells: a voltage is taken to be of the brain. */
        UNIT;

        /** Whether nobody stated the kind. */
        public boolean isGuess() {
            return this == SESSION || this == NAME || this == UNIT;
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Of an array of contacts. */
    public enum Shape {
        GRID,
        STRIP,
        DEPTH,
        CAP;

        public ChannelKind kind() {
            return this == CAP ? ChannelKind.SCALP : ChannelKind.INTRACRANIAL;
        }

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * The array that a contact belongs to, and its place there. A grid is numbered row by row; the other shapes have one row.
     *
     * @param index of the contact, from 0
     */
    public record Group(String name, Shape shape, int rows, int columns, int index) {}

    /** In the space and the unit of its source, which all channels of a layout share. */
    public record Position(double x, double y, double z) {}

    /** A good channel of the kind that its name and unit suggest. */
    public Channel(String name, String unit, float railUv) {
        this(name, unit, railUv, KindGuess.ofName(name, unit.equals(MICROVOLTS)));
    }

    private Channel(String name, String unit, float railUv, KindGuess guess) {
        this(name, unit, railUv, guess.kind(), guess.source(), false, null, null);
    }

    public static Channel voltage(String name) {
        return new Channel(name, MICROVOLTS, 0);
    }

    public boolean isVoltage() {
        return unit.equals(MICROVOLTS);
    }

    /** Whether it is a voltage of the brain, bad or not. */
    public boolean isBrain() {
        return kind.isBrain() && isVoltage();
    }

    /** Whether it may enter references, {@code all}, suggestions and the watch. */
    public boolean isGoodBrain() {
        return isBrain() && !bad;
    }

    /** A kind that was only guessed is guessed anew, if the new name says anything. */
    public Channel withName(String newName) {
        KindGuess guess = KindGuess.ofName(newName, isVoltage());
        Channel renamed = new Channel(newName, unit, railUv, kind, kindSource, bad, group, position);
        boolean guessed = kindSource.isGuess() && !newName.equals(name);
        return guessed && (guess.source() == KindSource.NAME || kind.isBrain())
                ? renamed.withKind(guess.kind(), guess.source())
                : renamed;
    }

    public Channel withKind(ChannelKind newKind, KindSource source) {
        return new Channel(name, unit, railUv, newKind, source, bad, group, position);
    }

    public Channel withBad(boolean isBad) {
        return new Channel(name, unit, railUv, kind, kindSource, isBad, group, position);
    }

    public Channel withGroup(@Nullable Group newGroup) {
        return new Channel(name, unit, railUv, kind, kindSource, bad, newGroup, position);
    }

    public Channel withPosition(@Nullable Position newPosition) {
        return new Channel(name, unit, railUv, kind, kindSource, bad, group, newPosition);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Channel that
                && name.equals(that.name)
                && unit.equals(that.unit)
                && Float.compare(railUv, that.railUv) == 0;
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, unit, railUv);
    }
}
