package org.cortiloop.feedback.web;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.DefaultFileRegion;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.timeout.IdleStateEvent;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers the HTTP requests of one connection. */
final class RequestHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final Logger LOG = LoggerFactory.getLogger(RequestHandler.class);
    private static final String CONTENT_POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'";

    private final Routes routes;
    private @Nullable ChannelFuture lastAnswer;

    RequestHandler(Routes routes) {
        this.routes = routes;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
        if (!context.channel().isActive() || (lastAnswer != null && !lastAnswer.isDone())) {
            // Answers would pile up for a client that asks on without reading.
            context.close();
        } else if (request.decoderResult().isFailure()) {
            HttpUtil.setKeepAlive(request, false);
            answer(context, request, Response.plain(400, "The request is malformed or too long."));
        } else if (!LocalAccess.allows(request.headers())) {
            answer(context, request, Response.plain(403, "Only this server's own pages, on this machine, may ask."));
        } else {
            dispatch(context, request);
        }
    }

    private void dispatch(ChannelHandlerContext context, FullHttpRequest request) {
        Map<String, Route> byMethod = routes.byMethod(new QueryStringDecoder(request.uri()).rawPath());
        Route route = byMethod.get(isHead(request) ? "GET" : request.method().name());
        if (route instanceof Route.Computed computed) {
            answer(context, request, compute(computed, request));
        } else if (route instanceof Route.Download download) {
            stream(context, request, download);
        } else if (route instanceof Route.Subscription subscription) {
            if (!isHead(request) && Subscriber.isUpgrade(request)) {
                Subscriber.upgrade(context, request, subscription.broadcast());
            } else {
                answer(context, request, Response.plain(400, "This address is a WebSocket."));
            }
        } else if (byMethod.isEmpty()) {
            answer(context, request, Response.plain(404, "There is nothing at this address."));
        } else {
            HttpResponse head = head(405, "text/plain", 0);
            head.headers().set(HttpHeaderNames.ALLOW, String.join(", ", new TreeSet<>(byMethod.keySet())));
            send(context, request, head, null);
        }
    }

    private static Response compute(Route.Computed route, FullHttpRequest request) {
        try {
            return Objects.requireNonNull(route.handler().get());
        } catch (RuntimeException e) {
            LOG.warn("{} {} failed", request.method(), request.uri(), e);
            return Response.plain(500, "The server failed to answer; its log says why.");
        }
    }

    private void stream(ChannelHandlerContext context, FullHttpRequest request, Route.Download download) {
        long fileBytes;
        try {
            fileBytes = Files.size(download.file());
        } catch (IOException e) {
            answer(context, request, Response.plain(404, "The file can no longer be read."));
            return;
        }
        ByteRange asked = ByteRange.parse(request.headers().get(HttpHeaderNames.RANGE), fileBytes);
        if (asked != null && asked.length() <= 0) {
            HttpResponse head = head(416, "text/plain", 0);
            head.headers().set(HttpHeaderNames.CONTENT_RANGE, "bytes */" + fileBytes);
            send(context, request, head, null);
            return;
        }
        ByteRange range = asked == null ? new ByteRange(0, fileBytes) : asked;
        HttpResponse head = head(asked == null ? 200 : 206, download.contentType(), range.length());
        head.headers().set(HttpHeaderNames.ACCEPT_RANGES, "bytes");
        if (asked != null) {
            String span = range.start() + "-" + (range.end() - 1);
            head.headers().set(HttpHeaderNames.CONTENT_RANGE, "bytes " + span + "/" + fileBytes);
        }
        send(context, request, head, new DefaultFileRegion(download.file().toFile(), range.start(), range.length()));
    }

    private void answer(ChannelHandlerContext context, FullHttpRequest request, Response response) {
        HttpResponse head = head(response.status(), response.contentType(), response.body().length);
        send(context, request, head, Unpooled.wrappedBuffer(response.body()));
    }

    private void send(
            ChannelHandlerContext context, FullHttpRequest request, HttpResponse head, @Nullable Object body) {
        boolean keepAlive = HttpUtil.isKeepAlive(request);
        HttpUtil.setKeepAlive(head, keepAlive);
        context.write(head);
        if (body != null) {
            // The codec leaves the body out when the request was HEAD.
            context.write(body).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
        }
        lastAnswer = context.writeAndFlush(LastHttpContent.EMPTY_LAST_CONTENT)
                .addListener(keepAlive ? ChannelFutureListener.CLOSE_ON_FAILURE : ChannelFutureListener.CLOSE);
    }

    private static HttpResponse head(int status, String contentType, long bodyBytes) {
        HttpResponse head = new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status));
        head.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, contentType)
                .set(HttpHeaderNames.CONTENT_LENGTH, bodyBytes)
                .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
                .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, CONTENT_POLICY)
                .set("cross-origin-resource-policy", "same-origin")
                .set("x-content-type-options", "nosniff");
        return head;
    }

    private static boolean isHead(FullHttpRequest request) {
        return request.method().equals(HttpMethod.HEAD);
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof IdleStateEvent) {
            context.close();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.debug("Closing a connection", cause);
        context.close();
    }
}
