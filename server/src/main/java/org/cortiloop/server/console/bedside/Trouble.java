package org.cortiloop.server.console.bedside;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.cortiloop.drivers.amplifier.AmplifierStatus;
import org.cortiloop.feedback.player.Screens;
import org.cortiloop.server.engine.protocol.Appearance;
import org.cortiloop.server.engine.protocol.FeedbackSettings;
import org.cortiloop.server.live.Ending;

/**
 * Something that is wrong now, in plain words.
 *
 * @param id names the kind, for programs
 * @param stopsFeedback false for a mere warning
 */
public record Trouble(String id, boolean stopsFeedback, String title, String advice) {
    /** How long something that has passed stays in view. */
    private static final long SHOWN_NS = 30_000_000_000L;

    private static final double INVALID_FOR_S = 2;
    private static final double DISK_LOW_S = 1800;

    /** The gravest first. */
    public static List<Trouble> at(Bedside bedside) {
        List<Trouble> found = new ArrayList<>();
        Connection connection = bedside.connection();
        if (connection != null) {
            addSignal(connection, found);
        }
        if (connection instanceof OpenSession session) {
            addSession(session, found);
            if (!session.protocol().paradigmType().appearance().picture().equals(Appearance.Picture.NONE)) {
                addScreen(
                        session.protocol().common().feedback(), bedside.player().screens(), found);
            }
        } else if (bedside.latest() instanceof OpenSession last) {
            Ending ending = last.state().ending();
            if (ending != null && ending.fault() != null) {
                found.add(new Trouble("session-failed", true, "The session has stopped", ending.reason()));
            }
        }
        found.sort(Comparator.comparing(trouble -> !trouble.stopsFeedback()));
        return found;
    }

    private static void addSignal(Connection connection, List<Trouble> found) {
        AmplifierStatus amplifier = connection.amplifier();
        String title = switch (amplifier.state()) {
            case CONNECTING -> connection.scope() == null ? "" : "The amplifier is silent";
            case STREAMING -> "";
            case UNREACHABLE -> "The amplifier cannot be reached";
            case IDLE, STALLED -> "The amplifier is silent";
            case ENDED, FAILED -> "The signal has ended";
        };
        if (!title.isEmpty()) {
            boolean waits = connection instanceof OpenSession && connection.scope() != null;
            found.add(new Trouble(
                    "amplifier",
                    true,
                    title,
                    amplifier.message()
                            + (waits ? " Feedback is off, and goes on by itself when the signal returns." : "")));
        }
        Connection.Warning warning = connection.lastWarning();
        if (warning != null && System.nanoTime() - warning.atNs() < SHOWN_NS) {
            found.add(new Trouble("warning", false, "Please check", warning.message()));
        }
        Connection.Loss loss = connection.lastLoss();
        if (loss != null && System.nanoTime() - loss.atNs() < SHOWN_NS) {
            found.add(
                    new Trouble(
                            "samples-lost",
                            false,
                            (loss.samples() > 0 ? "About " + loss.samples() + " samples" : "Samples") + " were lost",
                            "The gap is not taken for signal. If it happens again, check the amplifier's cable, battery and network."));
        }
    }

    private static void addSession(OpenSession session, List<Trouble> found) {
        if (!session.course().alarms().isEmpty()) {
            found.add(new Trouble(
                    "alarm",
                    true,
                    session.stimulation().isPresent()
                            ? "Alarm: feedback is off, and the stimulator is disarmed"
                            : "Alarm: feedback is off",
                    session.course().alarms().stream()
                            .map(alarm -> alarm.text("message"))
                            .collect(Collectors.joining(" "))));
        } else if (session.course().isStale()) {
            found.add(new Trouble(
                    "late",
                    true,
                    "The signal is arriving late",
                    "Feedback is off until it has caught up. Close other programs, and check the network."));
        } else if (session.course().invalidForS() > INVALID_FOR_S) {
            found.add(new Trouble(
                    "invalid",
                    true,
                    "The signal cannot be used",
                    "Feedback is off. Look for a flat or saturated channel under Signal, and check its contact."));
        }

        Long delayMs = session.course().screenDelayMs();
        if (delayMs != null && delayMs > ScreenDelay.WARN_ABOVE_MS) {
            found.add(
                    new Trouble(
                            "screen-late",
                            false,
                            "The patient's screen lags by " + delayMs + " ms",
                            "The patient sees cues and feedback that late. Close other programs and consoles, or show the screen on another machine."));
        }

        double diskS = session.state().diskSecondsLeft();
        if (diskS < DISK_LOW_S) {
            found.add(new Trouble(
                    "disk",
                    false,
                    "The disk is nearly full",
                    "There is room for about " + (long) Math.ceil(diskS / 60)
                            + " min more. Move other files away now, or the session will end early."));
        }
    }

    private static void addScreen(FeedbackSettings feedback, Screens screens, List<Trouble> found) {
        if (screens.count() == 0 && feedback.udp().isEmpty()) {
            found.add(new Trouble(
                    "screen",
                    false,
                    "The patient's screen is not connected",
                    "Open it, move it to the patient's display, and click it once."));
        } else if (screens.areHidden()) {
            found.add(new Trouble(
                    "screen-hidden",
                    false,
                    "The patient's screen is hidden",
                    "Give it a window of its own, on the patient's display."));
        } else if (screens.areMuted() && feedback.player().sound()) {
            found.add(new Trouble(
                    "sound",
                    false,
                    "The cues cannot be heard yet",
                    "Click the patient's screen once, to allow sound and fill the display."));
        }
    }
}
