package org.cortiloop.server.live.host;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.cortiloop.feedback.udp.Decision;
import org.cortiloop.feedback.udp.Reply;
import org.cortiloop.feedback.udp.ReplyListener;
import org.cortiloop.feedback.udp.UdpSender;
import org.cortiloop.feedback.udp.UdpTarget;

/** A socket for each target, and the thread that hears their replies. */
final class UdpReceivers implements Receivers {
    private final UdpSender[] senders;
    private final ReplyListener replies;

    UdpReceivers(List<UdpTarget> targets, Consumer<Reply> listener) throws IOException {
        List<UdpSender> opened = new ArrayList<>();
        try {
            for (UdpTarget target : targets) {
                opened.add(new UdpSender(target));
            }
            replies = new ReplyListener(opened, listener);
        } catch (IOException | RuntimeException e) {
            for (UdpSender sender : opened) {
                sender.close();
            }
            throw e;
        }
        senders = opened.toArray(UdpSender[]::new);
    }

    @Override
    public int send(Decision decision, boolean simulated) {
        int refused = 0;
        for (UdpSender sender : senders) {
            refused += sender.send(decision, simulated) ? 0 : 1;
        }
        return refused;
    }

    @Override
    public void stopListening() throws IOException {
        replies.close();
    }

    @Override
    public void close() throws IOException {
        for (UdpSender sender : senders) {
            sender.close();
        }
    }
}
