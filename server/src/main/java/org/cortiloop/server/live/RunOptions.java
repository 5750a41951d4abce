package org.cortiloop.server.live;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.cortiloop.feedback.udp.UdpTarget;
import org.cortiloop.server.engine.core.Sender;
import org.jspecify.annotations.Nullable;

/**
 * How one session is run, beyond what its protocol says.
 *
 * @param folder null to record nothing
 * @param start whether a run begins with the first sample
 * @param durationS ends the session after this much signal
 * @param unattended with no operator to wait for, the session ends with its run, or when the amplifier stays silent
 * @param moreTargets get the datagrams after the protocol's own
 * @param sender who opened the session, and so asked for the start
 */
public record RunOptions(
        @Nullable Path folder,
        boolean start,
        @Nullable Double durationS,
        boolean unattended,
        List<UdpTarget> moreTargets,
        @Nullable Sender sender) {

    public RunOptions(
            @Nullable Path folder,
            boolean start,
            @Nullable Double durationS,
            boolean unattended,
            List<UdpTarget> moreTargets) {
        this(folder, start, durationS, unattended, moreTargets, null);
    }

    public RunOptions withTarget(UdpTarget target) {
        return new RunOptions(
                folder,
                start,
                durationS,
                unattended,
                Stream.concat(moreTargets.stream(), Stream.of(target)).toList(),
                sender);
    }
}
