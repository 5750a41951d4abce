package org.cortiloop.server.console.scope;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cortiloop.feedback.web.Peer;
import org.jspecify.annotations.Nullable;

/** Sends one WebSocket client the binary messages of docs/api.md, on the web server's thread. What it misses is gone. */
public final class Viewer {
    public static final int MAX_MESSAGE_BYTES = 256 * 1024;

    private static final int STEPS = 1;
    private static final int FRAMES = 2;
    private static final int QUALITY = 3;
    private static final int MAX_CHANNELS = 128;
    private static final long QUALITY_EVERY_NS = 1_000_000_000;
    private static final Pattern VIEW = Pattern.compile("view (\\d{1,5}) (\\d{1,5})");

    private final Peer client;
    private final ByteBuffer message;
    private @Nullable Scope scope;
    private int firstChannel;
    private int channelCount;
    private long nextFrame;
    private long nextStep;
    private long ratedNs = System.nanoTime();

    /** Viewers of one thread share the buffer, of {@link #MAX_MESSAGE_BYTES}. */
    public Viewer(Peer client, ByteBuffer shared) {
        this.client = client;
        message = shared.order(ByteOrder.LITTLE_ENDIAN);
        client.allowBacklog(MAX_MESSAGE_BYTES);
        client.onText(this::hear);
        client.onClose(() -> watch(null, 0, 0));
    }

    /** Sends what is new in the scope, which is null while there is no signal. */
    public void update(@Nullable Scope now) {
        if (now != scope) {
            watch(now, firstChannel, channelCount);
        }
        if (now == null || !client.keepsUp()) {
            return;
        }
        if (now.newestStep() > nextStep) {
            nextStep = now.putSteps(nextStep, begin(STEPS, 0, 0));
            client.sendBinary(message.flip());
        }
        int all = now.stream().layout().count();
        int shown = Math.min(channelCount, all - firstChannel);
        if (shown > 0 && now.newestFrame() > nextFrame) {
            nextFrame = now.putFrames(nextFrame, firstChannel, shown, begin(FRAMES, firstChannel, shown));
            client.sendBinary(message.flip());
            if (System.nanoTime() - ratedNs > QUALITY_EVERY_NS && now.putQuality(begin(QUALITY, 0, all))) {
                ratedNs = System.nanoTime();
                client.sendBinary(message.flip());
            }
        }
    }

    private ByteBuffer begin(int type, int first, int count) {
        return message.clear().putInt(type).putShort((short) first).putShort((short) count);
    }

    private void hear(String text) {
        Matcher view = VIEW.matcher(text);
        if (view.matches()) {
            watch(scope, Integer.parseInt(view.group(1)), Math.min(MAX_CHANNELS, Integer.parseInt(view.group(2))));
        }
    }

    private void watch(@Nullable Scope next, int first, int count) {
        if (next != null) {
            next.watchSteps(1);
            nextStep = next == scope ? nextStep : next.newestStep();
            if (count > 0) {
                next.watchSignal(1);
            }
        }
        if (scope != null) {
            scope.watchSteps(-1);
            if (channelCount > 0) {
                scope.watchSignal(-1);
            }
        }
        scope = next;
        firstChannel = first;
        channelCount = count;
        nextFrame = 0;
    }
}
