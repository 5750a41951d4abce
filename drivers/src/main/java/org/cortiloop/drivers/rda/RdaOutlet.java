package org.cortiloop.drivers.rda;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.cortiloop.drivers.amplifier.StreamInfo;
import org.cortiloop.drivers.net.Audience;
import org.cortiloop.drivers.net.StreamOutlet;
import org.cortiloop.drivers.net.TcpServer;
import org.cortiloop.drivers.recording.SimulationLabel;
import org.cortiloop.dsp.input.InputException;
import org.cortiloop.dsp.input.Words;
import org.cortiloop.dsp.signal.Marker;
import org.jspecify.annotations.Nullable;

/** Serves a live signal as Recorder does on its float port. Samples keep their bits; a gap skips block numbers. */
public final class RdaOutlet implements StreamOutlet {
    public static final int USUAL_PORT = RdaWire.FLOAT_PORT;

    private final TcpServer server = new TcpServer();
    private final Audience audience = new Audience();
    private final List<Marker> markers = new ArrayList<>();
    private final InetSocketAddress address;
    private @Nullable RdaEncoder encoder;
    private int block;
    private long blocksSent;
    private long framesSent;

    // These two belong to the server's thread.
    private @Nullable StreamInfo running;
    private int lastBlock;

    public RdaOutlet(InetSocketAddress wanted) {
        try {
            address = server.listen(wanted, this::welcome);
        } catch (IOException e) {
            server.close();
            throw new InputException(
                    "The relay cannot listen on " + wanted.getHostString() + ":" + wanted.getPort() + " ("
                            + Words.reason(e) + "); check --listen and --port.",
                    e);
        }
    }

    @Override
    public String address() {
        return address.getAddress().getHostAddress() + ":" + address.getPort();
    }

    @Override
    public void begin(StreamInfo stream) {
        encoder = encoderFor(stream);
        server.execute(() -> {
            running = stream;
            audience.send(opening(stream));
        });
    }

    @Override
    public void onMarker(Marker marker) {
        if (!SimulationLabel.is(marker)) {
            markers.add(marker);
        }
    }

    @Override
    public void onGap(long lostSamples) {
        double meanFrames = (double) Math.max(1, framesSent) / (double) Math.max(1, blocksSent);
        block += (int) Math.max(1, Math.min(Math.round((double) lostSamples / meanFrames), 1 << 30));
    }

    @Override
    public void onFrames(float[] frames, int frameCount, long arrivalNs) {
        int number = ++block;
        ByteBuffer data = Objects.requireNonNull(encoder).data(number, frames, frameCount, markers);
        ByteBuf message = ByteBufAllocator.DEFAULT.ioBuffer(data.remaining()).writeBytes(data);
        markers.clear();
        blocksSent++;
        framesSent += frameCount;
        server.execute(() -> {
            lastBlock = number;
            audience.send(message);
        });
    }

    @Override
    public void end() {
        server.execute(() -> {
            if (running != null) {
                audience.send(Unpooled.copiedBuffer(encoderFor(running).message(RdaWire.STOP)));
                running = null;
            }
        });
    }

    @Override
    public void close() {
        server.close();
    }

    private void welcome(Channel client) {
        audience.add(client);
        if (running != null) {
            client.writeAndFlush(opening(running));
        }
    }

    private ByteBuf opening(StreamInfo stream) {
        RdaEncoder own = encoderFor(stream);
        ByteBuf bytes = Unpooled.buffer();
        // Only Info can say that a channel is no voltage.
        if (stream.layout().channels().stream().anyMatch(channel -> !channel.isVoltage())) {
            bytes.writeBytes(own.info());
        }
        bytes.writeBytes(own.start());
        List<Marker> labels = new ArrayList<>();
        if (stream.simulated()) {
            labels.add(SimulationLabel.MARKER);
        }
        if (stream.playedBack()) {
            labels.add(PlaybackLabel.MARKER);
        }
        if (!labels.isEmpty()) {
            bytes.writeBytes(own.data(lastBlock, new float[0], 0, labels));
        }
        return bytes;
    }

    private static RdaEncoder encoderFor(StreamInfo stream) {
        return new RdaEncoder(stream.layout(), channel -> 1, false);
    }
}
