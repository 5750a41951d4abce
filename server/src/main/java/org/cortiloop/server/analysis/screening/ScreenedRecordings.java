package org.cortiloop.server.analysis.screening;

import static org.cortiloop.dsp.input.InputChecks.require;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.cortiloop.drivers.recording.Recording;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.signal.ChannelLayout;
import org.cortiloop.server.engine.model.Job;
import org.cortiloop.server.engine.protocol.Protocol;
import org.cortiloop.server.engine.session.Session;
import org.cortiloop.server.engine.trials.SelfPaced;

/** The open recordings of one screening, which must share their channels and rate. */
record ScreenedRecordings(List<Path> files, List<Recording> recordings) {
    static ScreenedRecordings of(List<Job.Input> inputs) {
        require(!inputs.isEmpty(), "Name at least one recording to screen.");
        ScreenedRecordings screened = new ScreenedRecordings(
                inputs.stream().map(Job.Input::path).toList(),
                inputs.stream().map(Job.Input::recording).toList());
        IntStream.range(1, inputs.size()).forEach(screened::requireSameLayout);
        return screened;
    }

    ChannelLayout layout() {
        return recordings.get(0).layout();
    }

    /** The first recording's protocol as it stood at the end, if it is a session. */
    Optional<Protocol> protocol() {
        return SelfPaced.sessionOf(recordings.get(0)).map(Session::lastProtocol);
    }

    boolean callsBad(int channel) {
        return recordings.stream()
                .anyMatch(one -> one.layout().channels().get(channel).bad());
    }

    boolean simulated() {
        return recordings.stream().anyMatch(Recording::simulated);
    }

    private void requireSameLayout(int index) {
        ChannelLayout other = recordings.get(index).layout();
        boolean sameRate = Math.abs(other.rateHz() / layout().rateHz() - 1) < 1e-6;
        if (!sameRate || !names(other).equals(names(layout()))) {
            throw new InputException(
                    files.get(index) + " has " + (sameRate ? "other channels" : "another sampling rate") + " than "
                            + files.get(0) + "; screen them one by one.");
        }
    }

    private static List<String> names(ChannelLayout layout) {
        return layout.plainNames().stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .toList();
    }
}
