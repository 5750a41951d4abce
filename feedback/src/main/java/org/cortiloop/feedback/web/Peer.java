package org.cortiloop.feedback.web;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import java.nio.ByteBuffer;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** A WebSocket client. Sending never waits: a client that is behind misses the message. Callbacks run on the server's thread. */
public final class Peer {
    private final Channel channel;
    private final Request request;
    private Consumer<String> listener = text -> {};

    Peer(Channel channel, Request request) {
        this.channel = channel;
        this.request = request;
    }

    /** The request that opened the connection. */
    public Request request() {
        return request;
    }

    /** Sets how much may wait for the client. Old messages are worth nothing to one that has fallen behind, so keep it small. */
    public void allowBacklog(int bytes) {
        channel.config().setOption(ChannelOption.SO_SNDBUF, bytes);
        channel.config().setWriteBufferWaterMark(new WriteBufferWaterMark(bytes / 2, bytes));
    }

    public boolean keepsUp() {
        return channel.isWritable();
    }

    /** The array must not change afterwards. Any thread may call this. */
    public void sendText(byte[] utf8) {
        if (keepsUp()) {
            channel.writeAndFlush(new TextWebSocketFrame(Unpooled.wrappedBuffer(utf8)), channel.voidPromise());
        }
    }

    /** Sends a copy, in a pooled buffer, of what remains of the message. */
    public void sendBinary(ByteBuffer message) {
        if (keepsUp()) {
            ByteBuf copy = channel.alloc().ioBuffer(message.remaining()).writeBytes(message);
            channel.writeAndFlush(new BinaryWebSocketFrame(copy), channel.voidPromise());
        }
    }

    /** Without a listener, what the client sends is discarded. */
    public void onText(Consumer<String> next) {
        listener = next;
    }

    public void onClose(Runnable task) {
        channel.closeFuture().addListener(closed -> task.run());
    }

    /** Repeats a task until the connection closes. If it throws, the connection is closed, so that the client notices. */
    public void every(long periodMs, Runnable task) {
        Runnable guarded = () -> {
            try {
                task.run();
            } catch (RuntimeException e) {
                channel.pipeline().fireExceptionCaught(e);
            }
        };
        Future<?> timer = channel.eventLoop().scheduleWithFixedDelay(guarded, 0, periodMs, TimeUnit.MILLISECONDS);
        onClose(() -> timer.cancel(false));
    }

    void receive(String text) {
        listener.accept(text);
    }
}
