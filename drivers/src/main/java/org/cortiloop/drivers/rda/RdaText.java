package org.cortiloop.drivers.rda;

import java.nio.ByteBuffer;
import java.nio.charset.Charset;

/** Reads the zero-ended strings of a message. A last one may lack its zero. */
final class RdaText {
    private RdaText() {}

    static String narrow(ByteBuffer body, Charset charset) {
        int start = body.position();
        int length = 0;
        while (body.hasRemaining() && body.get() != 0) {
            length++;
        }
        return new String(body.array(), body.arrayOffset() + start, length, charset);
    }

    static String wide(ByteBuffer body) {
        StringBuilder text = new StringBuilder();
        for (char next = body.getChar(); next != 0; next = body.hasRemaining() ? body.getChar() : 0) {
            text.append(next);
        }
        return text.toString();
    }
}
