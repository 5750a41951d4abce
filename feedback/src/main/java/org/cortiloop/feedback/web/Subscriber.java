package org.cortiloop.feedback.web;

import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketServerHandshaker13;
import io.netty.handler.timeout.IdleStateHandler;
import java.util.function.Consumer;
import org.slf4j.LoggerFactory;

/** A connection once it has become a WebSocket: keeps the protocol's manners and passes text on to its {@link Peer}. */
final class Subscriber extends SimpleChannelInboundHandler<WebSocketFrame> {
    private static final int MAX_FRAME_BYTES = 4096;
    private static final int MAX_BACKLOG_BYTES = 16 * 1024;

    private final Peer peer;

    private Subscriber(Peer peer) {
        this.peer = peer;
    }

    static boolean isUpgrade(FullHttpRequest request) {
        return request.headers().containsValue(HttpHeaderNames.CONNECTION, "upgrade", true)
                && request.headers().contains(HttpHeaderNames.UPGRADE, "websocket", true)
                && request.headers().contains(HttpHeaderNames.SEC_WEBSOCKET_VERSION, "13", false)
                && request.headers().contains(HttpHeaderNames.SEC_WEBSOCKET_KEY);
    }

    /** Completes the handshake and takes the place of the context's handler. */
    static void upgrade(ChannelHandlerContext context, FullHttpRequest request, Peer peer, Consumer<Peer> onOpen) {
        var channel = context.channel();
        peer.allowBacklog(MAX_BACKLOG_BYTES);
        new WebSocketServerHandshaker13(request.uri(), null, false, MAX_FRAME_BYTES)
                .handshake(channel, request)
                .addListener(handshake -> {
                    if (handshake.isSuccess()) {
                        onOpen.accept(peer);
                    } else {
                        channel.close();
                    }
                });
        context.pipeline().remove(IdleStateHandler.class);
        context.pipeline().replace(context.handler(), "subscriber", new Subscriber(peer));
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
        boolean writable = context.channel().isWritable();
        if (frame instanceof CloseWebSocketFrame) {
            if (writable) {
                context.writeAndFlush(frame.retain()).addListener(ChannelFutureListener.CLOSE);
            } else {
                context.close();
            }
        } else if (frame instanceof TextWebSocketFrame text && text.isFinalFragment()) {
            peer.receive(text.text());
        } else if (frame instanceof PingWebSocketFrame && writable) {
            context.writeAndFlush(new PongWebSocketFrame(frame.content().retain()));
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LoggerFactory.getLogger(Subscriber.class).info("Closing a WebSocket", cause);
        context.close();
    }
}
