package org.cortiloop.feedback.web;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import io.netty.handler.stream.ChunkedNioFile;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/** Writes the response to one request. It keeps nothing of the request's buffers, and so can outlive them. */
final class Answer {
    private static final String CONTENT_POLICY =
            "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'self'";
    private static final int CHUNK_BYTES = 64 * 1024;

    private final ChannelHandlerContext context;
    private final boolean head;
    private final boolean keepAlive;
    private final @Nullable String range;

    Answer(ChannelHandlerContext context, FullHttpRequest request) {
        this.context = context;
        head = request.method().equals(HttpMethod.HEAD);
        keepAlive = request.decoderResult().isSuccess() && HttpUtil.isKeepAlive(request);
        range = request.headers().get(HttpHeaderNames.RANGE);
    }

    boolean isHead() {
        return head;
    }

    ChannelFuture send(Response response) {
        Response.Stored stored = response.stored();
        if (stored == null) {
            return write(response.status(), response, response.body().length, Unpooled.wrappedBuffer(response.body()));
        }
        try {
            return stream(
                    response,
                    stored.temporary()
                            ? FileChannel.open(
                                    stored.file(), StandardOpenOption.READ, StandardOpenOption.DELETE_ON_CLOSE)
                            : FileChannel.open(stored.file()));
        } catch (IOException e) {
            return send(Response.plain(404, "The file can no longer be read."));
        }
    }

    private ChannelFuture stream(Response response, FileChannel file) throws IOException {
        long fileBytes = file.size();
        ByteRange asked = ByteRange.parse(range, fileBytes);
        if (asked != null && asked.length() <= 0) {
            file.close();
            return send(Response.of(416, "text/plain", "").with("content-range", "bytes */" + fileBytes));
        }
        ByteRange part = asked == null ? new ByteRange(0, fileBytes) : asked;
        Response ranged = response.with("accept-ranges", "bytes");
        if (asked != null) {
            ranged = ranged.with("content-range", "bytes " + part.start() + "-" + (part.end() - 1) + "/" + fileBytes);
        }
        return write(
                asked == null ? 200 : 206,
                ranged,
                part.length(),
                new ChunkedNioFile(file, part.start(), head ? 0 : part.length(), CHUNK_BYTES));
    }

    private ChannelFuture write(int status, Response response, long bodyBytes, Object body) {
        HttpResponse start = new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(status));
        start.headers()
                .set(HttpHeaderNames.CONTENT_TYPE, response.contentType())
                .set(HttpHeaderNames.CONTENT_LENGTH, bodyBytes)
                .set(HttpHeaderNames.CACHE_CONTROL, "no-store")
                .set(HttpHeaderNames.CONTENT_SECURITY_POLICY, CONTENT_POLICY)
                .set("cross-origin-resource-policy", "same-origin")
                .set("referrer-policy", "same-origin")
                .set("x-content-type-options", "nosniff");
        response.headers().forEach(start.headers()::set);
        HttpUtil.setKeepAlive(start, keepAlive);
        context.write(start);
        // The codec leaves the body out when the request was HEAD.
        context.write(body).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
        return context.writeAndFlush(LastHttpContent.EMPTY_LAST_CONTENT)
                .addListener(keepAlive ? ChannelFutureListener.CLOSE_ON_FAILURE : ChannelFutureListener.CLOSE);
    }
}
