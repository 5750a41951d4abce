package org.cortiloop.drivers.parsing;

import java.util.Locale;
import java.util.Optional;
import org.cortiloop.dsp.signal.Channel;
import org.cortiloop.dsp.signal.Channel.KindSource;
import org.cortiloop.dsp.signal.ChannelKind;

/** The words by which EDF, LSL, XDF and BIDS give a channel's type. */
public final class ChannelTypes {
    private ChannelTypes() {}

    /** Empty for an unknown word, and for EEG, which clinical systems and LSL's connectors write on every input. */
    public static Optional<ChannelKind> kindOf(String type) {
        return Optional.ofNullable(
                switch (type.strip().toUpperCase(Locale.ROOT)) {
                    case "ECOG", "SEEG", "IEEG", "DBS", "LFP" -> ChannelKind.INTRACRANIAL;
                    case "EMG" -> ChannelKind.EMG;
                    case "EOG", "HEOG", "VEOG" -> ChannelKind.EOG;
                    case "ECG", "EKG" -> ChannelKind.ECG;
                    case "TRIG", "TRG", "TRIGGER", "STIM", "EVENT", "MARKER", "MARKERS" -> ChannelKind.TRIGGER;
                    case "ACCEL", "ACCELEROMETER", "GYRO", "POS", "VEL", "JNTANG", "MOCAP", "FORCE" ->
                        ChannelKind.MOVEMENT;
                    case "MISC", "AUX", "BIO", "RESP", "SAO2", "GSR", "EDA", "PPG", "ERG", "LIGHT", "SOUND", "AUDIO" ->
                        ChannelKind.OTHER;
                    default -> null;
                });
    }

    /** The channel, of the kind that a type gives, if any. A type such as MISC leaves a closer guess as it is. */
    public static Channel typed(Channel channel, String type, KindSource source) {
        return kindOf(type)
                .filter(kind -> kind != ChannelKind.OTHER
                        || channel.kind() == ChannelKind.OTHER
                        || channel.kind().isBrain())
                .map(kind -> channel.withKind(kind, source))
                .orElse(channel);
    }

    /** As {@link #typed}, in a stream whose own type counts for a channel that has none and whose name says nothing. */
    public static Channel typed(Channel channel, String type, String streamType, KindSource source) {
        boolean untold = type.isBlank() && channel.kindSource() == KindSource.UNIT;
        return typed(channel, untold ? streamType : type, source);
    }

    /** EDF+ puts the type before the first blank of a label, as in {@code EMG chin}. */
    public static Channel typedByPrefix(Channel channel) {
        String[] words = channel.name().strip().split(" +", 2);
        return words.length < 2 ? channel : typed(channel, words[0], KindSource.FILE);
    }

    /** For an LSL stream's description. */
    public static String lslType(Channel channel) {
        return switch (channel.kind()) {
            case SCALP, BRAIN -> "EEG";
            case INTRACRANIAL -> "ECoG";
            case EMG, EOG, ECG -> channel.kind().name();
            case TRIGGER -> "Trigger";
            case MOVEMENT -> "MoCap";
            case OTHER -> "Misc";
        };
    }
}
