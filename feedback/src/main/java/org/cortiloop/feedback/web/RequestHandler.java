package org.cortiloop.feedback.web;

import io.netty.buffer.ByteBufUtil;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.timeout.IdleStateEvent;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Admits the HTTP requests of one connection, and finds who answers them. */
final class RequestHandler extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final Logger LOG = LoggerFactory.getLogger(RequestHandler.class);

    private final Routes routes;
    private final Access access;
    private final Executor workers;
    private @Nullable ChannelFuture lastAnswer;
    private boolean working;

    RequestHandler(Routes routes, Access access, Executor workers) {
        this.routes = routes;
        this.access = access;
        this.workers = workers;
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
        if (!context.channel().isActive() || working || (lastAnswer != null && !lastAnswer.isDone())) {
            // Answers would pile up for a client that asks on without reading.
            context.close();
            return;
        }
        Answer answer = new Answer(context, request);
        if (request.decoderResult().isFailure()) {
            lastAnswer = answer.send(Response.plain(400, "The request is malformed or too long."));
            return;
        }
        QueryStringDecoder address = new QueryStringDecoder(request.uri());
        Map<String, List<String>> query = queryOf(address);
        String peer = context.channel().remoteAddress() instanceof InetSocketAddress remote
                ? remote.getAddress().getHostAddress()
                : "";
        boolean fromPage = request.headers().contains(HttpHeaderNames.ORIGIN);
        Response refusal = access.screen(
                request.headers(), address.rawPath(), new Request(Map.of(), query, new byte[0], peer, fromPage));
        if (refusal != null) {
            lastAnswer = answer.send(refusal);
            return;
        }
        Routes.Match match = routes.match(address.rawPath());
        Request given = new Request(match.pathValues(), query, ByteBufUtil.getBytes(request.content()), peer, fromPage);
        Route route =
                match.byMethod().get(answer.isHead() ? "GET" : request.method().name());
        if (route instanceof Route.Computed computed) {
            compute(context, computed, given, answer);
        } else if (route instanceof Route.Subscription subscription
                && !answer.isHead()
                && Subscriber.isUpgrade(request)) {
            Subscriber.upgrade(context, request, new Peer(context.channel(), given), subscription.onOpen());
        } else if (route != null) {
            lastAnswer = answer.send(Response.plain(400, "This address is a WebSocket."));
        } else if (match.byMethod().isEmpty()) {
            lastAnswer = answer.send(Routes.ABSENT);
        } else {
            String allowed = String.join(", ", new TreeSet<>(match.byMethod().keySet()));
            lastAnswer = answer.send(
                    Response.plain(405, "This address takes " + allowed + ".").with("allow", allowed));
        }
    }

    private static Map<String, List<String>> queryOf(QueryStringDecoder address) {
        try {
            return address.parameters();
        } catch (IllegalArgumentException malformedEscape) {
            return Map.of();
        }
    }

    private void compute(ChannelHandlerContext context, Route.Computed route, Request request, Answer answer) {
        if (!route.waits()) {
            lastAnswer = answer.send(responseOf(route, request));
            return;
        }
        // A connection has one request at work, so the limit on connections bounds the workers' queue.
        working = true;
        workers.execute(() -> {
            if (context.channel().isActive()) {
                Response response = responseOf(route, request);
                context.executor().execute(() -> {
                    working = false;
                    lastAnswer = answer.send(response);
                });
            }
        });
    }

    private static Response responseOf(Route.Computed route, Request request) {
        try {
            return Objects.requireNonNull(route.handler().apply(request));
        } catch (RuntimeException | OutOfMemoryError e) {
            LOG.warn("A request failed", e);
            return Response.plain(500, "The server failed to answer; its log says why.");
        }
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof IdleStateEvent && !working) {
            context.close();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LOG.debug("Closing a connection", cause);
        context.close();
    }
}
