package org.cortiloop.server.engine.session;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.engine.protocol.Protocol;
import org.jspecify.annotations.Nullable;

/**
 * The content of {@code session.json}.
 *
 * @param replayed whether the decisions came from a replay, and so reached no patient
 * @param seed of the paradigm's random choices
 */
@JsonIgnoreProperties(ignoreUnknown = true)
public record SessionInfo(
        int formatVersion,
        int numericsVersion,
        String build,
        String startedAt,
        String participant,
        String paradigm,
        String device,
        @Nullable Double deviceDelayMs,
        @Nullable Map<String, String> deviceDetails,
        boolean simulated,
        boolean replayed,
        long seed,
        double rateHz,
        int channelCount) {
    static final int FORMAT_VERSION = 2;

    /** The keys that no reader can do without. */
    static final List<String> TEXTS = List.of("build", "startedAt", "participant", "paradigm", "device");

    /** All that tells a session of release 1 that its signal was played back. */
    private static final List<String> FILE_DRIVER_DEVICES = List.of("a recorded file", "a recorded folder");

    public static SessionInfo of(Protocol protocol, StreamInfo stream, boolean replayed) {
        return new SessionInfo(
                FORMAT_VERSION,
                protocol.numerics().version(),
                buildVersion(),
                OffsetDateTime.now(ZoneId.systemDefault()).withNano(0).toString(),
                protocol.common().participant(),
                protocol.paradigmType().name(),
                stream.device(),
                stream.delayMs(),
                stream.details(),
                stream.simulated(),
                replayed,
                protocol.common().seed(),
                stream.layout().rateHz(),
                stream.layout().count());
    }

    static void requireKnown(int formatVersion) {
        if (formatVersion > FORMAT_VERSION) {
            throw new InputException("The session has format " + formatVersion + ", and this Cortiloop reads format "
                    + FORMAT_VERSION + "; upgrade Cortiloop.");
        }
    }

    /** Whether its signal was a recording that was played as if live, so that nobody's brain answered its cues. */
    public boolean playedBack() {
        return FILE_DRIVER_DEVICES.contains(device)
                || (deviceDetails != null && "true".equals(deviceDetails.get("playedBack")));
    }

    /** The kind of report that its paradigm names. */
    public String report() {
        return ParadigmType.named(paradigm).appearance().report();
    }

    public static String buildVersion() {
        return Objects.requireNonNullElse(SessionInfo.class.getPackage().getImplementationVersion(), "development");
    }
}
